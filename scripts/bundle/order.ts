// The order of the compiler's modules in dist/, which a user's bundler keeps. gzip looks back only 32 kB, so like code
// should lie together, and not where it happens to be imported first. A module still comes after all that it imports.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Plugin } from "esbuild";

/** The entry has all of the compiler, so importing these adds no code. A folder that is not listed keeps its place. */
const STAGES = [
  "text",
  "expression",
  "system",
  "calculations",
  "roll",
  "arithmetic",
  "lower",
  "wasm",
  "plugins",
];

function modulesOf(stage: string): string[] {
  const folder = resolve("src/formula", stage);
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return names
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => resolve(folder, name));
}

export const stageByStage: Plugin = {
  name: "stage-by-stage",
  setup(bundler) {
    const imports = STAGES.flatMap(modulesOf).map((path) => `import ${JSON.stringify(path)};`);
    bundler.onLoad({ filter: /src[\\/]index\.ts$/ }, ({ path }) => ({
      contents: imports.join("") + readFileSync(path, "utf8"),
      loader: "ts",
    }));
  },
};
