// VS Code has a JSON server of its own. What two servers would show twice is left to that one.
//
// This goes by the editor's language and not the server's, since a file that only semi-ls.toml
// calls JSON has no other server.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";
import { isAskedFor } from "./settings.ts";

export const yieldToBuiltinJson: Middleware = {
  provideDocumentSymbols: (document, token, next) =>
    yields(document, "outline") ? null : next(document, token),

  provideHover: (document, position, token, next) =>
    yields(document, "hover") ? null : next(document, position, token),

  provideCompletionItem: (document, position, context, token, next) =>
    yields(document, "completion") ? null : next(document, position, context, token),

  handleDiagnostics(uri, diagnostics, next) {
    const document = vscode.workspace.textDocuments.find((open) => `${open.uri}` === `${uri}`);
    next(uri, document && yields(document, "diagnostics") ? [] : diagnostics);
  },
};

function yields({ languageId }: vscode.TextDocument, feature: string): boolean {
  return (
    (languageId === "json" || languageId === "jsonc") &&
    vscode.extensions.getExtension("vscode.json-language-features") !== undefined &&
    !isAskedFor(languageId, feature)
  );
}
