// This machine's cores, but only for a job that turns out to need them.
import { type Executor, runSlice } from "../../parallel/slice.js";

/** About what starting threads costs. */
export const INLINE_MS = 100;

/** Works on this thread for `inlineMs`, and on a pool from then on. */
export function createLocalExecutor(workers: number, inlineMs: number): Executor {
  let left = inlineMs;
  let threads: Promise<Executor> | undefined;
  return {
    concurrency: workers,
    async run(slice, onProgress) {
      if (left <= 0) {
        threads ??= import("../../parallel/thread-executor.js").then((module) =>
          module.createThreadExecutor(workers),
        );
        return (await threads).run(slice, onProgress);
      }
      const start = performance.now();
      const outcome = runSlice({ ...slice, run: structuredClone(slice.run), budgetMs: left });
      left -= performance.now() - start;
      return outcome;
    },
    async close() {
      await (await threads)?.close();
    },
  };
}
