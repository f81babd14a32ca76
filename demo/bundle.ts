import { fileURLToPath } from "node:url";
import type { BuildOptions } from "esbuild";

/** How esbuild makes the playground's static files, from the built package and the formula parser's source. */
export const bundleOptions: BuildOptions = {
  absWorkingDir: fileURLToPath(new URL(".", import.meta.url)),
  entryPoints: { index: "index.html", style: "style.css", main: "main.ts", worker: "simulation/worker.ts" },
  loader: { ".html": "copy" },
  outdir: "../build/demo",
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
};
