import { calculateInKernel } from "./kernel/calculate.js";
import { checkJob } from "./options/job.js";
import { withWarnings } from "./options/problem.js";
import type { Rates, Start } from "./options/shapes.js";
import type { AnyBatchOptions, BatchOptions, Crossing, ForAnySystem } from "./options/types.js";
import type { Answered, Asking, BatchResult, BatchResultFor, BatchResultWith } from "./results.js";
import { toResult } from "./run/output.js";
import { beginRun, continueRun } from "./run/run.js";

type Saving = { saveEvery: number } | { saveAt: ArrayLike<number> };
type Watching = { crossing: Crossing };
type Options<X0 extends Start, R extends Rates> = ForAnySystem<BatchOptions, X0, R>;

/** Integrates an ensemble of independent systems, and returns its samples and crossings too. */
export function integrateBatch<X0 extends Start, R extends Rates = undefined, Asked = unknown>(
  options: Options<X0, R> & Asking<Asked> & Saving & Watching,
): Answered<BatchResultWith<X0, R, "samples" | "crossings">, Asked>;
/** Integrates an ensemble of independent systems, and returns its samples too. */
export function integrateBatch<X0 extends Start, R extends Rates = undefined, Asked = unknown>(
  options: Options<X0, R> & Asking<Asked> & Saving,
): Answered<BatchResultWith<X0, R, "samples">, Asked>;
/** Integrates an ensemble of independent systems, and returns its crossings too. */
export function integrateBatch<X0 extends Start, R extends Rates = undefined, Asked = unknown>(
  options: Options<X0, R> & Asking<Asked> & Watching,
): Answered<BatchResultWith<X0, R, "crossings">, Asked>;
/** Integrates an ensemble of independent systems with any coordinates, forces, rates and time. The result has the shape of `x0`. */
export function integrateBatch<X0 extends Start, R extends Rates = undefined, Asked = unknown>(
  options: Options<X0, R> & Asking<Asked>,
): Answered<BatchResultFor<X0, R>, Asked>;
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
  const job = checkJob(options, calculateInKernel);
  const run = beginRun(job);
  continueRun(job, run);
  return withWarnings(toResult(job, run.output), job);
}
