// The pool of threads under Node.
import { fileURLToPath } from "node:url";
import workerpool from "workerpool";
import { createPoolExecutor } from "./pool-executor.js";
import type { Executor } from "./slice.js";

/** Threads start as slices need them. */
export function createThreadExecutor(workers: number): Executor {
  const pool = workerpool.pool(fileURLToPath(new URL("./parallel-worker.js", import.meta.url)), {
    maxWorkers: workers,
    workerType: "thread",
    // A busy thread cannot hear a request to leave, and has nothing to save.
    workerTerminateTimeout: 1,
    // Inherited flags such as --input-type would stop the worker's script from loading.
    workerThreadOpts: { execArgv: [] },
  });
  return createPoolExecutor(
    pool,
    "If memory is short, lower workers or save fewer samples. A bundle for Node must leave lexgrad external",
  );
}
