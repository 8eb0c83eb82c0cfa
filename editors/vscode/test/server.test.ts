// Which server runs, what it is told, and what the user hears when it fails.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { inExtension, writeJson } from "./rig/code-server.ts";
import { eventually, launch } from "./rig/editor.ts";

/** The real server behind a script that records its process id and its input. */
const SPY = `#!/usr/bin/env bash
echo $$ >"$0.pid"
exec "${inExtension("dist/semi-ls")}" "$@" < <(tee -a "$0.input")
`;

const REPOSITORY_SETTINGS = {
  "semi-ls.server.path": "./spy",
  "semi-ls.downloadSchemas": true,
  "semi-ls.schemaCatalog": "http://127.0.0.1:9/catalog.json",
  "yaml.schemas": { "./schema.json": "other.yaml" },
};

const editor = await launch({
  restricted: true,
  prepare(workspace) {
    writeFileSync(join(workspace, "spy"), SPY, { mode: 0o755 });
    writeJson(join(workspace, ".vscode/settings.json"), REPOSITORY_SETTINGS);
  },
});
after(editor.close);

const recorded = (what: string) => readFileSync(join(editor.workspace, `spy.${what}`), "utf8");

// The tests are one story, in this order.

test("a workspace that is not trusted is served, but cannot choose the server", async () => {
  await editor.open("small.yaml", 4, 3);
  await eventually(editor.path, ".server.port");
  assert.equal(existsSync(join(editor.workspace, "spy.pid")), false);
});

test("once trusted it can", async () => {
  await editor.page.locator('[id="status.workspaceTrust"]').click();
  await editor.page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await eventually(() => recorded("input"), /textDocument\/didOpen/);
  await editor.page.locator(".monaco-modal-editor-block .codicon-close:visible").first().click();
});

test("it still cannot turn downloads on or choose the catalogue", () => {
  assert.match(recorded("input"), /"downloadSchemas":false/);
  assert.doesNotMatch(recorded("input"), /"downloadSchemas":true|schemaCatalog/);
});

test("yaml.schemas is passed on", () => {
  assert.match(recorded("input"), /"yaml":{"schemas":{".\/schema.json":"other.yaml"}}/);
});

test("the server hears the name of an unrelated file, and not its text", async () => {
  await editor.open("notes.txt", 1, 2);
  await editor.open("app[1].conf", 2, 3);
  await eventually(editor.path, ".database.pool");
  await eventually(() => recorded("input"), /notes\.txt.*pool: 5/s);
  assert.doesNotMatch(recorded("input"), /not for the server/);
});

test("the log says how a file is read", async () => {
  await editor.run("semi-ls: Show Log");
  await eventually(() => editor.texts(".output-view .view-line"), /\[info\] read as yaml/);
  await editor.open("app[1].conf", 2, 3);
});

test("after a crash, a message offers a restart", async () => {
  process.kill(Number(recorded("pid")), "SIGKILL");
  await eventually(
    editor.notifications,
    /^The semi-ls server has stopped unexpectedly\. [^,]*, the log has the cause\.$/,
  );
  await eventually(editor.path, "");
  await editor.page.getByRole("button", { name: "Restart", exact: true }).click();
  await eventually(editor.path, ".database.pool");
});

test("a missing server is reported with the setting to correct", async () => {
  editor.setWorkspaceSettings({ "semi-ls.server.path": "./missing" });
  await eventually(editor.notifications, /semi-ls\.server\.path names\. Correct the setting/);
  await editor.run("semi-ls: Show Log");
  await eventually(() => editor.texts(".output-view .view-line"), /missing ENOENT/);
});
