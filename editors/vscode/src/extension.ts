// Connects the parts to VS Code.

import * as vscode from "vscode";
import { copy, goToPath } from "./commands.ts";
import { pickSchema, showSchemaInStatusBar } from "./schemas.ts";
import { Server } from "./server.ts";
import { affectsServer } from "./settings.ts";
import { showPathInStatusBar } from "./status-bar.ts";
import { offerYamllint } from "./yamllint.ts";

let active: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("semi-ls", { log: true });
  const server = new Server(context.extensionUri, log);
  const configs = vscode.workspace.createFileSystemWatcher("**/semi-ls.toml");
  const restart = () => server.restart();
  active = server;

  context.subscriptions.push(
    log,
    configs,
    showPathInStatusBar(server),
    showSchemaInStatusBar(server),
    vscode.commands.registerCommand("semi-ls.copyPath", () => copy(server, "path")),
    vscode.commands.registerCommand("semi-ls.copyPointer", () => copy(server, "pointer")),
    vscode.commands.registerCommand("semi-ls.goToPath", () => goToPath(server)),
    vscode.commands.registerCommand("semi-ls.pickSchema", () => pickSchema(server)),
    vscode.commands.registerCommand("semi-ls.restart", restart),
    vscode.commands.registerCommand("semi-ls.showLog", () => log.show()),

    // The server could follow these changes, but VS Code would keep its old outlines and folds
    // until the next edit. A restart takes milliseconds and renews them.
    vscode.workspace.onDidChangeConfiguration((event) => affectsServer(event) && restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    configs.onDidCreate(restart),
    configs.onDidChange(restart),
    configs.onDidDelete(restart),
  );
  await restart();
  offerYamllint(context.workspaceState).catch((error) => log.error(error));
}

export async function deactivate(): Promise<void> {
  await active?.stop();
}
