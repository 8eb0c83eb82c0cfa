// What the extension does between VS Code and the server.

import * as vscode from "vscode";
import type { LanguageClient, Middleware } from "vscode-languageclient/node";
import { isLeftToBuiltinJson } from "./builtin-json.ts";
import { ChangedFindings } from "./findings.ts";
import { FocusedOutline } from "./outline.ts";
import { serverSettings } from "./settings.ts";

/** It serves one run of the server. */
export function createMiddleware(client: () => LanguageClient): Middleware & vscode.Disposable {
  const [findings, outline] = [new ChangedFindings(), new FocusedOutline()];
  return {
    provideDocumentSymbols: (document, token) =>
      isLeftToBuiltinJson(document, "outline") ? null : outline.symbols(client(), document, token),

    provideHover: (document, position, token, next) =>
      isLeftToBuiltinJson(document, "hover") ? null : next(document, position, token),

    provideCompletionItem: (document, position, context, token, next) =>
      isLeftToBuiltinJson(document, "completion") ? null : next(document, position, context, token),

    handleDiagnostics(uri, diagnostics, next) {
      const document = vscode.workspace.textDocuments.find((open) => `${open.uri}` === `${uri}`);
      const own = document && isLeftToBuiltinJson(document, "diagnostics") ? [] : diagnostics;
      if (findings.update(uri, own)) next(uri, own);
    },

    // The raw settings would let a workspace that is not trusted switch downloads on.
    workspace: {
      configuration: ({ items }) => items.map(({ section }) => serverSettings()[section ?? ""]),
    },

    dispose: () => vscode.Disposable.from(findings, outline).dispose(),
  };
}
