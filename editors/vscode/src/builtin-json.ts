// VS Code has a JSON server of its own. What two servers would show twice is left to that one.
//
// This goes by the editor's language and not the server's, since a file that only semi-ls.toml
// calls JSON has no other server.

import * as vscode from "vscode";
import { isAskedFor } from "./settings.ts";

export function isLeftToBuiltinJson({ languageId }: vscode.TextDocument, feature: string): boolean {
  return (
    (languageId === "json" || languageId === "jsonc") &&
    vscode.extensions.getExtension("vscode.json-language-features") !== undefined &&
    !isAskedFor(languageId, feature)
  );
}
