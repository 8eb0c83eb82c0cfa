// Real VS Code, served on loopback, with the .vsix installed and a workspace of its own.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

export type Settings = Record<string, unknown>;

export interface Options {
  settings?: Settings;
  /** Adds to the workspace before VS Code sees it. */
  prepare?: (workspace: string) => void;
  restricted?: boolean;
  /** False for VS Code as it is without semi-ls. */
  hasExtension?: boolean;
}

export interface CodeServer {
  url: string;
  workspace: string;
  stop(): Promise<void>;
}

const QUIET: Settings = {
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "files.autoSave": "off",
  "json.schemaDownload.enable": false,
  "security.workspace.trust.startupPrompt": "never",
  "semi-ls.downloadSchemas": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
};

export function inExtension(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

export function writeJson(path: string, value: unknown): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, JSON.stringify(value));
}

export async function startCodeServer(options: Options): Promise<CodeServer> {
  const entry = process.env.CODE_SERVER;
  if (!entry) throw new Error("CODE_SERVER is not set; run this through .ci/editors");

  const state = mkdtempSync(join(tmpdir(), "semi-ls-vscode-"));
  const workspace = join(state, "project");
  execFileSync(inExtension("../tests/make-workspace"), [workspace]);
  options.prepare?.(workspace);
  writeJson(join(state, "data/User/settings.json"), { ...QUIET, ...options.settings });

  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: state };
  const common = [
    entry,
    `--config=${state}/config.yaml`,
    `--user-data-dir=${state}/data`,
    `--extensions-dir=${state}/extensions`,
  ];
  const install = ["--install-extension", inExtension("semi-ls.vsix")];
  if (options.hasExtension ?? true)
    execFileSync(process.execPath, [...common, ...install], { env });

  const serve = [
    "--bind-addr=127.0.0.1:0",
    "--auth=none",
    "--disable-telemetry",
    "--disable-update-check",
    "--disable-proxy",
    ...(options.restricted ? [] : ["--disable-workspace-trust"]),
  ];
  const child = spawn(process.execPath, [...common, ...serve], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");

  async function stop(): Promise<void> {
    child.kill();
    await exited;
    rmSync(state, { recursive: true, force: true, maxRetries: 5 });
  }

  for await (const line of createInterface(child.stdout)) {
    const address = line.match(/listening on (http:\S+)/)?.[1];
    if (address) {
      child.stdout.resume();
      return { url: `${address}?folder=${encodeURIComponent(workspace)}`, workspace, stop };
    }
  }
  throw new Error("code-server ended before it listened");
}
