// Serves the files that the editor's language does not give away, such as those that semi-ls.toml
// maps. The server is asked by name, and sees the text only of the files that it accepts.

import * as vscode from "vscode";
import {
  type DocumentSelector,
  type DynamicFeature,
  type LanguageClient,
  type ServerCapabilities,
  TextDocumentSyncKind,
} from "vscode-languageclient/node";
import { documentSelector } from "./languages.ts";
import { languageRequest } from "./protocol.ts";

export class MappedFiles implements vscode.Disposable {
  private readonly attached = new Map<vscode.TextDocument, vscode.Disposable>();
  private readonly listeners: vscode.Disposable;

  constructor(private readonly client: LanguageClient) {
    // A change of language arrives as a close and an open.
    this.listeners = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument(this.consider, this),
      vscode.workspace.onDidCloseTextDocument(this.detach, this),
    );
    vscode.workspace.textDocuments.forEach(this.consider, this);
  }

  has(document: vscode.TextDocument): boolean {
    return this.attached.has(document);
  }

  /** The registrations end with the client. */
  dispose(): void {
    this.listeners.dispose();
  }

  private isCandidate(document: vscode.TextDocument): boolean {
    return (
      this.client.isRunning() &&
      document.uri.scheme === "file" &&
      !document.isClosed &&
      !this.has(document) &&
      !vscode.languages.match(documentSelector, document)
    );
  }

  private async consider(document: vscode.TextDocument): Promise<void> {
    if (!this.isCandidate(document)) return;
    const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
    // The request fails only if the server is gone, which is reported elsewhere.
    const language = await this.client
      .sendRequest(languageRequest, { textDocument })
      .catch(() => null);
    if (language && this.isCandidate(document)) {
      this.attached.set(document, register(this.client, selectorOf(document)));
    }
  }

  private detach(document: vscode.TextDocument): void {
    this.attached.get(document)?.dispose();
    this.attached.delete(document);
  }
}

/** A selector takes a glob, which on Windows starts at the drive. */
function selectorOf({ uri, languageId }: vscode.TextDocument): DocumentSelector {
  const pattern = uri.path.replace(/[*?[\]{}]/g, "[$&]").replace(/^\/(?=\w:)/, "");
  return [{ scheme: "file", language: languageId, pattern }];
}

/** Extends all that the server offers to more documents, as a dynamic registration would. */
function register(client: LanguageClient, documentSelector: DocumentSelector): vscode.Disposable {
  const id = crypto.randomUUID();
  // The declared overloads take one literal method each.
  const featureOf = client.getFeature.bind(client) as (method: string) => DynamicFeature<object>;
  const features = Object.entries(offers(client.initializeResult?.capabilities ?? {}))
    .filter(([, options]) => options)
    .map(([method, options]) => {
      const feature = featureOf(`textDocument/${method}`);
      feature.register({ id, registerOptions: { ...Object(options), documentSelector } });
      return feature;
    });
  return new vscode.Disposable(() => {
    for (const feature of features) feature.unregister(id);
  });
}

/** The options of each method. The text goes first, so that no request precedes it. */
function offers(server: ServerCapabilities): Record<string, object | boolean | undefined> {
  return {
    didOpen: true,
    didChange: { syncKind: TextDocumentSyncKind.Incremental },
    didSave: true,
    didClose: true,
    codeAction: server.codeActionProvider,
    completion: server.completionProvider,
    definition: server.definitionProvider,
    documentHighlight: server.documentHighlightProvider,
    documentSymbol: server.documentSymbolProvider,
    documentLink: server.documentLinkProvider,
    foldingRange: server.foldingRangeProvider,
    formatting: server.documentFormattingProvider,
    hover: server.hoverProvider,
    onTypeFormatting: server.documentOnTypeFormattingProvider,
    rangeFormatting: server.documentRangeFormattingProvider,
    references: server.referencesProvider,
    rename: server.renameProvider,
    selectionRange: server.selectionRangeProvider,
    semanticTokens: server.semanticTokensProvider,
  };
}
