// A trusted workspace, with the default settings.

import assert from "node:assert/strict";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { eventually, launch } from "./rig/editor.ts";

const editor = await launch();
after(editor.close);
afterEach(() => editor.reset());

/** The line before the Deployment web-1900 in large.yaml. */
const DEEP = 1900 * 24;

test("breadcrumbs and the path, deep in a large manifest", async () => {
  await editor.open("large.yaml", DEEP + 23, 16);
  await eventually(editor.path, ".[1900].spec.template.spec.containers[0].resources.limits.cpu");
  await eventually(
    editor.breadcrumbs,
    "Deployment/web-1900 spec template spec containers server resources limits cpu".split(" "),
  );
});

test("breadcrumbs and sticky scroll follow a jump to where the outline had no detail", async () => {
  await editor.open("large.yaml", DEEP + 23, 16);
  await eventually(editor.breadcrumbs, /web-1900,.*,cpu$/);
  await editor.goTo(700 * 24 + 18, 12);
  await eventually(editor.breadcrumbs, /^Deployment\/web-700,.*,server,image$/);
  await eventually(async () => {
    await editor.press("Control+ArrowDown");
    return editor.texts(".sticky-line-content");
  }, /^name: web-\d+,spec:/);
});

test("a squiggle stays in place when its text is replaced by the same", async () => {
  await editor.open("small.yaml", 6, 1);
  await editor.type("server: 1");
  await eventually(editor.squiggles, 1);
  const width = async () => (await editor.page.locator(".squiggly-error").boundingBox())?.width;
  const before = await width();
  await editor.press("Control+a", "Control+c", "Control+v");
  await eventually(width, before);
});

test("a document folds, which it would not by its indentation", async () => {
  await editor.open("large.yaml", DEEP + 1, 1);
  await eventually(editor.breadcrumbs, ["Deployment/web-1900"]);
  await editor.press("Control+Shift+BracketLeft");
  const near = (line: number) => line > DEEP && line <= DEEP + 25;
  await eventually(
    async () => (await editor.lineNumbers()).filter(near).sort(),
    [DEEP + 1, DEEP + 25],
  );
});

test("a squiggle comes and goes with typing", async () => {
  await editor.open("small.yaml", 6, 1);
  await editor.type("server: 1");
  await eventually(editor.squiggles, 1);
  await editor.press("Home");
  await editor.type("other-");
  await eventually(editor.squiggles, 0);
});

test("F12 on an alias goes to its anchor", async () => {
  await editor.open("large.yaml", DEEP + 14, 17);
  await eventually(editor.path, ".[1900].spec.template.metadata.labels");
  await editor.press("F12");
  await eventually(editor.cursor, `Ln ${DEEP + 6}, Col 11`);
});

test("a key that looks like an icon shows as typed", async () => {
  await editor.open("small.yaml", 5, 2);
  await eventually(editor.path, '.["100%f $(check) %{1+1}"]');
});

test("the path is copied in both forms", async () => {
  await editor.open("small.yaml", 4, 3);
  await editor.run("semi-ls: Copy Path (jq, yq)");
  await eventually(editor.clipboard, ".server.port");
  await editor.run("semi-ls: Copy JSON Pointer");
  await eventually(editor.clipboard, "/server/port");
});

test("Go to Path refuses a wrong path and follows a right one", async () => {
  await editor.open("small.yaml", 1, 1);
  await editor.run("semi-ls: Go to Path");
  await editor.page.locator(".quick-input-title", { hasText: "Go to Path" }).waitFor();
  await editor.input.fill(".server.nope");
  await eventually(() => editor.texts(".quick-input-message"), ["Nothing is at this path."]);
  await editor.input.fill("/server/port");
  await editor.press("Enter");
  await eventually(editor.cursor, "Ln 4, Col 3");
});

test("an untitled buffer is served", async () => {
  await editor.run("File: New Untitled Text File");
  await editor.page.locator(".monaco-editor.focused").waitFor();
  await editor.type("name: 1");
  await editor.run("Change Language Mode");
  await editor.page.getByPlaceholder("Select Language Mode").waitFor();
  await editor.pick("yaml", "(yaml)");
  await eventually(editor.path, ".name");
});

