// Each step keeps energy to rounding error, but those errors need not average out: in a tiny swing cos x is always rounded
// the same way. So now and then the energy is held against the member's start, again by a divided difference.

import { Column, MotionEntry, ROW } from "../../src/kernel/contract";
import { columnRow } from "../columns";
import { slotOf } from "../lanes";
import { add, choose, magnitude, mul, signBit, splat, sub } from "../math/simd";
import { LANE, PAIR, read, write } from "../rows";
import { newHigh, newLow } from "../scheme/update";
import { arrives } from "./clock";
import { alongGradient, SLOPES, shareOfChange } from "./gradient";
import { GRID_STEPS, LAST_SWITCH, LOW, NEXT, PROBE, SIDE, STEP_COUNT, STEPS } from "./memory";
import { findDeep, IS_DEEP, watchesPassages } from "./passage";
import { gridStep } from "./settings";
import { call, momenta, variablesEnd, work } from "./system";

const STEPS_BETWEEN: f64 = 256;
/** 2⁻⁶⁰. A correction whose square is larger, relative to the motion, is no drift but the error of so long a secant. */
const LARGEST_SQUARE: f64 = 8.673617379884035e-19;
/** 2⁻⁴⁰. After a close passage, or a landing on a steep kink, a larger error is to be expected. */
const LARGEST_DEEP_SQUARE: f64 = 9.094947017729282e-13;

/** A mask. */
const IS_DUE = memory.data(ROW, PAIR);
/** H at the start, and its change. */
const ENERGY = memory.data(2 * ROW, PAIR);

function isSuspect(i: usize): v128 {
  return v128.or(v128.load(i, IS_DEEP), f64x2.ne(v128.load(i, LAST_SWITCH), splat(0)));
}

function anyDue(begin: usize, end: usize): bool {
  const counts = gridStep === 0 ? STEP_COUNT : GRID_STEPS;
  // The last variable step must end where a sample at that time is.
  const skipsLast = i64x2.splat(gridStep === 0 ? -1 : 0);
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const rounds = mul(add(v128.load(counts + i), splat(1)), splat(1 / STEPS_BETWEEN));
    const isLast = v128.and(arrives(v128.load(i, STEPS), i), skipsLast);
    const isDue = v128.andnot(v128.or(f64x2.eq(f64x2.floor(rounds), rounds), isSuspect(i)), isLast);
    v128.store(i, isDue, IS_DUE);
    any = v128.or(any, isDue);
  }
  return v128.any_true(any);
}

/** Corrects NEXT. SLOPES holds ∇H there. */
export function anchorEnergy(begin: usize, end: usize): void {
  if (watchesPassages()) findDeep(begin, end);
  if (!anyDue(begin, end)) return;
  for (let k: usize = 0; k < variablesEnd; k += ROW) {
    const column = k < momenta ? columnRow(Column.StartX) + k : columnRow(Column.StartP) + k - momenta;
    for (let lane = begin; lane < end; lane += LANE) {
      const start = k < work ? read(column, slotOf(lane)) : 0;
      write(PROBE + k, lane, start);
      write(PROBE + LOW + k, lane, 0);
      write(SIDE + k, lane, k < work ? read(NEXT + k, lane) - start + read(NEXT + LOW + k, lane) : 0);
    }
  }
  call(MotionEntry.Energy, PROBE, SIDE, ENERGY, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    let noise = splat(0);
    for (let k = i; k < work; k += ROW)
      noise = add(noise, magnitude(mul(v128.load(k, SIDE), v128.load(k, SLOPES))));
    // Far from its start, rounding the way there hides the drift. Only what exceeds that is removed.
    const drift = v128.load(i, ENERGY + ROW);
    const excess = v128.or(
      f64x2.pmax(sub(magnitude(drift), mul(noise, splat(4 * f64.EPSILON))), splat(0)),
      signBit(drift),
    );
    const share = shareOfChange(excess, i);
    const largest = choose(isSuspect(i), splat(LARGEST_DEEP_SQUARE), splat(LARGEST_SQUARE));
    const applies = v128.and(v128.load(i, IS_DUE), f64x2.le(mul(share, excess), largest));
    for (let k = i; k < work; k += ROW) {
      const back = alongGradient(share, k);
      const high = v128.load(k, NEXT);
      const low = v128.load(k, NEXT + LOW);
      v128.store(k, choose(applies, newHigh(high, splat(0), sub(low, back)), high), NEXT);
      v128.store(k, choose(applies, newLow(high, splat(0), sub(low, back)), low), NEXT + LOW);
    }
  }
}
