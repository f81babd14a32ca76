// No step is short enough to get under the rounding error of the rates, as near rest at x = 1 in a double well.

import { MotionEntry } from "../../src/kernel/contract";
import { add, div, magnitude, mul, splat } from "../math/simd";
import { RESULTS, SIZES } from "./memory";
import { call, momenta } from "./system";

export const ROUNDING: f64 = 16 * f64.EPSILON;

/** Fills RESULTS with the size of the terms in each rate. */
export function measureNoise(state: usize, begin: usize, end: usize): void {
  call(MotionEntry.Noise, state, 0, RESULTS, begin, end);
}

/** The share of a variable's size that is then rounding error over a step. A momentum passes its share on to its coordinate. */
export function noiseShare(h: v128, k: usize): v128 {
  let share = div(v128.load(k, RESULTS), v128.load(k, SIZES));
  if (k < momenta) share = add(share, div(v128.load(momenta + k, RESULTS), v128.load(momenta + k, SIZES)));
  return mul(mul(magnitude(h), splat(ROUNDING)), share);
}