test("JSON gets our path, and no doubled breadcrumbs or squiggles", async () => {
  await editor.open("data.json", 3, 23);
  await eventually(editor.path, ".users[0].admin");
  // These are the built-in server's names. With two outlines, a server's name would come first.
  await eventually(editor.breadcrumbs, ["users", "0", "admin"]);
  await editor.goTo(5, 2);
  await editor.type(" 1");
  await editor.run("View: Toggle Problems");
  const sources = () => editor.texts(".markers-panel .marker-source");
  await eventually(sources, ["json"]);

  editor.setWorkspaceSettings({ "semi-ls.languages": { json: { diagnostics: true } } });
  await eventually(async () => (await sources()).sort(), ["json", "semi-ls"]);
  editor.setWorkspaceSettings({});
  await eventually(sources, ["json"]);
  await editor.run("View: Toggle Problems");
});

test("a feature can be switched off for one language", async () => {
  await editor.open("small.yaml", 4, 3);
  await eventually(editor.breadcrumbs, ["server", "port"]);
  editor.setWorkspaceSettings({ "semi-ls.languages": { yaml: { outline: false } } });
  await eventually(editor.breadcrumbs, []);
  await eventually(editor.path, ".server.port");
  editor.setWorkspaceSettings({});
  await eventually(editor.breadcrumbs, ["server", "port"]);
});

test("yaml.validate carries over", async () => {
  await editor.open("small.yaml", 6, 1);
  await editor.type("server: 1");
  await eventually(editor.squiggles, 1);
  editor.setWorkspaceSettings({ "yaml.validate": false });
  await eventually(editor.squiggles, 0);
  editor.setWorkspaceSettings({});
  await eventually(editor.squiggles, 1);
});

test("a file that semi-ls.toml maps is served, also when opened again", async () => {
  for (const _ of ["first", "again"]) {
    await editor.open("app[1].conf", 2, 3);
    await eventually(editor.breadcrumbs, ["database", "pool"]);
    await editor.type("thread-");
    await eventually(editor.path, '.database["thread-pool"]');
    await editor.reset();
  }
});

test("an open file is served once semi-ls.toml maps it", async () => {
  await editor.open("notes.txt", 1, 2);
  assert.equal(await editor.path(), "");
  appendFileSync(join(editor.workspace, "semi-ls.toml"), '"notes.txt" = "yaml"\n');
  await eventually(editor.breadcrumbs, ["private"]);
});

test("a table shows the row and the column, and each column in its own colour", async () => {
  await editor.open("prices.csv", 2, 26);
  await eventually(editor.path, "row 1 › price");
  await eventually(editor.breadcrumbs, ["row 1", "price"]);
  const colors = () =>
    editor.page
      .locator(".view-line", { hasText: "London" })
      .getByText(/^(Tea|London|3\.20|40)$/)
      .evaluateAll((fields) => new Set(fields.map((field) => getComputedStyle(field).color)).size);
  await eventually(colors, 4);
  await editor.goTo(1, 12);
  await eventually(editor.breadcrumbs, ["price"]);
});

test("an INI file that semi-ls.toml maps to a grammar has breadcrumbs", async () => {
  await editor.open("settings.ini", 2, 2);
  await eventually(editor.breadcrumbs, ["server", "host"]);
});

test("hover in a Deployment describes the field", async () => {
  await editor.open("deployment.yaml", 6, 4);
  await eventually(editor.path, ".spec.replicas");
  await editor.run("Show or Focus Hover");
  await eventually(() => editor.texts(".monaco-hover:visible"), /Number of desired pods/);
});

test("completion in a Deployment finishes a half-typed key", async () => {
  await editor.open("deployment.yaml", 17, 33);
  await editor.press("Enter");
  await editor.type("imagePullP");
  await eventually(() => editor.texts(".suggest-widget .focused .label-name"), ["imagePullPolicy"]);
  await editor.press("Tab");
  await eventually(editor.path, ".spec.template.spec.containers[0].imagePullPolicy");
});

test("a chart's helpers have an outline, colours and completion", async () => {
  for (const name of ["chart", "templates"]) {
    await editor.page.getByRole("treeitem", { name, exact: true }).click();
  }
  await editor.open("_helpers.tpl", 3, 28);
  await eventually(editor.breadcrumbs, ["templates", "_helpers.tpl", "shop.labels"]);
  const colours = () =>
    editor.page
      .locator(".view-line span span")
      .evaluateAll((spans) => new Set(spans.map((span) => span.className.split(" ")[0])).size > 4);
  await eventually(colours, true);
  await editor.complete(" .Values.rep", "replicas");
  await eventually(() => editor.texts(".view-line"), /quote.\.Values\.replicas/);
});
