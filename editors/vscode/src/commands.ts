// The commands about paths.

import * as vscode from "vscode";
import type { Server } from "./server.ts";

const NOTICE_MS = 2000;

export async function copy(server: Server, form: "path" | "pointer"): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const place = editor && (await server.locate(editor));
  if (!place) {
    void vscode.window.showInformationMessage("semi-ls does not serve this file.");
    return;
  }
  await vscode.env.clipboard.writeText(place[form]);
  vscode.window.setStatusBarMessage("$(check) Copied", NOTICE_MS);
}

export async function goToPath(server: Server): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const find = (path: string) => server.find(editor.document, path.trim());
  const path = await vscode.window.showInputBox({
    title: "Go to Path",
    placeHolder: ".spec.containers[0].image or /spec/containers/0/image",
    validateInput: async (path) => ((await find(path)) ? null : "Nothing is at this path."),
  });
  const range = path && (await find(path));
  if (!range) return;
  editor.selection = new vscode.Selection(range.start, range.start);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
