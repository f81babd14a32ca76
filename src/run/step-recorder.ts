// The points of one member's variable steps, for `integrate`.

import type { Job } from "../options/job.js";
import { valueFor } from "../options/per-member.js";
import type { Samples } from "../results.js";
import { emptyTable, toTable } from "./output.js";
import { roughly, WHY_SO_MANY } from "./pace.js";
import { placesOfSamples, withReadouts } from "./readouts.js";
import { append, MAX_VALUES, type Records } from "./records.js";
import type { RunHooks } from "./run.js";

const POINT = ["t", "x", "p"];

/** The pace is judged from this many values on, 128 MiB, so that a busy start does not count for the whole. */
const TRIAL_VALUES = 2 ** 24;
/** At an even pace, half of the points take half of the time. Less than this share means that the steps are growing. */
const STEADY_SHARE = 0.4;
/** A forecast is trusted only if it passes the limit by this factor. */
const MARGIN = 4;

/** Refuses a trajectory that is set to pass the limit, before it has filled the memory. */
function checkPace({ count, width, values }: Records, { schedule }: Job, every: number): void {
  const [halfway, latest] = [count >> 1, count - 1].map((k) => values[k * width] - schedule.t0);
  const expected = (count * schedule.span) / latest;
  const most = Math.floor(MAX_VALUES / width);
  if (!(halfway / latest > STEADY_SHARE && expected > MARGIN * most)) return;
  const sparser = 10 ** Math.ceil(Math.log10((every * expected) / count));
  throw new RangeError(
    `At its pace up to t = ${roughly(schedule.t0 + latest)}, the trajectory would have about ${roughly(expected)} points, and the limit for this system is ${most}. ` +
      `Give saveAt or saveEvery: ${roughly(sparser)}, or shorten the run. ${WHY_SO_MANY}`,
  );
}

/** Keeps the first state, every k-th point of the variable steps, and the last. */
export function stepRecorder(
  job: Job,
  every: number,
): Required<Pick<RunHooks, "onStep">> & { samples(): Samples } {
  const { t0, tEnd, span } = job.schedule;
  const records = emptyTable(job.layout, POINT);
  const point = new Float64Array(records.width);
  let count = 0;
  // A crossing may stop the member at any time.
  let nextCheck = job.crossing?.stop ? Number.POSITIVE_INFINITY : Math.ceil(TRIAL_VALUES / records.width);
  append(records, [t0, ...[...job.inputs.x0, ...job.inputs.p0].map((values) => valueFor(values, 0))]);
  return {
    onStep(elapsed, readState): void {
      if (span === 0 || (++count % every !== 0 && elapsed !== span)) return;
      if (records.count === nextCheck) {
        checkPace(records, job, every);
        nextCheck *= 2;
      }
      point[0] = elapsed === span ? tEnd : t0 + elapsed;
      readState(point, 1);
      append(records, point);
    },
    samples(): Samples {
      const samples = toTable<Samples>(job.layout, POINT, records);
      return withReadouts(job, samples, placesOfSamples(samples.t, 1));
    },
  };
}
