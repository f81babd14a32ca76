// `lexgrad` and `lexgrad/reference`, for any host. Built apart from the rest, so that they can load none of it.
import { build } from "esbuild";

export const ES_MODULES = { outdir: "dist", bundle: true, format: "esm", target: "es2022" };

export function bundleCore() {
  return build({
    ...ES_MODULES,
    entryPoints: { index: "src/index.ts", reference: "src/reference/index.ts" },
    splitting: true,
    platform: "neutral",
  });
}
