// Packs the npm package that holds BINARY, which is for this platform, and the one that runs it.
//
//   node pack.js VERSION BINARY FOLDER

import { execSync } from "node:child_process";
import {
  copyFileSync,
  mkdtempSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";

const PLATFORMS = ["linux", "darwin", "win32"].flatMap((os) => [`${os}-x64`, `${os}-arm64`]);
const ROOT = join(import.meta.dirname, "..", "..");

const [version, binary, destination] = process.argv.slice(2);
if (!version || !binary || !destination) throw new Error("usage: pack.js VERSION BINARY FOLDER");

/**
 * @param {string} folder where the tarball goes
 * @param {object} manifest
 * @param {string[]} files
 */
function pack(folder, manifest, files) {
  const content = mkdtempSync(join(folder, "npm-"));
  for (const file of [...files, join(ROOT, "LICENSE-APACHE"), join(ROOT, "LICENSE-MIT")]) {
    copyFileSync(file, join(content, basename(file)));
  }
  writeFileSync(join(content, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const tarball = execSync("npm pack --silent", { cwd: content }).toString().trim();
  renameSync(join(content, tarball), join(folder, tarball));
  rmSync(content, { recursive: true });
}

/** @type {{ license: string }} */
const main = JSON.parse(readFileSync(join(import.meta.dirname, "package.json"), "utf8"));
const optionalDependencies = Object.fromEntries(
  PLATFORMS.map((platform) => [`@semi-ls/${platform}`, version]),
);
pack(destination, { ...main, version, optionalDependencies }, [
  join(import.meta.dirname, "semi-ls.js"),
  join(ROOT, "README.md"),
]);

const platform = `${process.platform}-${process.arch}`;
const own = {
  name: `@semi-ls/${platform}`,
  version,
  description: `The binary of semi-ls for ${platform}`,
  license: main.license,
  os: [process.platform],
  cpu: [process.arch],
  ...(process.platform === "linux" && { libc: ["glibc"] }),
  preferUnplugged: true,
};
pack(destination, own, [binary]);
