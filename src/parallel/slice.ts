// The unit of work that threads, the queue and the command line pass around: some members, for a limited time.
import { checkJob } from "../options/job.js";
import type { BatchOptions } from "../options/types.js";
import type { BatchResult } from "../results.js";
import { toResult } from "../run/output.js";
import { beginRun, continueRun, membersDone, type Run } from "../run/run.js";

export interface Slice {
  /** Plain data, for these members only. */
  options: BatchOptions;
  /** Where an earlier slice of the same options paused. */
  run?: Run;
  budgetMs: number;
}

export type SliceOutcome = { result: BatchResult } | { run: Run; membersDone: number };

/** Runs slices somewhere else. It leaves the caller's `slice` usable, and runs it again if its worker dies. */
export interface Executor {
  /** How many slices are worth having under way at once. */
  readonly concurrency: number;
  run(slice: Slice): Promise<SliceOutcome>;
  /** Abandons what is under way, and lets the process exit. */
  close(): Promise<void>;
}

/** However a run is cut into slices, its result has the bits of one `integrateBatch` call. */
export function runSlice({ options, run: earlier, budgetMs }: Slice): SliceOutcome {
  const job = checkJob(options);
  const run = earlier ?? beginRun(job);
  const deadline = performance.now() + budgetMs;
  if (continueRun(job, run, { shouldPause: () => performance.now() >= deadline }))
    return { result: toResult(job, run.output) };
  return { run, membersDone: membersDone(job, run) };
}
