// Writes the generated sources.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { coefficientsSource } from "./coefficients.ts";
import { entriesSource } from "./entries.ts";
import { SCALAR_SYNTAX, seriesSource, stencils, VECTOR_SYNTAX } from "./taylor-terms.ts";

const plainStencils = stencils().map(
  ([name, about, rows]) => `/** ${about} */\nexport const ${name}: number[][] = ${JSON.stringify(rows)};`,
);

const sources = {
  "assembly/generated/coefficients.ts": coefficientsSource(),
  "assembly/generated/entries.ts": entriesSource(),
  "assembly/generated/series.ts": seriesSource(VECTOR_SYNTAX, true),
  "src/reference/series.ts": [seriesSource(SCALAR_SYNTAX, false), ...plainStencils].join("\n\n"),
};
for (const [path, source] of Object.entries(sources)) {
  writeFileSync(path, `// Written by \`npm run generate\`. Do not edit.\n\n${source}\n`);
}
execFileSync("npx", ["biome", "format", "--write", ...Object.keys(sources)], { stdio: "inherit" });
