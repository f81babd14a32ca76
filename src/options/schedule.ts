// Checks the options about time, and lays out the steps and the samples.
import { checkCount, checkFinite, checkNumbers, checkStep, type Given, mismatch } from "./check.js";

/** Values in `samples.x`: 2 GiB, and as much again for `samples.p`. */
export const MAX_SAMPLE_VALUES: number = 2 ** 28;

/** A time as whole steps and what is left. */
export interface GridPoint {
  steps: number;
  rest: number;
}

export interface Schedule {
  t0: number;
  tEnd: number;
  span: number;
  /** Signed. With variable steps, the largest one. */
  dt: number;
  end: GridPoint;
  /** 0 unless the samples are every k-th step. */
  saveEvery: number;
  sampleTimes?: Float64Array;
}

/** How far rounding can have moved t − t0. */
function slack(t0: number, t: number): number {
  return Number.EPSILON * (Math.abs(t0) + Math.abs(t) + 2 * Math.abs(t - t0));
}

/** A span counts as a whole number of steps if it is within `tolerance` of one, and within a millionth of a step. */
export function onGrid(span: number, dt: number, tolerance = 0): GridPoint {
  const nearest = Math.abs(Math.round(span / dt));
  if (nearest > 0 && Math.abs(span - nearest * dt) <= Math.min(tolerance, Math.abs(dt) * 1e-6))
    return { steps: nearest, rest: 0 };
  const steps = Math.floor(Math.abs(span / dt));
  return { steps, rest: span - steps * dt };
}

export function locateSample(
  { t0, tEnd, dt, end, saveEvery, sampleTimes }: Schedule,
  index: number,
): GridPoint {
  const times = sampleTimes as Float64Array;
  if (saveEvery > 0) return index === times.length - 1 ? end : { steps: index * saveEvery, rest: 0 };
  if ((times[index] - tEnd) * Math.sign(dt) >= 0) return end;
  if ((times[index] - t0) * Math.sign(dt) <= 0) return { steps: 0, rest: 0 };
  const point = onGrid(times[index] - t0, dt, slack(t0, times[index]));
  return point.steps > end.steps ? end : point;
}

/** When a sample is due, on a member's own clock. NaN after the last. */
export function elapsedAtSample(schedule: Schedule, index: number, isVariable: boolean): number {
  const { t0, span, dt, sampleTimes = [] } = schedule;
  if (index >= sampleTimes.length) return Number.NaN;
  if (isVariable) return Math.min(Math.max(sampleTimes[index] - t0, Math.min(0, span)), Math.max(0, span));
  const { steps, rest } = locateSample(schedule, index);
  return steps * dt + rest;
}

function checkOutputSize(samples: number, width: number): void {
  if (samples * Math.max(width, 1) <= MAX_SAMPLE_VALUES) return;
  throw new RangeError(
    `The samples must hold at most ${MAX_SAMPLE_VALUES} values; got ${samples} samples of ${width} values each. ` +
      "Raise saveEvery, shorten saveAt, or run fewer members at a time",
  );
}

function timesEvery({ t0, tEnd, dt, end, saveEvery }: Schedule, width: number): Float64Array {
  const count = Math.ceil((end.steps + (end.rest === 0 ? 0 : 1)) / saveEvery) + 1;
  checkOutputSize(count, width);
  const times = new Float64Array(count);
  for (let k = 0; k < count; k++) times[k] = t0 + k * saveEvery * dt;
  times[count - 1] = tEnd;
  return times;
}

function checkTimes(saveAt: unknown, { t0, tEnd, dt }: Schedule, width: number): Float64Array {
  const given = checkNumbers("saveAt", saveAt);
  checkOutputSize(given.length, width);
  const times = Float64Array.from(given);
  const direction = Math.sign(dt);
  times.forEach((t, k) => {
    if (!(Math.min((t - t0) * direction, (tEnd - t) * direction) >= -slack(t0, tEnd))) {
      throw new RangeError(mismatch(`saveAt[${k}]`, `a time from ${t0} to ${tEnd}`, t));
    }
    if (k > 0 && (t - times[k - 1]) * direction < 0) {
      throw new RangeError(mismatch(`saveAt[${k}]`, `in the order of the run, after ${times[k - 1]}`, t));
    }
  });
  return times;
}

export function checkStart({ t0 = 0 }: Given): number {
  return checkFinite("t0", t0);
}

export function checkEndlessSchedule(given: Given, isVariable: boolean): Schedule {
  const dt = checkStep(given.dt);
  const span = dt * Number.POSITIVE_INFINITY;
  return {
    t0: checkStart(given),
    tEnd: span,
    span,
    dt,
    end: isVariable ? { steps: 0, rest: span } : { steps: Number.POSITIVE_INFINITY, rest: 0 },
    saveEvery: 0,
  };
}

function checkSpan(given: Given, isVariable: boolean): Schedule {
  const t0 = checkStart(given);
  if ((given.steps === undefined) === (given.tEnd === undefined)) {
    throw new TypeError(
      `Give exactly one of steps and tEnd; got ${given.steps === undefined ? "neither" : "both"}`,
    );
  }
  if (given.steps !== undefined) {
    if (isVariable) throw new TypeError("tolerance needs tEnd; got steps");
    const dt = checkStep(given.dt);
    const steps = checkCount("steps", given.steps, 0);
    const tEnd = checkFinite("t0 + steps * dt", t0 + steps * dt);
    return { t0, tEnd, span: steps * dt, dt, end: { steps, rest: 0 }, saveEvery: 0 };
  }
  const tEnd = checkFinite("tEnd", given.tEnd);
  const span = checkFinite("tEnd - t0", tEnd - t0);
  const size =
    isVariable && given.dt === undefined ? Number.POSITIVE_INFINITY : Math.abs(checkStep(given.dt));
  const dt = span < 0 ? -size : size;
  if (!(span / dt <= Number.MAX_SAFE_INTEGER))
    throw new RangeError(mismatch("(tEnd - t0) / dt", "at most 2^53 - 1 steps", span / dt));
  return {
    t0,
    tEnd,
    span,
    dt,
    end: isVariable ? { steps: 0, rest: span } : onGrid(span, dt, slack(t0, tEnd)),
    saveEvery: 0,
  };
}

/** `width` is the number of positions in one sample: members times coordinates. */
export function checkSchedule(given: Given, width: number, isVariable: boolean): Schedule {
  const schedule = checkSpan(given, isVariable);
  if (given.saveEvery !== undefined) {
    if (given.saveAt !== undefined) throw new TypeError("Give at most one of saveEvery and saveAt; got both");
    if (isVariable) throw new TypeError("saveEvery needs a fixed step; with tolerance, give saveAt");
    schedule.saveEvery = checkCount("saveEvery", given.saveEvery, 1);
    schedule.sampleTimes = timesEvery(schedule, width);
  } else if (given.saveAt !== undefined) {
    schedule.sampleTimes = checkTimes(given.saveAt, schedule, width);
  }
  return schedule;
}
