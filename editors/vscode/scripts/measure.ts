// Times typing and breadcrumbs in real VS Code, and prints a table. Run it through benches/run.
//
// The arguments are a small manifest and a large one, which is also measured at ten times its size.

import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Editor, eventually, launch } from "../test/rig/editor.ts";

const ROUNDS = 5;
/** Between keys: a fast typist's. */
const PAUSE_MS = 120;
/** For VS Code to colour the text, and to finish what the last step began. */
const SETTLE_MS = 1500;
const KEYS = 13;

interface Sample {
  name: string;
  text: string;
}

interface Times {
  typing: number;
  breadcrumbs: number;
}

const [small, large] = process.argv
  .slice(2)
  .map((path) => ({ name: basename(path), text: readFileSync(path, "utf8") }));
if (!small || !large) throw new Error("usage: measure.ts SMALL.yaml LARGE.yaml");
const tenfold = { name: "ten-copies.yaml", text: Array(10).fill(large.text).join("---\n") };
const samples = [small, large, tenfold];

const ours = await measureAll(true);
const plain = await measureAll(false);
console.log("\n| File | Typing | Without semi-ls | Ratio | Breadcrumbs | Against the first |");
console.log("|---|---|---|---|---|---|");
for (const [at, { name }] of samples.entries()) {
  const [own, other, first] = [ours[at], plain[at], ours[0]];
  if (!own || !other || !first) continue;
  const cells = [
    millis(own.typing),
    millis(other.typing),
    ratio(own.typing, other.typing),
    millis(own.breadcrumbs),
    ratio(own.breadcrumbs, first.breadcrumbs),
  ];
  console.log(`| ${name} | ${cells.join(" | ")} |`);
}

async function measureAll(hasExtension: boolean): Promise<Times[]> {
  const editor = await launch({
    hasExtension,
    settings: {
      // The extension switches suggestions on, and they would cover the lines that are read here.
      "[yaml]": { "editor.quickSuggestions": false },
      // Over a remote connection, as here, VS Code asks before it opens 10 MB.
      "workbench.editorLargeFileConfirmation": 1024,
    },
    prepare(workspace) {
      for (const { name, text } of samples) writeFileSync(join(workspace, name), text);
    },
  });
  try {
    await editor.page.getByRole("button", { name: "Outline Section" }).click();
    const times = [];
    for (const sample of samples) {
      times.push(await measure(editor, sample, hasExtension));
      await editor.reset();
    }
    return times;
  } finally {
    await editor.close();
  }
}

/** Types at the end of a deep key near the middle, which changes the last breadcrumb. */
async function measure(editor: Editor, { name, text }: Sample, hasCrumbs: boolean): Promise<Times> {
  const deepKey = /^( {8,})([a-zA-Z]+): \w/gm;
  deepKey.lastIndex = text.length / 2;
  const found = deepKey.exec(text);
  if (!found) throw new Error(`${name} has no deep key in its second half`);
  const { index, 1: indent = "", 2: key = "" } = found;
  await editor.open(name, text.slice(0, index).split("\n").length, indent.length + key.length + 1);
  if (hasCrumbs) await eventually(editor.breadcrumbs, new RegExp(`${key}$`));
  const rounds: Times[] = [];
  let typed = key;
  for (let round = 0; round < ROUNDS; round++) {
    await sleep(SETTLE_MS);
    const start = performance.now();
    for (let count = 0; count < KEYS; count++) {
      if (count > 0) await sleep(PAUSE_MS);
      await editor.press("x");
      typed += "x";
    }
    const lastKey = performance.now();
    if (hasCrumbs) {
      await editor.page.waitForFunction(
        (last) =>
          [...document.querySelectorAll(".monaco-breadcrumb-item")]
            .at(-1)
            ?.textContent?.startsWith(last),
        typed,
        { polling: 10 },
      );
    }
    rounds.push({ typing: lastKey - start, breadcrumbs: performance.now() - lastKey });
  }
  return {
    typing: median(rounds.map(({ typing }) => typing)),
    breadcrumbs: median(rounds.map(({ breadcrumbs }) => breadcrumbs)),
  };
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;
}

function millis(time: number): string {
  return `${time.toFixed(0)} ms`;
}

function ratio(own: number, other: number): string {
  return `${(own / other).toFixed(2)}x`;
}
