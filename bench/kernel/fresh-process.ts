import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/**
 * Runs a script of this folder in a process of its own. Its input and its output are JSON.
 * It is compiled first, since a TypeScript loader in that process would count in its time and memory.
 */
export function inFreshProcess<Output>(script: string, argument: unknown): Output {
  const source = fileURLToPath(new URL(script, import.meta.url));
  const path = fileURLToPath(new URL(`../../build/bench/${script.replace(/\.ts$/, ".js")}`, import.meta.url));
  buildSync({
    entryPoints: [source],
    outfile: path,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return JSON.parse(
    execFileSync(process.execPath, [path], { input: JSON.stringify(argument), encoding: "utf8" }),
  );
}
