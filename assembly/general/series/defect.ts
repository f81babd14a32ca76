// At the end of a step, the rate F that the equations give differs from the slope y′ of the series. That *defect* grows
// as tⁿ for a series of order n, so the error is its integral, h·(F − y′)/(n + 1). Adding it is worth two more orders.

import { VECTOR, VECTORS } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { add, choose, div, finiteLanes, magnitude, mul, mulAdd, splat, square, sub } from "../../math/simd";
import { copyRow, PAIR } from "../../rows";
import { firstControlled, momenta } from "../mechanics";
import {
  CURRENT,
  DISPLACEMENT,
  ENERGY_CHANGE,
  MISSES,
  SLOPES,
  SQUARED_ERROR,
  STEP,
  UNSEEN_CHANGE,
  Vector,
} from "../memory";
import { motionEnd, movingEnd, rowSize, time } from "../system";
import { order, sumAll } from "./coefficients";
import { STRAIGHT } from "./limits";
import { SERIES_SIZES } from "./step-size";

/** An error of more than this share of its variable's size says that the step is wrong. Added, it could lead anywhere. */
const LARGEST_ERROR: f64 = 1.0 / 64;

/** Where ẋ = p/m, the row of x holds 1/m. */
const END_RATES = VECTORS + Vector.EndRates * VECTOR;

/** Times h, while MISSES still holds h·y′. */
function defectOf(move: usize, h: v128, k: usize): v128 {
  return sub(mul(h, v128.load(k, END_RATES)), v128.load(move + k, MISSES));
}

/** Adds `error` to a displacement, and returns what rounding has left of it. */
function addError(move: usize, k: usize, error: v128): v128 {
  const before = v128.load(move + k, DISPLACEMENT);
  v128.store(move + k, add(before, error), DISPLACEMENT);
  return sub(add(before, error), before);
}

/** Fills the displacement, and MISSES with the errors that it had. */
export function followSeries(move: usize, begin: usize, end: usize): void {
  sumAll(move + STEP, time, move + DISPLACEMENT, move + MISSES, begin, end);
  if (movingEnd > time) copyRow(move + STEP, move + DISPLACEMENT + time, begin, end);
  inline.always(
    plugin.stepEnd(CURRENT, move + DISPLACEMENT, move + ENERGY_CHANGE, move + SLOPES, END_RATES, begin, end),
  );
  const first = firstControlled;
  const rows = motionEnd;
  const step = rowSize;
  const toMomenta = momenta;
  const usualShare = splat(1.0 / (order + 1));
  const nextShare = splat(1.0 / (order + 2));
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(move + i, STEP);
    const applies = v128.andnot(f64x2.ne(h, splat(0)), v128.load(i, STRAIGHT));
    // At a branch point the defect may grow as any power of t, so all of it counts.
    const share = choose(v128.load(i, STRAIGHT), splat(1), usualShare);
    let change = v128.load(move + i, ENERGY_CHANGE);
    let largest = splat(0);
    let total = splat(0);
    let weighted = splat(0);
    let weights = splat(0);
    for (let k = first + i; k < rows; k += step) {
      const error = mul(defectOf(move, h, k), share);
      const size = v128.load(k, SERIES_SIZES);
      const isSmall = f64x2.le(magnitude(error), mul(size, splat(LARGEST_ERROR)));
      const applied = v128.and(error, v128.and(applies, isSmall));
      v128.store(move + k, error, MISSES);
      const squared = square(div(error, size));
      largest = f64x2.pmax(largest, squared);
      total = add(total, squared);
      const added = addError(move, k, applied);
      if (k >= 2 * toMomenta) continue;
      const weight = mul(size, v128.load(k < toMomenta ? k + toMomenta : k - toMomenta, SERIES_SIZES));
      weighted = mulAdd(squared, weight, weighted);
      weights = add(weights, weight);
      change = mulAdd(added, v128.load(move + k, SLOPES), change);
      if (first === 0) continue;
      // The error of x is the integral of that of p/m.
      const ofX = mul(mul(applied, v128.load(k - first, END_RATES)), mul(h, nextShare));
      change = mulAdd(addError(move, k - first, ofX), v128.load(move + k - first, SLOPES), change);
    }
    for (let k = motionEnd + i; k < time; k += rowSize)
      addError(move, k, v128.and(mul(defectOf(move, h, k), share), applies));
    v128.store(move + i, change, ENERGY_CHANGE);
    v128.store(move + i, choose(finiteLanes(total), largest, total), SQUARED_ERROR);
    v128.store(move + i, f64x2.pmin(largest, div(weighted, weights)), UNSEEN_CHANGE);
  }
}
