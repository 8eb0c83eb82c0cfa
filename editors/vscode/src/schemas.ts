// Shows the schema in use, and lets the user pick another.

import { dirname, relative } from "node:path";
import * as vscode from "vscode";
import { catalogRequest, nameSchemaRequest, schemasRequest } from "./protocol.ts";
import type { Server } from "./server.ts";
import { withoutIcons } from "./status-bar.ts";

/** The schema changes seldom, so the question waits until the keys rest. */
const PAUSE_MS = 250;
const MAX_FILES = 200;
const SCHEMA_FILES = "{**/*schema*.json,**/*schema*.yaml,**/*schema*.yml,**/schemas/*.json}";

interface Choice extends vscode.QuickPickItem {
  /** What the file is to name. */
  schema?: string;
  /** Something to open in place of that. */
  open?: vscode.Uri;
}

export function showSchemaInStatusBar(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("schema", vscode.StatusBarAlignment.Right);
  item.name = "semi-ls: Schema";
  item.command = "semi-ls.pickSchema";
  let timer: NodeJS.Timeout | undefined;

  async function update(): Promise<void> {
    const [ticket, editor] = [timer, vscode.window.activeTextEditor];
    // The request fails only if the server is gone, which is reported elsewhere.
    const used = editor && (await server.askAtCursor(editor, schemasRequest, {}).catch(() => null));
    if (ticket !== timer) return;
    if (!used) return item.hide();
    const icon = used.some(({ error }) => error) ? "$(warning)" : "$(symbol-structure)";
    const reasons = used.flatMap(({ explanation, error }) => [explanation, error ?? []].flat());
    item.text = `${icon} ${withoutIcons(used.map(({ title }) => title).join(", ")) || "No schema"}`;
    item.tooltip = [...reasons, "Click to select a schema"].join("\n");
    item.show();
  }

  function schedule(): void {
    clearTimeout(timer);
    timer = setTimeout(update, PAUSE_MS);
  }

  return vscode.Disposable.from(
    item,
    { dispose: () => clearTimeout(timer) },
    server.onDidChange(schedule),
    vscode.window.onDidChangeActiveTextEditor(schedule),
    vscode.window.onDidChangeTextEditorSelection(schedule),
    vscode.workspace.onDidChangeTextDocument(schedule),
    // A download that ends brings new findings.
    vscode.languages.onDidChangeDiagnostics(schedule),
  );
}

/** The choice is written into the file, so that `semi-ls --check` and other editors follow it too. */
export async function pickSchema(server: Server): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) return;
  const picked = await vscode.window.showQuickPick(choices(server, editor), {
    title: "Select Schema",
    matchOnDescription: true,
  });
  if (picked?.open) return void vscode.commands.executeCommand("vscode.open", picked.open);
  if (!picked?.schema) return;
  const edit = await server.askAtCursor(editor, nameSchemaRequest, { schema: picked.schema });
  if (!edit) return void vscode.window.showInformationMessage("This file cannot name a schema.");
  const { start, end } = edit.range;
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  await editor.edit((builder) => builder.replace(range, edit.newText));
}

async function choices(server: Server, editor: vscode.TextEditor): Promise<Choice[]> {
  const [used, catalog, files] = await Promise.all([
    server.askAtCursor(editor, schemasRequest, {}),
    server.askAtCursor(editor, catalogRequest, {}),
    vscode.workspace.findFiles(SCHEMA_FILES, "**/node_modules/**", MAX_FILES),
  ]);
  const { uri: own } = editor.document;
  const fromHere = ({ fsPath }: vscode.Uri) =>
    own.scheme === "file" ? relative(dirname(own.fsPath), fsPath).replaceAll("\\", "/") : fsPath;
  const heading = (label: string) => ({ label, kind: vscode.QuickPickItemKind.Separator });
  return [
    heading("in use"),
    ...(used ?? []).map(({ title, uri, explanation }) => ({
      label: withoutIcons(title),
      detail: withoutIcons(explanation),
      // A file may name any address, and a click must not run a command.
      ...(uri && /^(https?|file):/.test(uri) ? { open: vscode.Uri.parse(uri) } : {}),
    })),
    heading("general"),
    { label: "No schema", schema: "none" },
    { label: "Kubernetes", description: "by apiVersion and kind", schema: "kubernetes" },
    heading("workspace"),
    ...files.map((file) => ({
      label: withoutIcons(vscode.workspace.asRelativePath(file)),
      schema: fromHere(file),
    })),
    heading("catalogue"),
    ...(catalog ?? []).map(({ name, description, url }) => ({
      label: withoutIcons(name),
      description: withoutIcons(description),
      schema: url,
    })),
  ];
}
