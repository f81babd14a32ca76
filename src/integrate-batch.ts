import { checkJob } from "./options/job.js";
import type { BatchOptions, Crossing } from "./options/types.js";
import type { BatchResult } from "./results.js";
import { toResult } from "./run/output.js";
import { beginRun, continueRun } from "./run/run.js";

type Saving = { saveEvery: number } | { saveAt: ArrayLike<number> };
type Watching = { crossing: Crossing };
type ResultWith<Field extends keyof BatchResult> = BatchResult & Required<Pick<BatchResult, Field>>;

/** Integrates an ensemble of independent systems H = p²/2m + V(x), and returns its samples and crossings too. */
export function integrateBatch(
  options: BatchOptions & Saving & Watching,
): ResultWith<"samples" | "crossings">;
/** Integrates an ensemble of independent systems H = p²/2m + V(x), and returns its samples too. */
export function integrateBatch(options: BatchOptions & Saving): ResultWith<"samples">;
/** Integrates an ensemble of independent systems H = p²/2m + V(x), and returns its crossings too. */
export function integrateBatch(options: BatchOptions & Watching): ResultWith<"crossings">;
/**
 * Integrates an ensemble of independent systems H = p²/2m + V(x).
 * A member that cannot be integrated gets a `status` and leaves the others untouched.
 *
 * @throws TypeError or RangeError for a bad option, before any work.
 * @example
 * const { x, p } = integrateBatch({ potential: pendulum(), x0: 0, p0: [0.5, 1.5], dt: 0.02, tEnd: 100 });
 */
export function integrateBatch(options: BatchOptions): BatchResult;
export function integrateBatch(options: BatchOptions): BatchResult {
  const job = checkJob(options);
  const run = beginRun(job);
  continueRun(job, run);
  return toResult(job, run.output);
}
