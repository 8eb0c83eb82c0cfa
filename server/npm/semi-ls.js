#!/usr/bin/env node
// Runs the binary, which npm has installed with the package for this platform.

import { spawn } from "node:child_process";
import { createRequire } from "node:module";
import { constants } from "node:os";

const PACKAGE = `@semi-ls/${process.platform}-${process.arch}`;
const NAME = process.platform === "win32" ? "semi-ls.exe" : "semi-ls";

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`semi-ls: ${message}`);
  process.exit(2);
}

/** @returns {string} */
function findBinary() {
  try {
    return createRequire(import.meta.url).resolve(`${PACKAGE}/${NAME}`);
  } catch {
    return fail(
      `${PACKAGE} is not installed. Install again without leaving out optional dependencies. ` +
        "There are packages for Linux with glibc, macOS and Windows, on x64 and arm64.",
    );
  }
}

const child = spawn(findBinary(), process.argv.slice(2), { stdio: "inherit" });
for (const signal of /** @type {const} */ (["SIGINT", "SIGTERM", "SIGHUP"])) {
  process.on(signal, () => child.kill(signal));
}
child.on("error", (error) => fail(`the binary in ${PACKAGE} cannot be run: ${error.message}`));
child.on("exit", (status, signal) => {
  process.exit(signal ? 128 + constants.signals[signal] : (status ?? 2));
});
