// The entries that need Node. Their dependencies stay outside, for npm to install.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { COMMON_JS, ES_MODULES } from "./core.ts";

interface Manifest {
  version: string;
  bin: { lexgrad: string };
  dependencies: Record<string, string>;
  peerDependencies: Record<string, string>;
}

export async function bundleForNode(): Promise<void> {
  const { version, bin, dependencies, peerDependencies }: Manifest = JSON.parse(
    readFileSync("package.json", "utf8"),
  );
  const libraries = { parallel: "src/parallel/index.ts", queue: "src/queue/index.ts" };
  const common: BuildOptions = {
    platform: "node",
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    define: { PACKAGE_VERSION: JSON.stringify(version) },
  };
  await build({
    ...ES_MODULES,
    ...common,
    entryPoints: { ...libraries, "parallel-worker": "src/parallel/worker-script.ts", cli: "src/cli/main.ts" },
    splitting: true,
    // Beside parallel-worker.js, which the pool finds by a relative URL.
    chunkNames: "node-[hash]",
  });
  await build({
    ...COMMON_JS,
    ...common,
    entryPoints: libraries,
    define: { ...common.define, "import.meta.url": "MODULE_URL" },
    banner: { js: '"use strict";\nconst MODULE_URL = require("node:url").pathToFileURL(__filename);' },
    // Jest has no import() by default.
    supported: { "dynamic-import": false },
  });
  const command = readFileSync(bin.lexgrad, "utf8");
  if (!command.startsWith("#!")) writeFileSync(bin.lexgrad, `#!/usr/bin/env node\n${command}`);
  chmodSync(bin.lexgrad, 0o755);
}
