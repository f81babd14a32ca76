import { describeFailure } from "./describe-failure.js";
import { calculateInKernel } from "./kernel/calculate.js";
import { Status } from "./kernel/contract.js";
import { checkCount, checkObject } from "./options/check.js";
import { pick } from "./options/copy.js";
import { checkJob } from "./options/job.js";
import type { PerMember } from "./options/per-member.js";
import { withWarnings } from "./options/problem.js";
import type { Like, LikeMomenta, Rates, Start } from "./options/shapes.js";
import type { AnyBatchOptions, BatchOptions, ForAnySystem } from "./options/types.js";
import type { Answered, Asking, BatchResult, Samples, Trajectory } from "./results.js";
import { isFailure, toResult } from "./run/output.js";
import { beginRun, continueRun } from "./run/run.js";
import { stepRecorder } from "./run/step-recorder.js";
import { arraysIn, mapLeaves } from "./trees.js";

/** `end` is the result, whose state is that of the crossing at the time `stop`. */
function endedAt(samples: Samples, end: BatchResult, stop: number, direction: number): Samples {
  const before = samples.t.findLastIndex((t) => (t - stop) * direction < 0) + 1;
  const last = arraysIn(pick({ ...end, t: Float64Array.of(stop) }, Object.keys(samples)));
  let next = 0;
  return mapLeaves(samples, (list) => {
    const values = new Float64Array(before + 1);
    values.set((list as Float64Array).subarray(0, before));
    values[before] = last[next++][0];
    return values;
  }) as Samples;
}

/**
 * Integrates one trajectory, and returns every step unless `saveEvery` or `saveAt` says otherwise.
 * With `crossing.stop`, the trajectory ends at the crossing.
 *
 * @throws Error if the member fails, with the `Status` as its `status`; TypeError or RangeError for a bad option.
 */
export function integrate<X0 extends Start = PerMember, R extends Rates = undefined, Asked = unknown>(
  options: ForAnySystem<BatchOptions, X0, R> & Asking<Asked>,
): Answered<Trajectory<Like<X0, Float64Array>, LikeMomenta<X0, R, Float64Array>>, Asked>;
export function integrate(options: AnyBatchOptions): Trajectory<unknown> {
  const { saveAt, saveEvery = 1, tolerance } = checkObject("options", options);
  const savesVariableSteps = saveAt === undefined && tolerance !== undefined;
  const job = checkJob(
    saveAt === undefined ? { ...options, saveEvery: savesVariableSteps ? undefined : saveEvery } : options,
    calculateInKernel,
  );
  if (job.members !== 1)
    throw new RangeError(`integrate takes one member; got ${job.members}. Use integrateBatch`);
  if (job.estimatesError)
    throw new TypeError("estimateError is for integrateBatch, whose result has the error");
  if (savesVariableSteps && job.skipPeriods)
    throw new TypeError("With tolerance and skipPeriods, integrate needs saveAt");

  const recorder = savesVariableSteps ? stepRecorder(job, checkCount("saveEvery", saveEvery, 1)) : undefined;
  const run = beginRun(job);
  continueRun(job, run, { onStep: recorder?.onStep });
  const result = toResult(job, run.output);
  const [status] = result.status;
  if (isFailure(status)) throw Object.assign(new Error(describeFailure(result, 0)), { status });

  const { crossings } = result;
  const samples = recorder?.samples() ?? (result.samples as Samples);
  if (!crossings) return withWarnings(samples, job);
  const points =
    status === Status.Stopped
      ? endedAt(samples, result, crossings.t.at(-1) as number, Math.sign(job.schedule.dt))
      : samples;
  return withWarnings({ ...points, crossings }, job);
}
