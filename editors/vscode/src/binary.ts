// Which program is the server, and whether it runs.

import { execFile } from "node:child_process";
import { promisify } from "node:util";
import * as vscode from "vscode";
import type { Executable } from "vscode-languageclient/node";
import { serverPath } from "./settings.ts";

const VERSION_TIMEOUT_MS = 30_000;

/** Throws an error that says what to do, if the server does not run. */
export async function findServer(extension: vscode.Uri, log: vscode.LogOutputChannel) {
  const name = process.platform === "win32" ? "semi-ls.exe" : "semi-ls";
  const configured = serverPath();
  const command = configured ?? vscode.Uri.joinPath(extension, "dist", name).fsPath;
  // A relative path must not lead into a workspace that is not trusted.
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  const cwd = (folder?.uri.scheme === "file" ? folder.uri : extension).fsPath;
  try {
    const options = { cwd, timeout: VERSION_TIMEOUT_MS };
    const { stdout } = await promisify(execFile)(command, ["--version"], options);
    log.info(`${command}: ${stdout.trim()}`);
  } catch (cause) {
    // The path goes to the log alone: a notification would turn `[a](b)` in it into a link.
    log.error(`${command}: ${cause}`);
    throw new Error(
      configured
        ? "semi-ls cannot run the server that semi-ls.server.path names. Correct the setting, or clear it to use the server inside the extension."
        : "semi-ls cannot run the server inside the extension. Install the extension built for this platform, or set semi-ls.server.path.",
    );
  }
  return { command, args: ["--stdio"], options: { cwd } } satisfies Executable;
}
