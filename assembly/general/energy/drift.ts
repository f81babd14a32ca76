// Each step keeps energy to rounding error, but those errors need not average out: in a tiny swing cos x is always rounded
// the same way. So now and then the energy is held against the member's start, again by a divided difference.

import { ROW } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { add, choose, finiteLanes, magnitude, mul, signBit, splat, sub } from "../../math/simd";
import { PAIR } from "../../rows";
import { newHigh, newLow } from "../../scheme/update";
import { arrives } from "../clock";
import { mechanicalEnd, momenta } from "../mechanics";
import { allocate, GRID_STEPS, LAST_SWITCH, LOW, SLOPES, STEP, STEP_COUNT, unread } from "../memory";
import { gridStep } from "../settings";
import { rowSize, variablesEnd } from "../system";
import { alongGradient, shareOfChange } from "./gradient";
import { findDeep, IS_DEEP, watchesPassages } from "./passage";
import { energySinceStart } from "./start";

/** It then costs under 1% of the steps. */
const STEPS_BETWEEN: f64 = 256;
/** 2⁻⁶⁰. A correction whose square is larger, relative to the motion, is no drift but the error of so long a secant. */
const LARGEST_DRIFT_SQUARE: f64 = 8.673617379884035e-19;
/** 2⁻⁴⁰. After a close passage, or a landing on a steep kink, a larger error is to be expected. */
const LARGEST_DEEP_SQUARE: f64 = 9.094947017729282e-13;

/** A mask. */
const IS_DUE = memory.data(ROW, PAIR);
const DRIFT = memory.data(ROW, PAIR);

let velocities: usize = 0;

export function allocateDrift(): void {
  velocities = allocate(variablesEnd);
}

function isSuspect(i: usize): v128 {
  return v128.or(v128.load(i, IS_DEEP), f64x2.ne(v128.load(i, LAST_SWITCH), splat(0)));
}

function anyDue(move: usize, begin: usize, end: usize): bool {
  const counts = gridStep === 0 ? STEP_COUNT : GRID_STEPS;
  // The last variable step must end where a sample at that time is.
  const skipsLast = i64x2.splat(gridStep === 0 ? -1 : 0);
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const rounds = mul(add(v128.load(counts + i), splat(1)), splat(1 / STEPS_BETWEEN));
    const isLast = v128.and(arrives(v128.load(move + i, STEP), i), skipsLast);
    const isDue = v128.andnot(v128.or(f64x2.eq(f64x2.floor(rounds), rounds), isSuspect(i)), isLast);
    v128.store(i, isDue, IS_DUE);
    any = v128.or(any, isDue);
  }
  return v128.any_true(any);
}

/** A step corrects only the momenta that it has changed. The drift lies in all that have changed since the start. */
function includeCoastingMomenta(move: usize, way: usize, begin: usize, end: usize): void {
  plugin.rates(move, velocities, begin, end);
  for (let k = momenta; k < mechanicalEnd; k += rowSize) {
    for (let at = k + begin; at < k + end; at += PAIR) {
      const velocity = v128.load(velocities + at - momenta);
      const counts = v128.and(f64x2.ne(v128.load(way + at), splat(0)), finiteLanes(velocity));
      v128.store(move + at, v128.and(velocity, counts), SLOPES);
    }
  }
}

/** Corrects the state of the move that is to be taken. */
export function removeDrift(move: usize, sizes: usize, begin: usize, end: usize): void {
  if (watchesPassages()) findDeep(move, begin, end);
  if (!anyDue(move, begin, end)) return;
  const way = energySinceStart(move, unread, DRIFT, begin, end);
  includeCoastingMomenta(move, way, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    let noise = splat(0);
    for (let k = i; k < mechanicalEnd; k += rowSize)
      noise = add(noise, magnitude(mul(v128.load(way + k), v128.load(move + k, SLOPES))));
    // Far from its start, rounding the way there hides the drift. Only what exceeds that is removed.
    const drift = v128.load(i, DRIFT);
    const excess = v128.or(
      f64x2.pmax(sub(magnitude(drift), mul(noise, splat(4 * f64.EPSILON))), splat(0)),
      signBit(drift),
    );
    const share = shareOfChange(excess, move + SLOPES, sizes, i);
    const largest = choose(isSuspect(i), splat(LARGEST_DEEP_SQUARE), splat(LARGEST_DRIFT_SQUARE));
    const applies = v128.and(v128.load(i, IS_DUE), f64x2.le(mul(share, excess), largest));
    for (let k = i; k < mechanicalEnd; k += rowSize) {
      const back = alongGradient(share, v128.load(move + k, SLOPES), v128.load(sizes + k));
      const high = v128.load(move + k);
      const low = v128.load(move + k, LOW);
      v128.store(move + k, choose(applies, newHigh(high, splat(0), sub(low, back)), high));
      v128.store(move + k, choose(applies, newLow(high, splat(0), sub(low, back)), low), LOW);
    }
  }
}
