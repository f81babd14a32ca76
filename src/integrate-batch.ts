import { checkJob } from "./options/job.js";
import { withWarnings } from "./options/problem.js";
import type { AnyBatchOptions, BatchOptions, Crossing, ForAnySystem, Like, Start } from "./options/types.js";
import type { BatchResult } from "./results.js";
import { toResult } from "./run/output.js";
import { beginRun, continueRun } from "./run/run.js";

type Saving = { saveEvery: number } | { saveAt: ArrayLike<number> };
type Watching = { crossing: Crossing };
type Options<X0 extends Start> = ForAnySystem<BatchOptions, X0>;
type ResultOf<X0 extends Start> = BatchResult<Like<X0, Float64Array>>;
type ResultWith<X0 extends Start, Field extends keyof BatchResult> = ResultOf<X0> &
  Required<Pick<ResultOf<X0>, Field>>;

/** Integrates an ensemble of independent systems, and returns its samples and crossings too. */
export function integrateBatch<X0 extends Start>(
  options: Options<X0> & Saving & Watching,
): ResultWith<X0, "samples" | "crossings">;
/** Integrates an ensemble of independent systems, and returns its samples too. */
export function integrateBatch<X0 extends Start>(options: Options<X0> & Saving): ResultWith<X0, "samples">;
/** Integrates an ensemble of independent systems, and returns its crossings too. */
export function integrateBatch<X0 extends Start>(
  options: Options<X0> & Watching,
): ResultWith<X0, "crossings">;
/** Integrates an ensemble of independent systems with any coordinates, forces and time. The result has the shape of `x0`. */
export function integrateBatch<X0 extends Start>(options: Options<X0>): ResultOf<X0>;
/**
 * Integrates an ensemble of independent systems H = p²/2m + V(x).
 * A member that cannot be integrated gets a `status` and leaves the others untouched.
 *
 * @throws TypeError or RangeError for a bad option, before any work.
 * @example
 * const { x, p } = integrateBatch({ potential: pendulum(), x0: 0, p0: [0.5, 1.5], dt: 0.02, tEnd: 100 });
 */
export function integrateBatch(options: BatchOptions): BatchResult;
export function integrateBatch(options: AnyBatchOptions): BatchResult<unknown> {
  const job = checkJob(options);
  const run = beginRun(job);
  continueRun(job, run);
  return withWarnings(toResult(job, run.output), job);
}
