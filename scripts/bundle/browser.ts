// `lexgrad/parallel` for browsers, with workerpool and the worker's source in it. For a plain page it is one file with
// nothing to resolve. For a bundler it is built again with the core, whose code it then shares.
import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { ES_MODULES } from "./core.ts";

/** workerpool asks for these only under Node, but a user's bundler would try to find them. */
const withoutNodeModules: Plugin = {
  name: "without-node-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^(child_process|os|worker_threads)$/ }, ({ path }) => ({
      path,
      namespace: "absent",
    }));
    bundler.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "" }));
  },
};

/** Returns the options that the build with the core needs. */
export async function bundleParallelForBrowsers(): Promise<BuildOptions> {
  const common: BuildOptions = { ...ES_MODULES, platform: "browser", plugins: [withoutNodeModules] };
  const worker = await build({
    ...common,
    entryPoints: ["src/parallel/worker-script.ts"],
    format: "iife",
    minify: true,
    legalComments: "none",
    write: false,
  });
  const options = { ...common, define: { WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text) } };
  await build({ ...options, entryPoints: { "parallel.browser": "src/parallel/browser.ts" } });
  copyFileSync(createRequire(import.meta.url).resolve("workerpool/LICENSE"), "dist/workerpool.LICENSE.txt");
  return options;
}
