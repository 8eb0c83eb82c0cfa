// Uses VS Code as a person does: through the keyboard, and by what is on the screen.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium, type Locator, type Page } from "playwright-core";
import { type Options, type Settings, startCodeServer, writeJson } from "./code-server.ts";

/** Only a failing test waits this long. */
const PATIENCE_MS = 40_000;
const RETRY_MS = 3000;

/** Playwright adds the flags that keep Chromium off the network. */
const CHROMIUM_FLAGS = ["--disable-gpu", "--disable-quic"];

/** Reads until it gets what is expected. */
export async function eventually<T>(read: () => Promise<T> | T, expected: T | RegExp) {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      const actual = await read();
      if (expected instanceof RegExp) return assert.match(`${actual}`, expected);
      return assert.deepEqual(actual, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

export async function launch(options: Options = {}): Promise<Editor> {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  const server = await startCodeServer(options);
  const starting = chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
  const close = () => starting.then((browser) => browser.close()).finally(server.stop);
  try {
    const page = await (await starting).newPage({
      viewport: { width: 1200, height: 640 },
      permissions: ["clipboard-read", "clipboard-write"],
    });
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(server.url);
    await page.getByRole("treeitem", { name: "small.yaml" }).waitFor();
    return new Editor(page, server.workspace, close);
  } catch (error) {
    await close();
    throw error;
  }
}

export class Editor {
  readonly page: Page;
  readonly workspace: string;
  readonly close: () => Promise<void>;

  constructor(page: Page, workspace: string, close: () => Promise<void>) {
    this.page = page;
    this.workspace = workspace;
    this.close = close;
  }

  async open(file: string, line: number, column: number): Promise<void> {
    const focused = `.monaco-editor.focused[data-uri$="/${encodeURIComponent(file)}"]`;
    // The explorer's rows may move between the two clicks, as a file appears.
    await eventually(async () => {
      await this.page.getByRole("treeitem", { name: file }).first().dblclick();
      await this.page.locator(focused).waitFor({ timeout: RETRY_MS });
    }, undefined);
    await this.goTo(line, column);
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.palette(`:${line}:${column}`, `line ${line}`);
    await eventually(this.cursor, `Ln ${line}, Col ${column}`);
  }

  async run(command: string): Promise<void> {
    await this.palette(`>${command}`, command);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  /** Types `text`, and accepts the completion `label` once it is the one in focus. */
  async complete(text: string, label: string): Promise<void> {
    await this.type(text);
    await eventually(() => this.texts(".suggest-widget.visible .focused .label-name"), [label]);
    await this.press("Enter");
  }

  /** Leaves no edit, popup or message for the next test. */
  async reset(): Promise<void> {
    await this.press("Escape");
    while (await this.page.locator(".tab").count()) {
      const tabs = await this.page.locator(".tab").count();
      await this.run("View: Revert and Close Editor");
      await eventually(() => this.page.locator(".tab").count(), tabs - 1);
    }
  }

  setWorkspaceSettings(settings: Settings): void {
    writeJson(join(this.workspace, ".vscode/settings.json"), settings);
  }

  /** The symbols, without the file's name that precedes them. */
  breadcrumbs = async () => (await this.texts(".monaco-breadcrumb-item")).slice(1);
  path = async () => (await this.texts('[id="local.semi-ls.path"]:visible')).join();
  schema = async () => (await this.texts('[id="local.semi-ls.schema"]:visible')).join();
  cursor = async () => (await this.texts('[id="status.editor.selection"]')).join();
  lineNumbers = async () => (await this.texts(".margin-view-overlays .line-numbers")).map(Number);
  squiggles = () => this.page.locator(".squiggly-error, .squiggly-warning").count();
  notifications = () => this.texts(".notification-list-item-message");
  clipboard = () => this.page.evaluate(() => navigator.clipboard.readText());

  async texts(selector: string): Promise<string[]> {
    const texts = await this.page.locator(selector).allInnerTexts();
    return texts.map((text) => text.replaceAll("\u00a0", " ").trim());
  }

  get input(): Locator {
    return this.page.locator(".quick-input-box input:focus");
  }

  /** The palette lists what is available as it opens, so it may have to be opened again. */
  private async palette(query: string, row: string): Promise<void> {
    await eventually(async () => {
      await this.press("Escape", "F1");
      await this.input.fill(query, { timeout: RETRY_MS });
      await this.row(row).waitFor({ timeout: RETRY_MS });
    }, undefined);
    await this.row(row).click();
  }

  private row(hasText: string): Locator {
    return this.page.locator(".quick-input-list .monaco-list-row", { hasText }).first();
  }

  /** Chooses a row in the list that is open. */
  async pick(query: string, row: string): Promise<void> {
    await this.input.fill(query);
    await this.row(row).click();
  }
}
