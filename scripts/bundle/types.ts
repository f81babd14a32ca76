// The declarations of the public interface alone. Those of the internals would need the DOM library.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type LoggingFunction, type RollupLog, rollup } from "rollup";
import { dts } from "rollup-plugin-dts";

const EMITTED = "build/types";

const ENTRIES = {
  index: `${EMITTED}/index.d.ts`,
  reference: `${EMITTED}/reference/index.d.ts`,
  parallel: `${EMITTED}/parallel/index.d.ts`,
  queue: `${EMITTED}/queue/index.d.ts`,
};

function onwarn(warning: RollupLog, print: LoggingFunction): void {
  // Base interfaces that two entries share are kept private on purpose.
  if (!warning.message.includes("private shared type exports")) print(warning);
}

/** Runs in a process of its own. It checks nothing, which would take most of its time: `npm run typecheck` does that. */
export async function emitDeclarations(): Promise<void> {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const compiler = spawn(process.execPath, [tsc, "--emitDeclarationOnly", "--noCheck"], { stdio: "inherit" });
  const [status] = await once(compiler, "exit");
  if (status !== 0) throw new Error(`tsc ended with status ${status}`);
}

/** From what `emitDeclarations` wrote. */
export async function bundleTypes(): Promise<void> {
  const bundle = await rollup({
    input: ENTRIES,
    plugins: [dts()],
    treeshake: { moduleSideEffects: false },
    onwarn,
  });
  await bundle.write({ dir: "dist", entryFileNames: "[name].d.cts", chunkFileNames: "types-[hash].d.cts" });
  rmSync(EMITTED, { recursive: true });
  // An ES module may import CommonJS but not the reverse, so this way round both share one set of types.
  for (const name of Object.keys(ENTRIES))
    writeFileSync(`dist/${name}.d.ts`, `export * from "./${name}.cjs";\n`);
}
