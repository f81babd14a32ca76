// `lexgrad/parallel` in browsers. Workers start from a Blob, so no bundler needs to know of them.
/*! Includes workerpool, (c) Jos de Jong, under the Apache License 2.0: see workerpool.LICENSE.txt. */
import workerpool from "workerpool";
import type { BatchResult } from "../results.js";
import { distribute } from "./distribute.js";
import { checkRemoteJob, checkWorkers, type ParallelOptions } from "./options.js";
import { createPoolExecutor } from "./pool-executor.js";
import type { Executor } from "./slice.js";

let scriptUrl: string | undefined;

async function createWebExecutor(workers: number): Promise<Executor> {
  // It holds a second copy of the library, which a bundler can so keep out of the page's first chunk.
  const { workerSource } = await import("./worker-source.js");
  scriptUrl ??= URL.createObjectURL(new Blob([workerSource], { type: "text/javascript" }));
  return createPoolExecutor(
    workerpool.pool(scriptUrl, { maxWorkers: workers, workerType: "web" }),
    `If this page has a Content Security Policy, add "worker-src blob:" to it, or use integrateBatch from "lexgrad", which needs no worker`,
  );
}

export async function integrateParallel(options: ParallelOptions): Promise<BatchResult> {
  const remote = checkRemoteJob(options, ["workers"]);
  const workers = checkWorkers(options.workers, navigator.hardwareConcurrency || 1);
  return distribute(remote, () => createWebExecutor(workers));
}
