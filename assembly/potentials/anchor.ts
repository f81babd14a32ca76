// One member's potential as functions of a number: its derivatives at a point, the anchor, and its secants from there.
import {
  CURVATURE,
  DISPLACEMENT,
  ROW,
  SECANT,
  SLOPE,
  SLOPE_EXCESS,
  START_FRAME,
  THIRD,
  X,
  X_LOW,
} from "../../src/kernel/contract";
import { splat } from "../math/simd";
import { PAIR, pairOf, read } from "../rows";
import { prepare, secant } from "./potential";

/** The X and X_LOW rows of a state. */
export const ANCHOR = memory.data(2 * ROW, PAIR);

let lane: usize = 0;

/**
 * Anchors the member in lane `member` at x + low, which overwrites START_FRAME. Where many lanes hold one member's
 * parameters, `width` bytes of them can be anchored, to take many secants at once.
 */
export function anchorAt(x: f64, low: f64 = 0, width: usize = PAIR, member: usize = 0): void {
  lane = member;
  const begin = pairOf(lane);
  for (let i = begin; i < begin + width; i += PAIR) {
    v128.store(i, splat(x), ANCHOR + X);
    v128.store(i, splat(low), ANCHOR + X_LOW);
  }
  prepare(ANCHOR, START_FRAME, begin, begin + width);
}

export function slope(): f64 {
  return read(START_FRAME + SLOPE, lane);
}

export function curvature(): f64 {
  return read(START_FRAME + CURVATURE, lane);
}

export function third(): f64 {
  return read(START_FRAME + THIRD, lane);
}

export function secantTo(d: f64, guarded: bool = false): f64 {
  v128.store(pairOf(lane), splat(d), DISPLACEMENT);
  secant(ANCHOR, guarded, pairOf(lane), pairOf(lane) + PAIR);
  return read(SECANT, lane);
}

/** V′ at the far end of the last secant. */
export function endSlope(): f64 {
  return read(SECANT, lane) + read(SLOPE_EXCESS, lane);
}

export function slopeAt(d: f64): f64 {
  secantTo(d);
  return endSlope();
}
