// A project with a yamllint configuration, and fix-all on save.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { eventually, launch } from "./rig/editor.ts";

const editor = await launch({
  settings: { "editor.codeActionsOnSave": { "source.fixAll": "explicit" } },
  prepare(workspace) {
    writeFileSync(join(workspace, ".yamllint"), "rules: {colons: enable}\n");
    writeFileSync(join(workspace, "untidy.yaml"), "name:   web\n");
  },
});
after(editor.close);

test("accepting the offer shows the findings, and saving fixes them", async () => {
  await editor.open("untidy.yaml", 1, 12);
  await eventually(editor.notifications, /has a yamllint configuration/);
  await eventually(editor.squiggles, 0);
  await editor.page.getByRole("button", { name: "Switch On" }).click();
  await eventually(editor.squiggles, 1);

  await editor.open("untidy.yaml", 1, 12);
  await editor.type("s");
  await editor.press("Escape", "Control+S");
  const onDisk = () => readFileSync(join(editor.workspace, "untidy.yaml"), "utf8");
  await eventually(onDisk, "name: webs\n");
});
