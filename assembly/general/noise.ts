// No step is short enough to get under the rounding error of the rates, as near rest at x = 1 in a double well.

import { MotionEntry, ROW, VECTOR } from "../../src/kernel/contract";
import { add, div, magnitude, mul, splat } from "../math/simd";
import { PAIR } from "../rows";
import { CURRENT, RESULTS, SIZES } from "./memory";
import { call, momenta, work } from "./system";

export const ROUNDING: f64 = 16 * f64.EPSILON;

/**
 * Fills RESULTS with the size of the terms in each rate: the lesser of those at the start and at `state`. The noise at a
 * contact, or wherever a wild step has led, says nothing of the rest of the step.
 */
export function measureNoise(state: usize, begin: usize, end: usize): void {
  call(MotionEntry.Noise, CURRENT, 0, RESULTS, begin, end);
  call(MotionEntry.Noise, state, 0, RESULTS + VECTOR, begin, end);
  for (let k: usize = 0; k < work; k += ROW)
    for (let i = begin; i < end; i += PAIR)
      v128.store(k + i, f64x2.pmin(v128.load(k + i, RESULTS), v128.load(k + i, RESULTS + VECTOR)), RESULTS);
}

/** The share of a variable's size that is then rounding error over a step. A momentum passes its share on to its coordinate. */
export function noiseShare(h: v128, k: usize): v128 {
  let share = div(v128.load(k, RESULTS), v128.load(k, SIZES));
  if (k < momenta) share = add(share, div(v128.load(momenta + k, RESULTS), v128.load(momenta + k, SIZES)));
  return mul(mul(magnitude(h), splat(ROUNDING)), share);
}
