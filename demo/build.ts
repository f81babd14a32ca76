// Writes the playground as static files, to build/demo or to the folder given.
import { resolve } from "node:path";
import { build } from "esbuild";
import { bundleOptions } from "./bundle.ts";

const [folder] = process.argv.slice(2);
await build({ ...bundleOptions, ...(folder && { outdir: resolve(folder) }), logLevel: "info" });
