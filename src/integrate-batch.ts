import { checkJob } from "./options/job.js";
import type { BatchOptions } from "./options/types.js";
import type { BatchResult } from "./results.js";
import { toResult } from "./run/output.js";
import { beginRun, continueRun } from "./run/run.js";

/**
 * Integrates an ensemble of independent systems H = p²/2m + V(x).
 * A member that cannot be integrated gets a `status` and leaves the others untouched.
 *
 * @throws TypeError or RangeError for a bad option, before any work.
 * @example
 * const { x, p } = integrateBatch({ potential: pendulum(), x0: 0, p0: [0.5, 1.5], dt: 0.02, tEnd: 100 });
 */
export function integrateBatch(options: BatchOptions): BatchResult {
  const job = checkJob(options);
  const run = beginRun(job);
  continueRun(job, run);
  return toResult(job, run.output);
}
