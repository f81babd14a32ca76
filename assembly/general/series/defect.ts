// At the end of a step, the rate F that the equations give differs from the slope y′ of the series. That *defect* grows
// as tⁿ for a series of order n, so the error is its integral, h·(F − y′)/(n + 1). Adding it is worth two more orders.

import { MotionEntry, ROW, VECTOR } from "../../../src/kernel/contract";
import { add, choose, div, magnitude, mul, mulAdd, splat, square, sub } from "../../math/simd";
import { PAIR } from "../../rows";
import { SLOPES } from "../gradient";
import { CURRENT, DISPLACEMENT, MISSES, RESULTS, SIZES } from "../memory";
import { call, movingEnd, work } from "../system";
import { order, sumSeries } from "./coefficients";
import { STRAIGHT } from "./limits";
import { firstControlled } from "./step-size";

/** A larger error says that the step is wrong. Added, it could lead where rounding excuses any error. */
const LARGEST_SHARE: f64 = 1.0 / 64;

/** Where `MotionEntry.StepEnd` leaves them. */
const END_RATES = RESULTS + VECTOR;

/** The sum of the squares of the errors, each relative to its variable's size. */
export const SQUARED_ERROR = memory.data(ROW, PAIR);

/** Times h. `sumSeries` has left h·y′ in MISSES. */
function defectOf(h: v128, k: usize): v128 {
  return sub(mul(h, v128.load(k, END_RATES)), v128.load(k, MISSES));
}

/** Adds `error` to a displacement, and returns what rounding has left of it. */
function addError(k: usize, error: v128): v128 {
  const before = v128.load(k, DISPLACEMENT);
  v128.store(k, add(before, error), DISPLACEMENT);
  return sub(add(before, error), before);
}

/** Fills the displacement, and MISSES with the errors that it had. RESULTS has its change of H, and ∇H. */
export function followSeries(steps: usize, begin: usize, end: usize): void {
  sumSeries(steps, DISPLACEMENT, begin, end);
  inline.always(call(MotionEntry.StepEnd, CURRENT, DISPLACEMENT, RESULTS, begin, end));
  const first = firstControlled();
  const rows = work;
  const hasWork = movingEnd > work;
  const usualShare = splat(1.0 / (order + 1));
  const nextShare = splat(1.0 / (order + 2));
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(steps + i);
    const applies = v128.andnot(f64x2.ne(h, splat(0)), v128.load(i, STRAIGHT));
    // At a branch point the defect may grow as any power of t, so all of it counts.
    const share = choose(v128.load(i, STRAIGHT), splat(1), usualShare);
    let change = v128.load(i, RESULTS);
    let squared = splat(0);
    for (let k = first + i; k < rows; k += ROW) {
      const error = mul(defectOf(h, k), share);
      const size = v128.load(k, SIZES);
      const applied = v128.and(
        error,
        v128.and(applies, f64x2.le(magnitude(error), mul(size, splat(LARGEST_SHARE)))),
      );
      v128.store(k, error, MISSES);
      squared = add(squared, square(div(error, size)));
      change = mulAdd(addError(k, applied), v128.load(k, SLOPES), change);
      if (first === 0) continue;
      // The error of x is the integral of that of p/m.
      const ofX = mul(mul(applied, v128.load(k - first, END_RATES)), mul(h, nextShare));
      change = mulAdd(addError(k - first, ofX), v128.load(k - first, SLOPES), change);
    }
    if (hasWork) addError(rows + i, v128.and(mul(defectOf(h, rows + i), share), applies));
    v128.store(i, change, RESULTS);
    v128.store(i, squared, SQUARED_ERROR);
  }
}
