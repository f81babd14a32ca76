// `lexgrad` and `lexgrad/reference`, for any host. Built apart from the rest, so that they can load none of it.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

export const ES_MODULES = { outdir: "dist", bundle: true, format: "esm", target: "es2022" };

export function bundleCore() {
  // The loader, and the standard library's sine in the binary.
  const notices = ["LICENSE", "NOTICE"].map((name) =>
    readFileSync(`node_modules/assemblyscript/${name}`, "utf8"),
  );
  writeFileSync("dist/assemblyscript.LICENSE.txt", notices.join("\n"));
  return build({
    ...ES_MODULES,
    entryPoints: { index: "src/index.ts", reference: "src/reference/index.ts" },
    splitting: true,
    platform: "neutral",
  });
}
