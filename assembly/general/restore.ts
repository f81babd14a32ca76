// Moves a state by its displacement. Where energy is conserved, its change along the way is taken from the divided
// difference, never from two values of H, and removed by Newton's method along ∇H.

import { MethodCode, MotionEntry, ROW } from "../../src/kernel/contract";
import { add, choose, mul, splat, sub } from "../math/simd";
import { PAIR, ZEROS } from "../rows";
import { newHigh, newLow } from "../scheme/update";
import { anchorEnergy } from "./anchor";
import { alongGradient, shareOfChange } from "./gradient";
import { CURRENT, DISPLACEMENT, LOW, NEXT, PROBE, RESULTS } from "./memory";
import { SQUARED_ERROR } from "./series/defect";
import { method } from "./settings";
import { call, work } from "./system";

/** A correction whose square is smaller leaves only rounding error. anchor.ts keeps that from adding up. */
const FINAL_SQUARE: f64 = f64.EPSILON;
/** A larger correction says that the step is wrong, or that ∇H is mostly rounding error. */
const LARGEST_SQUARE: f64 = 1.0 / 64;
const MAX_ROUNDS = 8;

/** Before any correction: the change of H, and the square of the correction relative to the motion's size. */
export const ENERGY_CHANGE = memory.data(ROW, PAIR);
export const SQUARED_CORRECTION = memory.data(ROW, PAIR);

/** A mask: the lane needs another Newton step. */
const GOES_ON = memory.data(ROW, PAIR);

export function moveVariables(to: usize, until: usize, begin: usize, end: usize): void {
  for (let k: usize = 0; k < until; k += ROW) {
    for (let i = begin; i < end; i += PAIR) {
      const high = v128.load(k + i, CURRENT);
      const d = v128.load(k + i, DISPLACEMENT);
      const small = v128.load(k + i, CURRENT + LOW);
      v128.store(to + k + i, newHigh(high, d, small));
      v128.store(to + k + i, newLow(high, d, small), LOW);
    }
  }
}

/** One Newton step. Variable j moves by −ΔH·sⱼ²gⱼ/Σ(sg)², with g its slope and s its size. Returns whether it was the last. */
function correct(to: usize, isFirst: bool, begin: usize, end: usize): bool {
  const rows = work;
  // What the series' defect did to H is known to first order only.
  const earlier = isFirst && method === MethodCode.Series ? SQUARED_ERROR : ZEROS;
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const change = v128.load(i, RESULTS);
    const share = inline.always(shareOfChange(change, i));
    const squared = mul(share, change);
    if (isFirst) {
      v128.store(i, change, ENERGY_CHANGE);
      v128.store(i, squared, SQUARED_CORRECTION);
    }
    const isSound = f64x2.le(squared, splat(LARGEST_SQUARE));
    const goesOn = v128.and(isSound, f64x2.gt(add(squared, v128.load(earlier + i)), splat(FINAL_SQUARE)));
    v128.store(i, goesOn, GOES_ON);
    any = v128.or(any, goesOn);
    for (let k = i; k < rows; k += ROW) {
      const back = v128.and(alongGradient(share, k), isSound);
      const high = v128.load(k, CURRENT);
      const d = v128.load(k, DISPLACEMENT);
      // Added to d, the last correction would be rounded off with a bias.
      const small = sub(v128.load(k, CURRENT + LOW), back);
      v128.store(to + k, newHigh(high, d, small));
      v128.store(to + k, newLow(high, d, small), LOW);
      v128.store(k, sub(d, v128.and(back, goesOn)), DISPLACEMENT);
    }
  }
  return !v128.any_true(any);
}

/** RESULTS must hold the change of H and ∇H, from `MotionEntry.StepEnd`. */
export function moveAndRestore(to: usize, begin: usize, end: usize): void {
  for (let round = 0; !correct(to, round === 0, begin, end) && round < MAX_ROUNDS; round++) {
    call(MotionEntry.StepEnd, CURRENT, DISPLACEMENT, PROBE, begin, end);
    // A lane that is done keeps its results, and so its bits, while its neighbours go on.
    for (let k: usize = 0; k <= work; k += ROW)
      for (let i = begin; i < end; i += PAIR)
        v128.store(
          k + i,
          choose(v128.load(i, GOES_ON), v128.load(k + i, PROBE), v128.load(k + i, RESULTS)),
          RESULTS,
        );
  }
  if (to === NEXT) anchorEnergy(begin, end);
}
