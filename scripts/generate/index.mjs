// Writes the generated sources.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { coefficientsSource } from "./coefficients.mjs";
import { deltaSeriesSource, SCALAR_SYNTAX, VECTOR_SYNTAX } from "./delta-series.mjs";

const sources = {
  "assembly/generated/coefficients.ts": coefficientsSource(),
  "assembly/generated/delta-series.ts": deltaSeriesSource(VECTOR_SYNTAX),
  "src/reference/delta-series.ts": deltaSeriesSource(SCALAR_SYNTAX),
};
for (const [path, source] of Object.entries(sources)) {
  writeFileSync(path, `// Written by \`npm run generate\`. Do not edit.\n\n${source}\n`);
}
execFileSync("npx", ["biome", "format", "--write", ...Object.keys(sources)], { stdio: "inherit" });
