// At the end of a step, the rate F that the equations give differs from the slope y′ of the series. That *defect* grows
// as tⁿ for a series of order n, so the error is its integral, h·(F − y′)/(n + 1). Adding it is worth two more orders.

import { MotionEntry, ROW } from "../../../src/kernel/contract";
import { add, div, mul, mulAdd, splat, square, sub } from "../../math/simd";
import { PAIR } from "../../rows";
import { current, displacement, misses, results, sizes } from "../memory";
import { call, movingEnd, vectorSize, work } from "../system";
import { order, sumSeries } from "./coefficients";
import { STRAIGHT } from "./limits";
import { firstControlled } from "./step-size";

/** A larger error says that the step is wrong. Added, it could lead where rounding excuses any error. */
const LARGEST_SQUARE: f64 = 1.0 / 4096;

/** The sum of the squares of the errors, each relative to its variable's size. */
export const SQUARED_ERROR = memory.data(ROW, PAIR);

/** Adds `error` to a displacement, and returns what rounding has left of it. */
function addError(at: usize, error: v128): v128 {
  const before = v128.load(at);
  v128.store(at, add(before, error));
  return sub(add(before, error), before);
}

/** Fills the displacement, and `misses` with the errors that it had. `results` has its change of H, and ∇H. */
export function followSeries(steps: usize, begin: usize, end: usize): void {
  sumSeries(steps, displacement, begin, end);
  call(MotionEntry.StepEnd, current, displacement, results, begin, end);
  const moves = displacement;
  const errors = misses;
  const slopes = results + ROW;
  const rates = results + vectorSize;
  const own = sizes;
  const first = firstControlled();
  const rows = work;
  const hasWork = movingEnd > work;
  const share = splat(1.0 / (order + 1));
  const nextShare = splat(1.0 / (order + 2));
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(steps + i);
    const applies = v128.andnot(f64x2.ne(h, splat(0)), v128.load(i, STRAIGHT));
    let change = v128.load(i + slopes - ROW);
    let squared = splat(0);
    for (let k = first + i; k < rows; k += ROW) {
      const error = mul(sub(mul(h, v128.load(rates + k)), v128.load(errors + k)), share);
      const relative = square(div(error, v128.load(own + k)));
      const applied = v128.and(error, v128.and(applies, f64x2.le(relative, splat(LARGEST_SQUARE))));
      v128.store(errors + k, error);
      squared = add(squared, relative);
      change = mulAdd(addError(moves + k, applied), v128.load(slopes + k), change);
      if (first === 0) continue;
      // The error of x is the integral of that of p/m.
      const ofX = mul(mul(applied, v128.load(rates + k - first)), mul(h, nextShare));
      change = mulAdd(addError(moves + k - first, ofX), v128.load(slopes + k - first), change);
    }
    if (hasWork) {
      const k = rows + i;
      addError(
        moves + k,
        v128.and(mul(sub(mul(h, v128.load(rates + k)), v128.load(errors + k)), share), applies),
      );
    }
    v128.store(i + slopes - ROW, change);
    v128.store(i, squared, SQUARED_ERROR);
  }
}
