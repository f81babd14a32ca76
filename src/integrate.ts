import { describeFailure } from "./describe-failure.js";
import { Status } from "./kernel/contract.js";
import { checkCount, checkObject } from "./options/check.js";
import { checkJob, type Job } from "./options/job.js";
import { valueFor } from "./options/system.js";
import type { BatchOptions } from "./options/types.js";
import type { Crossings, Samples, Trajectory } from "./results.js";
import { isFailure, toResult } from "./run/output.js";
import { append, emptyRecords, field } from "./run/records.js";
import { beginRun, continueRun } from "./run/run.js";

/** Keeps the first state, every k-th variable step, and the last. */
function stepRecorder(
  job: Job,
  every: number,
): { onStep(elapsed: number, x: number, p: number): void; samples(): Samples } {
  const { t0, tEnd, span } = job.schedule;
  const records = emptyRecords(3);
  let count = 0;
  append(records, t0, valueFor(job.x0, 0), valueFor(job.p0, 0));
  return {
    onStep(elapsed, x, p): void {
      if (span !== 0 && (++count % every === 0 || elapsed === span))
        append(records, elapsed === span ? tEnd : t0 + elapsed, x, p);
    },
    samples: () => ({ t: field(records, 0), x: field(records, 1), p: field(records, 2) }),
  };
}

function endedAt(samples: Samples, stop: Crossings, direction: number): Samples {
  const before = samples.t.findLastIndex((t) => (t - stop.t[0]) * direction < 0) + 1;
  const ended = (name: keyof Samples): Float64Array => {
    const values = new Float64Array(before + 1);
    values.set(samples[name].subarray(0, before));
    values[before] = stop[name][0];
    return values;
  };
  return { t: ended("t"), x: ended("x"), p: ended("p") };
}

/**
 * Integrates one trajectory, and returns every step unless `saveEvery` or `saveAt` says otherwise.
 * With `crossing.stop`, the trajectory ends at the crossing.
 *
 * @throws Error if the member fails, with the `Status` as its `status`; TypeError or RangeError for a bad option.
 */
export function integrate(options: BatchOptions): Trajectory {
  const { saveAt, saveEvery = 1, tolerance } = checkObject("options", options);
  const savesVariableSteps = saveAt === undefined && tolerance !== undefined;
  const job = checkJob(
    saveAt === undefined ? { ...options, saveEvery: savesVariableSteps ? undefined : saveEvery } : options,
  );
  if (job.members !== 1)
    throw new RangeError(`integrate takes one member; got ${job.members}. Use integrateBatch`);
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
  if (!crossings) return samples;
  return {
    ...(status === Status.Stopped ? endedAt(samples, crossings, Math.sign(job.schedule.dt)) : samples),
    crossings,
  };
}
