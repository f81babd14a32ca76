// Moves the coordinates and momenta by a displacement, and removes what that changes of H by Newton's method along ∇H.
// The change is taken from the divided difference, never from two values of H.

import { ROW, VECTOR, VECTORS } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { add, choose, mul, splat, sub } from "../../math/simd";
import { PAIR, ZEROS } from "../../rows";
import { newHigh, newLow } from "../../scheme/update";
import { mechanicalEnd } from "../mechanics";
import {
  CURRENT,
  DISPLACEMENT,
  ENERGY_CHANGE,
  LOW,
  SLOPES,
  SQUARED_CORRECTION,
  UNSEEN_CHANGE,
  unread,
  Vector,
} from "../memory";
import { rowSize } from "../system";
import { alongGradient, shareOfChange } from "./gradient";

/** A correction whose square is smaller leaves only rounding error. drift.ts keeps that from adding up. */
const FINAL_SQUARE: f64 = f64.EPSILON;
/** A correction of more than an eighth of the motion says that the step is wrong, or that ∇H is mostly rounding error. */
const UNSOUND_SQUARE: f64 = 1.0 / 64;
/** Newton's method takes an eighth to rounding error in five. */
const MAX_ROUNDS = 8;

/** A mask: the lane needs another Newton step. */
const GOES_ON = memory.data(ROW, PAIR);
/** What is left of the change of H after a correction. */
const CHANGE_LEFT = memory.data(ROW, PAIR);
/** The plugin's results in a later round, for all lanes. */
const LATER_CHANGE = memory.data(ROW, PAIR);
const LATER_SLOPES = VECTORS + Vector.LaterSlopes * VECTOR;

/** One Newton step. Variable j moves by −ΔH·sⱼ²gⱼ/Σ(sg)², with g its slope and s its size. Returns whether it was the last. */
function correct(move: usize, sizes: usize, isFirst: bool, begin: usize, end: usize): bool {
  const rows = mechanicalEnd;
  const step = rowSize;
  const changes = isFirst ? move + ENERGY_CHANGE : CHANGE_LEFT;
  const earlier = isFirst ? move + UNSEEN_CHANGE : ZEROS;
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const change = v128.load(changes + i);
    const share = shareOfChange(change, move + SLOPES, sizes, i);
    const squared = mul(share, change);
    if (isFirst) v128.store(move + i, squared, SQUARED_CORRECTION);
    const isSound = f64x2.le(squared, splat(UNSOUND_SQUARE));
    const goesOn = v128.and(isSound, f64x2.gt(add(squared, v128.load(earlier + i)), splat(FINAL_SQUARE)));
    v128.store(i, goesOn, GOES_ON);
    any = v128.or(any, goesOn);
    for (let k = i; k < rows; k += step) {
      const back = v128.and(alongGradient(share, v128.load(move + k, SLOPES), v128.load(sizes + k)), isSound);
      const high = v128.load(k, CURRENT);
      const d = v128.load(move + k, DISPLACEMENT);
      // Added to d, the last correction would be rounded off with a bias.
      const small = sub(v128.load(k, CURRENT + LOW), back);
      v128.store(move + k, newHigh(high, d, small));
      v128.store(move + k, newLow(high, d, small), LOW);
    }
    if (!v128.any_true(goesOn)) continue;
    for (let k = i; k < rows; k += step) {
      const back = v128.and(alongGradient(share, v128.load(move + k, SLOPES), v128.load(sizes + k)), goesOn);
      v128.store(move + k, sub(v128.load(move + k, DISPLACEMENT), back), DISPLACEMENT);
    }
  }
  return !v128.any_true(any);
}

/** A lane that is done keeps its results, and so its bits, while its neighbours go on. */
function takeWhereUnfinished(later: usize, earlier: usize, to: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR)
    v128.store(to + i, choose(v128.load(i, GOES_ON), v128.load(later + i), v128.load(earlier + i)));
}

/** The move must hold its ENERGY_CHANGE and SLOPES. */
export function moveAndRestore(move: usize, sizes: usize, begin: usize, end: usize): void {
  for (let round = 0; !correct(move, sizes, round === 0, begin, end) && round < MAX_ROUNDS; round++) {
    plugin.stepEnd(CURRENT, move + DISPLACEMENT, LATER_CHANGE, LATER_SLOPES, unread, begin, end);
    takeWhereUnfinished(
      LATER_CHANGE,
      round === 0 ? move + ENERGY_CHANGE : CHANGE_LEFT,
      CHANGE_LEFT,
      begin,
      end,
    );
    for (let k: usize = 0; k < mechanicalEnd; k += rowSize)
      takeWhereUnfinished(LATER_SLOPES + k, move + SLOPES + k, move + SLOPES + k, begin, end);
  }
}
