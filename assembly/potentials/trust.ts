// How far V can be followed from a point with no feature going unseen. The formula's limits say so: src/formula/system/limits.ts.
import { DISPLACEMENT, ROW, Trait, X, X_LOW } from "../../src/kernel/contract";
import { sameSign } from "../math/bracket";
import { splat } from "../math/simd";
import { PAIR, PROBE_STATE, pairOf, read } from "../rows";
import { hasTrait, reaches } from "./potential";

/** The trusted share of DISPLACEMENT: for the smooth functions, and up to the first switch. */
export const SMOOTH_SHARE = memory.data(2 * ROW, PAIR);
export const PASSABLE_SHARE = SMOOTH_SHARE + ROW;

export enum Bound {
  /** All that was wanted is trusted. */
  None,
  /** The stride ends with the range of a smooth function. */
  Smooth,
  /** The stride ends on the way to a switch. */
  BeforeSwitch,
  /** No trusted stride is long enough to move x: this one is a few rounding errors long, and passes the switch. */
  Forced,
}

/** What ended the last stride. */
export let bound: Bound = Bound.None;

/** A stride that is not trusted is tried again at no less than this share of its length. */
const MOST_SHRINKING: f64 = 1.0 / 16;
const MAX_STRIDES = 512;

/** As much of the stride d from x as is trusted. Smooth functions may use the `caution`-th part of their range. */
export function trustedStride(lane: usize, x: f64, wanted: f64, caution: f64 = 1): f64 {
  bound = Bound.None;
  if (!hasTrait(Trait.Limits)) return wanted;
  const least = max(4 * f64.EPSILON * max(abs(x), abs(wanted) * f64.EPSILON), f64.MIN_NORMAL_VALUE);
  const pair = pairOf(lane);
  v128.store(pair, splat(x), PROBE_STATE + X);
  v128.store(pair, splat(0), PROBE_STATE + X_LOW);
  for (let length = abs(wanted); length > least; ) {
    // With a margin, so that rounding x cannot pass a switch unnoticed.
    v128.store(pair, splat(copysign(length + least, wanted)), DISPLACEMENT);
    reaches(PROBE_STATE, SMOOTH_SHARE, pair, pair + PAIR);
    const smooth = read(SMOOTH_SHARE, lane) / caution;
    const passable = read(PASSABLE_SHARE, lane);
    if (min(smooth, passable) >= 1) return copysign(length, wanted);
    bound = smooth < passable ? Bound.Smooth : Bound.BeforeSwitch;
    // The bounds over a long stride may be far too wide, so it is not cut down to their share at once.
    length = (length + least) * max(min(smooth, passable), MOST_SHRINKING) * (1 - 1e-9) - 1.25 * least;
  }
  if (bound === Bound.None) return wanted;
  bound = Bound.Forced;
  return copysign(min(abs(wanted), 4 * least), wanted);
}

/** How many switches lie along a move, up to 2. Those that coincide count once, and so does the edge of the domain. */
function switchesAlong(lane: usize, from: f64, d: f64): i32 {
  const goal = from + d;
  let x = from;
  let count = 0;
  let forcedInRow = 0;
  for (let n = 0; n < MAX_STRIDES; n++) {
    x += trustedStride(lane, x, goal - x, f64.MIN_NORMAL_VALUE);
    forcedInRow = bound === Bound.Forced ? forcedInRow + 1 : 0;
    if (forcedInRow === 1) count++;
    if (bound === Bound.None || !sameSign(goal - x, d) || count === 2 || forcedInRow > 8) return count;
  }
  return 2;
}

/**
 * Whether samples at the ends of a move show all that lies between. It may pass a switch, but only if the next one is
 * further off than the move is long: what lies between two is then sampled.
 */
export function isTrusted(lane: usize, x: f64, d: f64): bool {
  for (let n = 0, at = x; sameSign(x + d - at, d); n++) {
    at += trustedStride(lane, at, x + d - at);
    if (bound === Bound.None) break;
    if (bound === Bound.Smooth || n === MAX_STRIDES) return false;
  }
  if (!hasTrait(Trait.Kinks)) return true;
  // The scans start a little behind x, so that a switch at x itself is met.
  const behind = x - copysign(min(abs(d) / 1024, 64 * f64.EPSILON * max(abs(x), abs(d))), d);
  return switchesAlong(lane, behind, -d) + switchesAlong(lane, behind, 2 * d) < 2;
}
