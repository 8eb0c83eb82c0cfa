// Writing a manifest, with the default settings.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { inExtension, writeJson } from "./rig/code-server.ts";
import { eventually, launch } from "./rig/editor.ts";

const editor = await launch({
  prepare(workspace) {
    writeFileSync(join(workspace, "new.yaml"), "");
    writeJson(join(workspace, "cup.schema.json"), { required: ["size"] });
  },
});
after(editor.close);
afterEach(() => editor.reset());

/** Presses Enter, and waits for the indentation. */
async function newLine(line: number, column: number): Promise<void> {
  await editor.press("Escape", "Enter");
  await eventually(editor.cursor, `Ln ${line}, Col ${column}`);
}

test("a Deployment and a Service, from an empty file, by completion and values alone", async () => {
  await editor.open("new.yaml", 1, 1);
  await eventually(editor.schema, "No schema");
  await editor.complete("Deploy", "Deployment");
  await editor.type("shop");
  await editor.press("Tab");
  await editor.type("nginx");
  await editor.press("Tab");
  await newLine(17, 11);
  await editor.complete("workingD", "workingDir");
  await editor.type("/app");
  await newLine(18, 11);
  await editor.complete("imagePullP", "imagePullPolicy");
  await editor.complete("", "Always");
  await newLine(19, 11);
  await editor.complete("ports", "ports");
  await editor.type("8080");
  await newLine(21, 15);
  await editor.complete("nam", "name");
  await editor.type("http");
  await newLine(22, 15);
  await editor.press("Shift+Home");
  await editor.type("---");
  await newLine(23, 1);
  await editor.complete("Service", "Service");
  await editor.type("front");
  await editor.press("Tab");
  await editor.complete("sh", "shop");
  await editor.press("Tab", "Tab");
  await editor.complete("ht", "http");
  await editor.press("Escape", "Control+S");

  const written = join(editor.workspace, "new.yaml");
  const expected = readFileSync(inExtension("../tests/written.yaml"), "utf8");
  await eventually(() => readFileSync(written, "utf8").trimEnd(), expected.trimEnd());
  execFileSync(process.env.SEMI_LS_BIN ?? "semi-ls", ["--check", "--strict", written]);
});

test("Enter after the first key of an item lines up with that key", async () => {
  await editor.open("deployment.yaml", 16, 23);
  await eventually(editor.schema, "Deployment");
  await newLine(17, 11);
  await editor.type("command:");
  await newLine(18, 13);
});

test("a misspelt key has a quick fix", async () => {
  await editor.open("deployment.yaml", 6, 6);
  await editor.press("Delete");
  await eventually(editor.squiggles, 1);
  await editor.press("Control+Period");
  await eventually(() => editor.texts(".action-widget .action .title"), /^Change to .replicas./);
  await editor.press("Enter");
  await eventually(editor.path, ".spec.replicas");
});

test("another schema is picked from the status bar", async () => {
  await editor.open("small.yaml", 1, 1);
  await eventually(editor.schema, "No schema");
  await editor.page.locator('[id="local.semi-ls.schema"]').click();
  await editor.pick("cup", "cup.schema.json");
  await eventually(editor.schema, "cup.schema.json");
  await eventually(editor.squiggles, 1);
});
