// Runs a whole job on an executor: cuts it into shares, keeps the workers fed, and reports progress.

import { withWarnings } from "../options/problem.js";
import type { BatchResult } from "../results.js";
import { unlessAborted } from "./abort.js";
import { Merger } from "./merge.js";
import type { RemoteJob } from "./options.js";
import { runToEnd } from "./run-to-end.js";
import { optionsFor, type Share, sharesOf } from "./shares.js";
import type { Executor } from "./slice.js";

const REPORT_INTERVAL_MS = 100;

/** The largest number below 1. */
const NEARLY_DONE = 1 - Number.EPSILON / 2;

async function runShares(
  { job, options, signal, onProgress }: RemoteJob,
  executor: Executor,
): Promise<BatchResult> {
  const merger = new Merger(job);
  const shares = sharesOf(job, () => executor.concurrency);
  const underWay = new Map<Share, number>();
  let finished = 0;
  let fraction = 0;
  let timer: ReturnType<typeof setInterval> | undefined;
  let isOver = false;

  function report(): void {
    const membersDone = [...underWay.values()].reduce((sum, done) => sum + done, finished);
    const latest = Math.min(membersDone / job.members, NEARLY_DONE);
    if (!(latest > fraction)) return;
    fraction = latest;
    onProgress?.(fraction);
  }

  async function runShare(share: Share): Promise<void> {
    underWay.set(share, 0);
    const part = await runToEnd(executor, optionsFor(options, share), {
      onProgress: (membersDone) => underWay.set(share, membersDone),
    });
    merger.add(share, part);
    underWay.delete(share);
    finished += share.count;
  }

  const work = new Promise<void>((resolve, reject) => {
    function feed(): void {
      while (!isOver && underWay.size < executor.concurrency) {
        const { value: share } = shares.next();
        if (!share) break;
        runShare(share).then(feed, reject);
      }
      if (finished === job.members) resolve();
    }
    // Feeding on the timer too puts workers that have just joined a queue to use.
    timer = setInterval(() => {
      try {
        report();
        feed();
      } catch (error) {
        reject(error);
      }
    }, REPORT_INTERVAL_MS);
    feed();
  });

  try {
    await unlessAborted(work, signal);
    return merger.result();
  } finally {
    isOver = true;
    clearInterval(timer);
  }
}

/** Opens an executor only if there is work for it, and closes it whatever happens. */
export async function distribute(
  remote: RemoteJob,
  open: () => Executor | Promise<Executor>,
): Promise<BatchResult> {
  remote.signal?.throwIfAborted();
  const executor = remote.job.members > 0 ? await open() : undefined;
  let result: BatchResult;
  try {
    result = executor ? await runShares(remote, executor) : new Merger(remote.job).result();
  } finally {
    await executor?.close();
  }
  remote.onProgress?.(1);
  return withWarnings(result, remote.job);
}
