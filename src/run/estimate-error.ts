// `estimateError`: the job is run again more finely, and the two ends are compared.

import type { Job } from "../options/job.js";
import { LEAST_TOLERANCE, METHODS } from "../options/methods.js";
import { onGrid } from "../options/schedule.js";
import { arraysIn } from "../trees.js";
import type { Output } from "./output.js";

/** How many times tighter the second tolerance is. With a method of order 2 that takes four times the steps. */
const TIGHTER = 16;
/** The series gains digits cheaply, and its error follows the tolerance less evenly. */
const TIGHTER_SERIES = 256;

/** The second run, and how many times smaller its error should be. */
export function finerRunOf(job: Job): { finer: Job; gain: number } {
  const { schedule, control, crossing, method } = job;
  const { order } = METHODS[method];
  const dt = schedule.dt / 2;
  const finer: Job = {
    ...job,
    estimatesError: false,
    schedule: { ...schedule, dt, saveEvery: 0, sampleTimes: undefined },
  };
  // Crossings matter only if they end the member.
  if (crossing && !crossing.stop) finer.crossing = { ...crossing, after: dt * Number.POSITIVE_INFINITY };
  if (!control) {
    const { steps, rest } = onGrid(schedule.end.rest, dt);
    finer.schedule.end = { steps: 2 * schedule.end.steps + steps, rest };
    // A piece between two switches is as long with either step.
    finer.halvesPieces = true;
    return { finer, gain: order ? 2 ** order : Number.POSITIVE_INFINITY };
  }
  const gain = order ? TIGHTER : TIGHTER_SERIES;
  // At rounding error no run is finer, but one with other steps still shows how much of it there is.
  const tolerance = control.tolerance > 4 * LEAST_TOLERANCE ? control.tolerance / gain : 8 * LEAST_TOLERANCE;
  finer.control = { tolerance, maxSteps: control.maxSteps * TIGHTER };
  return { finer, gain };
}

/** Richardson's estimate: the gap between the runs lacks the finer one's own error. */
export function fillErrors({ members }: Output, finer: Output, gain: number): void {
  const error = (members.error as Float64Array).fill(0);
  const others = arraysIn(finer.members.x);
  arraysIn(members.x).forEach((x, k) => {
    for (let i = 0; i < x.length; i++) {
      const larger = Math.max(error[i], Math.abs(x[i] - others[k][i]) / (1 - 1 / gain));
      // JavaScript engines differ in the bits of the NaN that arithmetic makes.
      error[i] = Number.isNaN(larger) ? Number.NaN : larger;
    }
  });
}
