// No step is short enough to get under the rounding error of the rates, as near rest at x = 1 in a double well.

import { VECTOR, VECTORS } from "../../src/kernel/contract";
import * as plugin from "../generated/entries";
import { ROUNDING } from "../math/rounding";
import { add, div, magnitude, mul, splat } from "../math/simd";
import { PAIR } from "../rows";
import { isCoordinate, momenta } from "./mechanics";
import { CURRENT, Vector } from "./memory";
import { motionEnd, rowSize } from "./system";

const NOISE = VECTORS + Vector.Noise * VECTOR;
const LATER_NOISE = VECTORS + Vector.LaterNoise * VECTOR;

/**
 * Returns a vector with the size of the terms in each rate: the lesser of those at the start and at `state`. The noise at
 * a contact, or wherever a wild step has led, says nothing of the rest of the step.
 */
export function measureNoise(state: usize, begin: usize, end: usize): usize {
  plugin.noise(CURRENT, NOISE, begin, end);
  plugin.noise(state, LATER_NOISE, begin, end);
  for (let k: usize = 0; k < motionEnd; k += rowSize)
    for (let i = begin; i < end; i += PAIR)
      v128.store(k + i, f64x2.pmin(v128.load(k + i, NOISE), v128.load(k + i, LATER_NOISE)), NOISE);
  return NOISE;
}

/** The share of a variable's size that is then rounding error over a step. A momentum passes its share on to its coordinate. */
export function noiseShare(noise: usize, sizes: usize, h: v128, k: usize): v128 {
  let share = div(v128.load(noise + k), v128.load(sizes + k));
  if (isCoordinate(k))
    share = add(share, div(v128.load(noise + momenta + k), v128.load(sizes + momenta + k)));
  return mul(mul(magnitude(h), splat(ROUNDING)), share);
}
