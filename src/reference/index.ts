// `integrateBatch` in plain TypeScript, one member and one step at a time. Read schemes.ts beside the paper, and then
// general/schemes.ts and general/series-method.ts for any mechanical system.
import { checkJob, type Job } from "../options/job.js";
import { type ScalarProblem, withWarnings } from "../options/problem.js";
import type { AnyRates, Rates, Start } from "../options/shapes.js";
import type { BatchOptions, ForAnySystem } from "../options/types.js";
import type { Answered, Asking, BatchResult, BatchResultFor, BatchResultWith } from "../results.js";
import { createOutput, toResult } from "../run/output.js";
import { interpretCalculation } from "./calculate.js";
import { runGeneral } from "./general/run.js";
import { runScalar } from "./scalar.js";

/** The options of the kernel's `integrateBatch` that the reference takes. */
export type ReferenceOptions = Omit<BatchOptions, "crossing" | "skipPeriods" | "estimateError">;

type Options<X0 extends Start, R extends Rates> = ForAnySystem<ReferenceOptions, X0, R>;

/** A wall that is a function's break is taken, since a member may never meet it, or H may not jump there. */
function hasSpelledWalls({ system }: Job): boolean {
  if (!system?.outline.hasWalls) return false;
  return system.freshSystem().switches.some(({ isWall, isBreak }) => isWall && !isBreak);
}

/** The same job as `integrateBatch` of `lexgrad`, with no WebAssembly, and with its samples. */
export function integrateBatch<X0 extends Start, R extends Rates = undefined, Asked = unknown>(
  options: Options<X0, R> & Asking<Asked> & ({ saveEvery: number } | { saveAt: ArrayLike<number> }),
): Answered<BatchResultWith<X0, R, "samples">, Asked>;
/** The same job as `integrateBatch` of `lexgrad`, with no WebAssembly. The result has the shape of `x0`. */
export function integrateBatch<X0 extends Start, R extends Rates = undefined, Asked = unknown>(
  options: Options<X0, R> & Asking<Asked>,
): Answered<BatchResultFor<X0, R>, Asked>;
/**
 * The same job as `integrateBatch` of `lexgrad`, for every method and system, with no WebAssembly.
 * Only the series takes `tolerance`. The state is plain float64, so rounding errors grow somewhat faster.
 *
 * @throws TypeError or RangeError for a bad option, before any work.
 */
export function integrateBatch(options: ReferenceOptions): BatchResult;
export function integrateBatch(options: Options<Start, AnyRates>): BatchResult<unknown> {
  const job = checkJob(options, interpretCalculation);
  const unsupported =
    (job.control && job.method !== "series" && 'tolerance with any method but "series"') ||
    (job.crossing && "crossing") ||
    (job.skipPeriods && "skipPeriods") ||
    (job.estimatesError && "estimateError") ||
    (hasSpelledWalls(job) && "sign or heaviside in a potential or hamiltonian, or the jump of atan2");
  if (unsupported)
    throw new TypeError(
      `lexgrad/reference does not take ${unsupported}; import integrateBatch from "lexgrad"`,
    );
  const output = createOutput(job);
  if (job.system) runGeneral(job, job.system, output);
  else runScalar(job as Job & ScalarProblem, output);
  return withWarnings(toResult(job, output), job);
}
