// Compiles the analyzer to WebAssembly, and checks the size of the result.

import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";
import { cargo, workspace } from "./cargo.js";
import { GENERATED, MODULE } from "./paths.js";

const TARGET = "wasm32-unknown-unknown";
const MAX_COMPRESSED_BYTES = 2_000_000;

const standardLibrary = execFileSync("rustc", ["--print=target-libdir", `--target=${TARGET}`], { encoding: "utf8" });
if (!fs.existsSync(standardLibrary.trim())) {
  console.error(`Rust cannot compile to WebAssembly yet. Run: rustup target add ${TARGET}`);
  process.exit(1);
}

// A folder of its own lets this build use another toolchain than the native one, and run beside it.
const folder = path.join(workspace().targetFolder, "playground");
const common = ["--locked", `--target-dir=${folder}`];
const generator = [...common, "--package=sparqlint-bindgen", "--features=generator"];
// Much of the module's build uses only one core, so the generator is built meanwhile.
await Promise.all([
  cargo("build", ...common, "--package=sparqlint-wasm", `--target=${TARGET}`, "--profile=wasm"),
  cargo("build", "--quiet", ...generator),
]);
const compiled = path.join(folder, TARGET, "wasm", "sparqlint_wasm.wasm");
await cargo("run", "--quiet", ...generator, "--", compiled, GENERATED);

const bytes = fs.readFileSync(MODULE);
const compressed = gzipSync(bytes).length;
console.log(`The module has ${bytes.length} bytes, and ${compressed} with gzip.`);
if (compressed > MAX_COMPRESSED_BYTES) {
  console.error(`That is over the limit of ${MAX_COMPRESSED_BYTES}.`);
  process.exit(1);
}
