// Copies the server's log to the output channel, each line at its own level.

import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type * as vscode from "vscode";

type Level = "trace" | "debug" | "info" | "warn" | "error";

/** A time, which the channel adds too; a level; and the message. */
const LINE = /^\S+ +(TRACE|DEBUG|INFO|WARN|ERROR) (.*)$/;

export function copyLog(input: Readable, channel: vscode.LogOutputChannel): void {
  createInterface({ input }).on("line", (line) => {
    const [, level = "ERROR", message = line] = LINE.exec(line) ?? [];
    channel[level.toLowerCase() as Level](message);
  });
}
