// Shows the path at the cursor.

import * as vscode from "vscode";
import { isTable } from "./languages.ts";
import type { Place } from "./protocol.ts";
import type { Server } from "./server.ts";

/** VS Code would cut off the end of a longer text, and the end matters most. */
const MAX_LENGTH = 80;

export function showPathInStatusBar(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("path", vscode.StatusBarAlignment.Left);
  item.name = "semi-ls: Path";
  item.command = "semi-ls.copyPath";
  let latest = 0;
  let shown: string | null | undefined;

  async function update(): Promise<void> {
    const ticket = ++latest;
    const editor = vscode.window.activeTextEditor;
    // The request fails only if the server is gone, which is reported elsewhere.
    const place = editor && (await server.locate(editor).catch(() => null));
    if (ticket !== latest) return;
    // Most keys leave the path as it is, and each change to the item is a message to the window.
    const text = place && editor ? withoutIcons(keepEnd(describe(place, editor.document))) : "";
    const state = place ? `${text}\n${place.path}` : null;
    if (state === shown) return;
    if (!state !== !shown)
      void vscode.commands.executeCommand("setContext", "semi-ls.hasPath", !!state);
    shown = state;
    if (!place) return item.hide();
    item.text = text;
    item.tooltip = `${place.path}\nClick to copy`;
    item.show();
  }

  return vscode.Disposable.from(
    item,
    server.onDidChange(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeTextEditorSelection(update),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === vscode.window.activeTextEditor?.document) void update();
    }),
  );
}

/** A table's outline has no rows, so VS Code's breadcrumbs cannot show this. */
function describe({ path, crumbs }: Place, document: vscode.TextDocument): string {
  return (isTable(document) && crumbs.map(({ name }) => name).join(" › ")) || path;
}

function keepEnd(text: string): string {
  const characters = [...text];
  return characters.length > MAX_LENGTH ? `…${characters.slice(1 - MAX_LENGTH).join("")}` : text;
}

/** The status bar draws `$(name)` as an icon, unless a backslash precedes it. */
export function withoutIcons(text: string): string {
  return text.replace(/\$\([a-z0-9-]+(~[a-z]+)?\)/gi, "\\$&");
}
