// The entries that need Node. Their dependencies stay outside, for npm to install.
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { ES_MODULES } from "./core.mjs";

export async function bundleForNode() {
  const { version, bin, dependencies, peerDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  await build({
    ...ES_MODULES,
    entryPoints: {
      parallel: "src/parallel/index.ts",
      "parallel-worker": "src/parallel/worker-script.ts",
      queue: "src/queue/index.ts",
      cli: "src/cli/main.ts",
    },
    splitting: true,
    // Beside parallel-worker.js, which the pool finds by a relative URL.
    chunkNames: "node-[hash]",
    platform: "node",
    external: Object.keys({ ...dependencies, ...peerDependencies }),
    define: { PACKAGE_VERSION: JSON.stringify(version) },
  });
  const command = readFileSync(bin.lexgrad, "utf8");
  if (!command.startsWith("#!")) writeFileSync(bin.lexgrad, `#!/usr/bin/env node\n${command}`);
  chmodSync(bin.lexgrad, 0o755);
}
