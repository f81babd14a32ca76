// A series knows nothing of a pole or a bump that is still too far to show in it. But the argument of the function that
// makes it does: no step may move that argument out of the range in which the function is trusted. At a pole the range
// is the distance to zero, so by Rouché's theorem the function is then analytic all around the step.

import { ROW } from "../../../src/kernel/contract";
import { sameSign } from "../../math/bracket";
import { choose, div, magnitude, mul, splat } from "../../math/simd";
import { LANE, PAIR, read } from "../../rows";
import { INSTANT } from "../clock";
import { isCoordinate } from "../mechanics";
import { ELAPSED } from "../memory";
import { firstPassable, limits, rowSize, time } from "../system";
import {
  blockOf,
  blockSize,
  INVERSE_SCALE,
  limitOffset,
  majorant,
  order,
  radiusRow,
  seriesSize,
  variableOffset,
} from "./coefficients";

/** The share of its radius that an argument may use. */
const SAFETY: f64 = 0.75;

/** A mask: the member is at a point with no series. Its step is checked in full, and as a rule is straight. */
export const STRAIGHT = memory.data(ROW, PAIR);

/**
 * Keeps a lane's finite terms of order 1. A coordinate keeps order 2 too, so that it errs no more than its momentum. A rate
 * with no value here is left to the check, which passes no step unless it has one at the end.
 */
function straighten(lane: usize): void {
  for (let at: usize = 0; at < limitOffset(limits); at += seriesSize) {
    const kept = isCoordinate((at / seriesSize) * rowSize) ? 2 : 1;
    for (let k = 1; k <= order + 1; k++) {
      const term = blockOf(lane) + at + k * PAIR;
      if (k > kept || !isFinite(load<f64>(term))) store<f64>(term, 0);
    }
  }
}

function hasFiniteSeries(lane: usize): bool {
  let total: f64 = 0;
  for (let at: usize = 0; at < variableOffset(time); at += seriesSize)
    for (let k = 1; k <= order; k++) total += abs(load<f64>(blockOf(lane) + at + k * PAIR));
  return isFinite(total);
}

/** At first touch max(x, 0)^1.5 has no series. A short straight step crosses such a point, and the check at its end says how short. */
export function straightenAtBranchPoints(begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const near = magnitude(mul(mul(v128.load(i, ELAPSED), splat(INSTANT)), v128.load(i, INVERSE_SCALE)));
    let isClear = i64x2.splat(-1);
    let isNear = splat(0);
    for (let k = firstPassable; k < limits; k++) {
      const radius = f64x2.pmax(v128.load(radiusRow(k) + i), splat(0));
      const swing = majorant(blockOf(i) + limitOffset(k), choose(f64x2.gt(radius, splat(0)), near, splat(1)));
      isClear = v128.and(isClear, f64x2.le(swing, radius));
      isNear = v128.or(isNear, v128.andnot(f64x2.gt(radius, splat(0)), f64x2.le(swing, radius)));
    }
    v128.store(i, v128.not(isClear), STRAIGHT);
    // Right on the point the plugin holds the root still, and the rest of the series may serve, as along an axis.
    for (let lane = i, nears = i64x2.bitmask(isNear); lane < i + PAIR; lane += LANE, nears >>= 1)
      if (load<i64>(lane, STRAIGHT) !== 0 && (nears & 1 || !hasFiniteSeries(lane))) straighten(lane);
  }
}

/** Shortens the steps in the row `steps`, which are in units of SCALE and count only up to `longest`. */
export function keepWithinLimits(steps: usize, longest: f64, begin: usize, end: usize): void {
  for (let k = 0; k < limits; k++) {
    const radii = radiusRow(k);
    const isPassable = k >= firstPassable;
    let series = blockOf(begin) + limitOffset(k);
    for (let i = begin; i < end; i += PAIR, series += blockSize) {
      const radius = mul(f64x2.pmax(v128.load(radii + i), splat(0)), splat(SAFETY));
      // The function is in a branch that neither lane takes.
      if (i64x2.all_true(f64x2.eq(radius, splat(Infinity)))) continue;
      let tau = f64x2.pmin(v128.load(steps + i), splat(longest));
      for (let round = 0; round < 4; round++) {
        const swing = majorant(series, tau);
        let exceeded = f64x2.gt(swing, radius);
        if (isPassable) exceeded = v128.andnot(exceeded, v128.load(i, STRAIGHT));
        if (!v128.any_true(exceeded)) break;
        // The majorant is convex, so shortening in proportion is enough. It may be far more than enough, so it comes last.
        const share = mul(div(radius, swing), splat(0.99));
        tau = choose(exceeded, mul(tau, round < 3 ? f64x2.pmax(share, splat(0.6)) : share), tau);
        v128.store(steps + i, tau);
      }
    }
  }
}

/** Whether the member is at a limit's zero, or heads for one and covers more than `share` of the way in a unit of SCALE. */
export function meetsLimit(lane: usize, share: f64): bool {
  for (let k = 0; k < limits; k++) {
    const series = blockOf(lane) + limitOffset(k);
    const radius = read(radiusRow(k), lane);
    const rate = load<f64>(series, PAIR);
    if (!(radius > 0) || (sameSign(load<f64>(series), -rate) && abs(rate) > share * radius)) return true;
  }
  return false;
}

/** A mask. Needs the frame. */
export function isOnBranchPoint(i: usize): v128 {
  let isOn = splat(0);
  for (let k = firstPassable; k < limits; k++)
    isOn = v128.or(isOn, f64x2.le(v128.load(radiusRow(k) + i), splat(0)));
  return isOn;
}
