// Builds dist/: the kernel, the JavaScript entries with the kernel embedded, and type declarations.
// `npm run build` compiles this script and runs it in plain Node, since tsx takes seconds to scan Binaryen's 13 MB.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { makeAscii } from "./bundle/ascii.ts";
import { bundleParallelForBrowsers } from "./bundle/browser.ts";
import { bundleCore } from "./bundle/core.ts";
import { bundleForNode } from "./bundle/node.ts";
import { bundleTypes, emitDeclarations } from "./bundle/types.ts";
import { compileKernel } from "./kernel/compile.ts";
import { compileUnpacker, packBytes } from "./kernel/pack.ts";

rmSync("dist", { recursive: true, force: true });

mkdirSync("dist");

// The two slowest steps run side by side. No public type depends on the embedded kernel.
const [, code] = await Promise.all([
  emitDeclarations(),
  compileKernel({ names: process.argv.includes("--names") }),
]);

// A custom section named after the code's hash lets `init` refuse the binary of another release.
const stamp = `lexgrad-${createHash("sha256").update(code).digest("hex").slice(0, 16)}`;
const binary = Buffer.concat([code, Buffer.from([0, stamp.length + 1, stamp.length]), Buffer.from(stamp)]);
writeFileSync("dist/lexgrad.wasm", binary);

// A paused run and a formula's bits depend on the wrapper too, so the build is named after both.
const sources = readdirSync("src", { recursive: true, encoding: "utf8" }).filter((name) =>
  /(?<!embedded-binary)\.ts$/.test(name),
);
const build = createHash("sha256").update(code);
for (const name of sources.sort()) build.update(readFileSync(`src/${name}`, "utf8").replaceAll("\r", ""));

const text = await packBytes(binary);
const unpacker = await compileUnpacker();

// Embedded, because bundlers mishandle `new URL("x.wasm", import.meta.url)` inside a dependency.
writeFileSync(
  "src/kernel/embedded-binary.ts",
  `// Written by scripts/build.ts.
export const KERNEL_STAMP: string = "${stamp}";
export const BUILD_STAMP: string = "lexgrad-${build.digest("hex").slice(0, 16)}";
export const KERNEL_LENGTH: number = ${binary.length};
export const KERNEL_TEXT: string = ${JSON.stringify(text)};
export const UNPACKER: number[] = ${JSON.stringify([...unpacker])};
`,
);

await Promise.all([bundleParallelForBrowsers().then(bundleCore), bundleForNode(), bundleTypes()]);

makeAscii("dist");
