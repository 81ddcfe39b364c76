// Builds the module and its glue into wasm/, and copies the licences; `npm pack` runs this.
// WASM_CARGO names another cargo for the module, where the usual one lacks the target.

import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const TARGET = "wasm32-unknown-unknown";
const LICENCES = ["../../LICENSE-APACHE", "../../LICENSE-MIT", "../NOTICE-CRATES"];

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const builds = resolve(process.env.CARGO_TARGET_DIR ?? "target");

/** @type {(program: string, ...words: string[]) => void} */
function run(program, ...words) {
  execFileSync(program, words, { stdio: "inherit" });
}

for (const folder of ["wasm", "licenses"]) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
}
const common = ["--locked", "--target-dir", builds];
run(process.env.WASM_CARGO ?? "cargo", "build", ...common, "--release", "--target", TARGET);
const built = join(builds, TARGET, "release", "phifst_js.wasm");
run("cargo", "run", ...common, "--package", "phifst-js-glue", "--example", "glue", built, "wasm");
for (const file of LICENCES) copyFileSync(file, join("licenses", basename(file)));
