// The server's life cycle, and the questions that the extension asks it.

import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  type RequestType,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";
import { findServer } from "./binary.ts";
import { documentSelector } from "./languages.ts";
import { copyLog } from "./log.ts";
import { MappedFiles } from "./mapped-files.ts";
import { createMiddleware } from "./middleware.ts";
import { findRequest, locateRequest, type Place } from "./protocol.ts";
import { serverSettings } from "./settings.ts";

const CRASHED =
  "The semi-ls server has stopped unexpectedly. Restart it; if it stops again, the log has the cause.";

export class Server {
  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires when the set of served documents changes. */
  readonly onDidChange = this.changes.event;

  private running?: { client: LanguageClient; mapped: MappedFiles; middleware: vscode.Disposable };
  /** Starts and stops take turns, so that there are never two servers. */
  private turn = Promise.resolve();

  constructor(
    private readonly extension: vscode.Uri,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  restart(): Promise<void> {
    this.turn = this.stop()
      .then(() => this.start())
      .catch((error: Error) => void this.complain(error.message));
    return this.turn;
  }

  stop(): Promise<void> {
    this.turn = this.turn.then(async () => {
      const { running } = this;
      this.running = undefined;
      this.changes.fire();
      running?.mapped.dispose();
      running?.middleware.dispose();
      await running?.client.dispose().catch((error) => this.log.warn(`${error}`));
    });
    return this.turn;
  }

  locate(editor: vscode.TextEditor): Promise<Place | null> {
    return this.askAtCursor(editor, locateRequest, {});
  }

  /** Null if the editor's document is not served. */
  async askAtCursor<Extra extends object, Result>(
    { document, selection }: vscode.TextEditor,
    request: RequestType<TextDocumentPositionParams & Extra, Result | null, void>,
    extra: Extra,
  ): Promise<Result | null> {
    const client = this.clientFor(document);
    if (!client) return null;
    const at = client.code2ProtocolConverter.asTextDocumentPositionParams(
      document,
      selection.active,
    );
    return client.sendRequest<Result | null>(request.method, { ...at, ...extra });
  }

  async find(document: vscode.TextDocument, path: string): Promise<vscode.Range | undefined> {
    const client = this.clientFor(document);
    if (!client) return undefined;
    const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const range = await client.sendRequest(findRequest, { textDocument, path });
    return client.protocol2CodeConverter.asRange(range);
  }

  private clientFor(document: vscode.TextDocument): LanguageClient | undefined {
    const isServed =
      vscode.languages.match(documentSelector, document) || this.running?.mapped.has(document);
    return isServed ? this.running?.client : undefined;
  }

  private async start(): Promise<void> {
    const executable = await findServer(this.extension, this.log);
    const middleware = createMiddleware(() => client);
    const client: LanguageClient = new LanguageClient("semi-ls", "semi-ls", executable, {
      documentSelector,
      outputChannel: this.log,
      stdioOptions: { stdout: copyLog, stderr: copyLog },
      initializationOptions: serverSettings(),
      middleware: {
        ...middleware,
        didOpen: (document, next) => next(document).then(() => this.changes.fire()),
      },
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        // Starting again unasked would send the same text, and most likely crash on it again.
        closed: () => {
          void this.stop();
          void this.complain(CRASHED);
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    });
    await client.start();
    this.running = { client, mapped: new MappedFiles(client), middleware };
    this.changes.fire();
  }

  private async complain(message: string): Promise<void> {
    const actions = [
      { title: "Restart", run: () => this.restart() },
      { title: "Show Log", run: () => this.log.show() },
      {
        title: "Settings",
        run: () => vscode.commands.executeCommand("workbench.action.openSettings", "semi-ls"),
      },
    ];
    await (await vscode.window.showErrorMessage(message, ...actions))?.run();
  }
}
