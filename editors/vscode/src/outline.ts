// Gives VS Code the outer levels of a large outline, and all detail near what the user looks at.
//
// VS Code takes seconds to digest tens of thousands of symbols, and does so after every pause in
// typing. The breadcrumbs follow the cursor and sticky scroll the top of the view, so both stay exact.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { outlineRequest } from "./protocol.ts";

/** How many characters around a place get all their detail. */
const REACH = 12_000;
/** Scrolling passes many places that nobody looks at. */
const PAUSE_MS = 60;

export class FocusedOutline implements vscode.Disposable {
  /** For each document whose latest outline is cut: the ranges that have all their detail. */
  private readonly detailed = new WeakMap<vscode.TextDocument, vscode.Range[]>();
  private readonly listeners = vscode.Disposable.from(
    vscode.window.onDidChangeTextEditorSelection(this.schedule, this),
    vscode.window.onDidChangeTextEditorVisibleRanges(this.schedule, this),
    vscode.window.onDidChangeVisibleTextEditors(this.schedule, this),
  );
  private timer?: NodeJS.Timeout;
  private emptyProvider?: vscode.Disposable;

  async symbols(
    client: LanguageClient,
    document: vscode.TextDocument,
    token: vscode.CancellationToken,
  ): Promise<vscode.DocumentSymbol[] | undefined> {
    const focus = placesIn(document).map((place) => around(document, place));
    const params = {
      textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
      focus: focus.map((range) => client.code2ProtocolConverter.asRange(range)),
    };
    const outline = await client
      .sendRequest(outlineRequest, params, token)
      .catch((error) => client.handleFailedRequest(outlineRequest, token, error, null));
    if (!outline || token.isCancellationRequested) return undefined;
    if (outline.isComplete) this.detailed.delete(document);
    else this.detailed.set(document, focus);
    // The cursor may have moved on meanwhile.
    this.schedule();
    return client.protocol2CodeConverter.asDocumentSymbols(outline.symbols, token);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
    this.emptyProvider?.dispose();
  }

  private schedule(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const stale = vscode.window.visibleTextEditors.filter(({ document }) =>
        this.isStale(document),
      );
      for (const { document } of stale) this.detailed.delete(document);
      if (stale.length > 0) this.refresh(stale.map(({ document }) => document.languageId));
    }, PAUSE_MS);
  }

  private isStale(document: vscode.TextDocument): boolean {
    const detailed = this.detailed.get(document);
    const lacksDetail = (place: vscode.Position) =>
      !detailed?.some((range) => range.contains(place));
    return detailed !== undefined && placesIn(document).some(lacksDetail);
  }

  /** VS Code asks for an outline again only after an edit, or when the set of providers changes. */
  private refresh(languages: string[]): void {
    const previous = this.emptyProvider;
    const provider = { provideDocumentSymbols: () => null };
    this.emptyProvider = vscode.languages.registerDocumentSymbolProvider(languages, provider);
    previous?.dispose();
  }
}

/** The cursor and the top of the view, in each editor that shows `document`. */
function placesIn(document: vscode.TextDocument): vscode.Position[] {
  return vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .flatMap(({ selection, visibleRanges }) => [selection.active, visibleRanges[0]?.start ?? []])
    .flat();
}

function around(document: vscode.TextDocument, place: vscode.Position): vscode.Range {
  const offset = document.offsetAt(place);
  return new vscode.Range(document.positionAt(offset - REACH), document.positionAt(offset + REACH));
}
