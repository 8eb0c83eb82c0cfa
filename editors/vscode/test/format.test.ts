// Formatting, with `editor.formatOnSave` on.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { eventually, launch } from "./rig/editor.ts";

const editor = await launch({
  settings: {
    "editor.formatOnSave": true,
    "[json]": { "editor.defaultFormatter": "local.semi-ls" },
  },
  prepare(workspace) {
    writeFileSync(join(workspace, ".prettierrc"), "singleQuote: true\n");
    writeFileSync(join(workspace, "save.yaml"), 'name:   "web"\nports:\n- [80,443]\nlast:   end\n');
    writeFileSync(join(workspace, "part.yaml"), "a:   1\nb:   2\nc:   3\n");
    writeFileSync(join(workspace, "save.json"), '{"a":[1,2]}');
  },
});
after(editor.close);
afterEach(() => editor.reset());

const onDisk = (file: string) => () => readFileSync(join(editor.workspace, file), "utf8");

/** VS Code starts to format on save only some seconds after its window has opened. */
const saved = (file: string) => async () => {
  await editor.press("Escape", "Control+S");
  await sleep(500);
  return onDisk(file)();
};

test("saving formats YAML with the project's options, and the cursor stays", async () => {
  await editor.open("save.yaml", 4, 12);
  await eventually(editor.path, ".last");
  await editor.type("s");
  await eventually(saved("save.yaml"), "name: 'web'\nports:\n  - [80, 443]\nlast: ends\n");
  await eventually(editor.cursor, "Ln 4, Col 11");
});

test("Format Selection keeps to its lines", async () => {
  await editor.open("part.yaml", 2, 1);
  await eventually(editor.path, ".b");
  await editor.press("Shift+End");
  await editor.run("Format Selection");
  await eventually(async () => (await editor.texts(".view-line")).includes("b: 2"), true);
  await editor.run("File: Save without Formatting");
  await eventually(onDisk("part.yaml"), "a:   1\nb: 2\nc:   3\n");
});

test("saving formats JSON on one line, which VS Code's own formatter would not", async () => {
  await editor.open("save.json", 1, 8);
  await eventually(editor.path, ".a[0]");
  await editor.type("0");
  await eventually(saved("save.json"), '{ "a": [10, 2] }\n');
});
