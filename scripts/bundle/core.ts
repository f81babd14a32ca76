// `lexgrad` and `lexgrad/reference`, for any host. Built apart from what needs Node, so that they can load none of it.
import { readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { stageByStage } from "./order.ts";

export const ES_MODULES: BuildOptions = {
  outdir: "dist",
  bundle: true,
  format: "esm",
  target: "es2022",
  // Fields are then only assigned, and not declared as well, which is shorter.
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, verbatimModuleSyntax: true } },
};

/** For `require` before Node 20.19, and for Jest, which loads no ES module by default. */
export const COMMON_JS: BuildOptions = {
  ...ES_MODULES,
  format: "cjs",
  splitting: false,
  outExtension: { ".js": ".cjs" },
};

export async function bundleCore(forBrowsers: BuildOptions): Promise<void> {
  // For the standard library's sine in the binary.
  const notices = ["LICENSE", "NOTICE"].map((name) =>
    readFileSync(`node_modules/assemblyscript/${name}`, "utf8"),
  );
  writeFileSync("dist/assemblyscript.LICENSE.txt", notices.join("\n"));
  const core = { entryPoints: { index: "src/index.ts", reference: "src/reference/index.ts" } };
  const modules = {
    ...forBrowsers,
    entryPoints: { ...core.entryPoints, "parallel.bundler": "src/parallel/browser.ts" },
    splitting: true,
    plugins: [...(forBrowsers.plugins ?? []), stageByStage],
  };
  await Promise.all([
    build(modules),
    // For this platform esbuild also lists the exports in the form that Node can detect.
    build({ ...COMMON_JS, ...core, platform: "node" }),
  ]);
}
