import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { STATIC_END } from "../../src/kernel/contract.ts";
import { hoistConstants } from "./hoist-constants.ts";
import { InlineVectors } from "./inline-vectors.ts";

/** assembly/ → the binary. With `names`, it keeps the function names that a profiler shows. */
export async function compileKernel({ names }: { names: boolean }): Promise<Buffer> {
  let text = "";
  const flags = [
    "--config",
    "asconfig.json",
    "--lowMemoryLimit",
    `${STATIC_END}`,
    "--textFile",
    "kernel.wat",
  ];
  const { error } = await asc.main(flags, {
    stderr: process.stderr,
    transforms: [new InlineVectors()],
    writeFile(_, contents) {
      text = String(contents);
    },
  });
  if (error) throw error;
  const module = binaryen.parseText(hoistConstants(text));
  module.setFeatures(binaryen.Features.All);
  if (!module.validate()) throw new Error("The kernel is not valid after hoisting its constants");
  // The commonest locals get the smallest numbers, which packs better.
  module.runPasses(["reorder-locals"]);
  binaryen.setDebugInfo(names);
  module.setFeatures(
    binaryen.Features.SIMD128 | binaryen.Features.BulkMemory | binaryen.Features.MutableGlobals,
  );
  return Buffer.from(module.emitBinary());
}
