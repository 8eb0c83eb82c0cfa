// Builds semi-ls.vsix for this platform. The server in it is SEMI_LS_BIN, or else a release build.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

const ROOT = join("..", "..");
const SERVER = process.platform === "win32" ? "semi-ls.exe" : "semi-ls";

function buildServer() {
  const target = join(ROOT, "target");
  const options = ["--release", "--locked", "--package", "semi-ls", "--target-dir", target];
  execFileSync("cargo", ["build", ...options], { stdio: "inherit" });
  return join(target, "release", SERVER);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
copyFileSync(process.env.SEMI_LS_BIN ?? buildServer(), join("dist", SERVER));
for (const licence of ["LICENSE-APACHE", "LICENSE-MIT"]) {
  copyFileSync(join(ROOT, licence), join("dist", licence));
}

await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.cjs",
  bundle: true,
  minify: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

await createVSIX({
  packagePath: "semi-ls.vsix",
  target: `${process.platform}-${process.arch}`,
  dependencies: false,
  allowMissingRepository: true,
  skipLicense: true,
});
