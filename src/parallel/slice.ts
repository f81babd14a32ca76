// The unit of work that threads, the queue and the command line pass around: some members, for a limited time.
import { calculateInKernel } from "../kernel/calculate.js";
import { checkJob } from "../options/job.js";
import type { BatchOptions } from "../options/types.js";
import type { BatchResult } from "../results.js";
import { toResult } from "../run/output.js";
import { beginRun, continueRun, membersDone, type Run } from "../run/run.js";
import { BYTES_PER_BUDGET, bytesOf } from "./sizes.js";

export interface Slice {
  /** Plain data, for these members only. */
  options: BatchOptions;
  /** Where an earlier slice of the same options paused. */
  run?: Run;
  /** When to pause. A run with a large output gets longer, because each pause copies it. */
  budgetMs: number;
}

/** Told the work done so far, in members, counting fractions of those under way. */
export type SliceProgress = (membersDone: number) => void;

export type SliceOutcome = { result: BatchResult } | { run: Run; membersDone: number };

/** Runs slices somewhere else. It leaves the caller's `slice` usable, and runs it again if its worker dies. */
export interface Executor {
  /** How many slices are worth having under way at once. It changes as a queue's workers come and go. */
  readonly concurrency: number;
  run(slice: Slice, onProgress?: SliceProgress): Promise<SliceOutcome>;
  /** Abandons what is under way, and lets the process exit. */
  close(): Promise<void>;
}

const PROGRESS_INTERVAL_MS = 200;

/** However a run is cut into slices, its result has the bits of one `integrateBatch` call. */
export function runSlice(
  { options, run: earlier, budgetMs }: Slice,
  onProgress?: SliceProgress,
): SliceOutcome {
  const job = checkJob(options, calculateInKernel);
  const run = earlier ?? beginRun(job);
  const start = performance.now();
  for (;;) {
    const stretchEnd = performance.now() + Math.min(budgetMs, PROGRESS_INTERVAL_MS);
    if (continueRun(job, run, { shouldPause: () => performance.now() >= stretchEnd }))
      return { result: toResult(job, run.output) };
    if (performance.now() - start >= budgetMs * (1 + bytesOf(run) / BYTES_PER_BUDGET))
      return { run, membersDone: membersDone(job, run) };
    onProgress?.(membersDone(job, run));
  }
}
