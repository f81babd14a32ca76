// Each member's clock. It heads for a goal: the next point of the grid, or with variable steps the end of its span.

import { ROW } from "../../src/kernel/contract";
import { add, choose, mul, splat, sub } from "../math/simd";
import { PAIR, read } from "../rows";
import { ELAPSED, ELAPSED_LOW, GRID_STEPS, LOW, REST, WHOLE_STEPS } from "./memory";
import { gridStep, startTime } from "./settings";
import { time } from "./system";

/** 2⁻⁴⁶ of the time elapsed, which the clock hardly resolves. */
export const INSTANT: f64 = 64 * f64.EPSILON;

const GOAL = memory.data(ROW, PAIR);
/** The time to the goal. */
export const LEFT = memory.data(ROW, PAIR);

/** The goal is rounded, so after a switch what is left could point backward, or exceed the whole step. */
function partOf(whole: v128, left: v128): v128 {
  return f64x2.pmin(f64x2.pmax(left, f64x2.pmin(whole, splat(0))), f64x2.pmax(whole, splat(0)));
}

export function findGoals(begin: usize, end: usize): void {
  const dt = splat(gridStep);
  for (let i = begin; i < end; i += PAIR) {
    const count = v128.load(i, GRID_STEPS);
    const isWhole = f64x2.lt(count, v128.load(i, WHOLE_STEPS));
    const lastPoint = mul(count, dt);
    const goal = choose(isWhole, mul(add(count, splat(1)), dt), add(lastPoint, v128.load(i, REST)));
    const onGrid = v128.and(
      f64x2.eq(v128.load(i, ELAPSED), lastPoint),
      f64x2.eq(v128.load(i, ELAPSED_LOW), splat(0)),
    );
    v128.store(i, goal, GOAL);
    const whole = choose(isWhole, dt, v128.load(i, REST));
    // From a point of the grid, the step is dt itself and not a difference of rounded times.
    v128.store(i, choose(onGrid, whole, partOf(whole, timeUntil(goal, i))), LEFT);
  }
}

export function timeUntil(elapsed: v128, i: usize): v128 {
  return sub(sub(elapsed, v128.load(i, ELAPSED)), v128.load(i, ELAPSED_LOW));
}

export function arrives(h: v128, i: usize): v128 {
  return f64x2.eq(h, v128.load(i, LEFT));
}

/** The high and low parts of the clock after a step. */
export function elapsedAfter(h: v128, i: usize): v128 {
  return choose(
    arrives(h, i),
    v128.load(i, GOAL),
    add(v128.load(i, ELAPSED), add(h, v128.load(i, ELAPSED_LOW))),
  );
}

export function lowAfter(h: v128, i: usize): v128 {
  return v128.andnot(
    add(sub(v128.load(i, ELAPSED), elapsedAfter(h, i)), add(h, v128.load(i, ELAPSED_LOW))),
    arrives(h, i),
  );
}

/** Gives a state its time, t0 + elapsed, with no digit lost. */
export function storeTime(state: usize, i: usize, elapsed: v128, low: v128): void {
  const t0 = splat(startTime);
  const sum = add(t0, elapsed);
  const ofElapsed = sub(sum, t0);
  v128.store(state + time + i, sum);
  v128.store(state + LOW + time + i, add(add(sub(t0, sub(sum, ofElapsed)), sub(elapsed, ofElapsed)), low));
}

export function elapsedOf(lane: usize): f64 {
  return read(ELAPSED, lane) + read(ELAPSED_LOW, lane);
}

export function isFinished(lane: usize): bool {
  const beyond = read(GRID_STEPS, lane) - read(WHOLE_STEPS, lane);
  return beyond > 0 || (beyond === 0 && read(REST, lane) === 0);
}

export function isInstant(h: f64, lane: usize): bool {
  return abs(h) <= INSTANT * abs(elapsedOf(lane));
}

export function isOnGrid(lane: usize): bool {
  return read(ELAPSED, lane) === read(GRID_STEPS, lane) * gridStep && read(ELAPSED_LOW, lane) === 0;
}
