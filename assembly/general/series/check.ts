// The last terms may be small by accident: they vanish by symmetry at the floor of x⁸. So every step is checked at its
// end, by the equations of motion and by the change of energy where that is conserved.

import { Column, MethodCode, MotionEntry, MotionTrait, ROW, Status } from "../../../src/kernel/contract";
import { columnRow } from "../../columns";
import { slotOf } from "../../lanes";
import { roughLog, roughRoot } from "../../math/rough";
import {
  choose,
  div,
  finiteLanes,
  magnitude,
  mul,
  mulAdd,
  signBit,
  splat,
  square,
  sub,
} from "../../math/simd";
import { LANE, PAIR, read, write, ZEROS } from "../../rows";
import {
  CURRENT,
  DISPLACEMENT,
  ELAPSED,
  FAILURE,
  MISSES,
  NEXT,
  NEXT_SCALE,
  RESULTS,
  SCALE,
  SIDE,
  SIDE_STEPS,
  SIZES,
  STEP_COUNT,
  STEPS,
} from "../memory";
import { measureNoise, noiseShare, ROUNDING } from "../noise";
import { reach } from "../reach";
import { ENERGY_CHANGE, SQUARED_CORRECTION } from "../restore";
import { largestStep, method, methodOrder, tolerance } from "../settings";
import { call, firstPassable, has, limits, momenta, work } from "../system";
import { blockOf, INVERSE_SCALE, seriesSize, sumSeries } from "./coefficients";
import { SQUARED_ERROR } from "./defect";
import { STRAIGHT } from "./limits";
import { firstControlled, stepsByLastTerms } from "./step-size";

/** How many times the tolerance an error may be, before the last terms are taken to have misled. */
const MARGIN: f64 = 4;
const RETRY_SHARE: f64 = 0.125;
/** A straight step of 2⁻⁴⁰ of the time elapsed may be 2⁻²⁰ off, as at a cusp: the error in time is still far below rounding. */
const BRIEF: f64 = 9.094947017729282e-13;
const BRIEF_ERROR: f64 = 9.5367431640625e-7;
/** The golden section, which no round period divides. */
const INNER_SHARE: f64 = 0.3819660112501051;

/** A mask. */
const PASSED = memory.data(ROW, PAIR);

function isBrief(i: usize): v128 {
  return f64x2.le(magnitude(v128.load(i, STEPS)), mul(magnitude(v128.load(i, ELAPSED)), splat(BRIEF)));
}

function allowedError(factor: f64, i: usize): v128 {
  const usual = splat(factor * tolerance + ROUNDING);
  if (firstPassable === limits) return usual;
  const ifStraight = choose(isBrief(i), splat(max(tolerance, BRIEF_ERROR)), splat(tolerance + ROUNDING));
  return choose(v128.load(i, STRAIGHT), ifStraight, usual);
}

/**
 * Under a drag like √v a coordinate stops in finite time, and no step is accurate relative to the speed that is left.
 * That speed no longer counts once it is far below the mean since the start.
 */
function excuseStopped(begin: usize, end: usize): void {
  if (firstPassable === limits || has(MotionTrait.Conservative)) return;
  call(MotionEntry.Rates, NEXT, 0, RESULTS, begin, end);
  for (let lane = begin; lane < end; lane += LANE) {
    const elapsed = abs(read(ELAPSED, lane));
    if (load<i64>(lane, STRAIGHT) === 0 || abs(read(STEPS, lane)) > BRIEF * elapsed) continue;
    for (let k: usize = 0; k < momenta; k += ROW) {
      const atStart = load<f64>(blockOf(lane) + (k / ROW) * seriesSize, PAIR) * read(INVERSE_SCALE, lane);
      const way = abs(read(CURRENT + k, lane) - read(columnRow(Column.StartX) + k, slotOf(lane)));
      if (!((abs(atStart) + abs(read(RESULTS + k, lane))) * elapsed < f64.EPSILON * way)) continue;
      for (let row = MISSES + k; row < MISSES + work; row += momenta)
        if (isFinite(read(row, lane))) write(row, lane, 0);
    }
  }
}

/** The largest miss, over what is allowed or what rounding explains. Infinite if one is NaN. Call `measureNoise` first. */
function excessOf(first: usize, factor: f64, i: usize): v128 {
  const allowed = allowedError(factor, i);
  let largest = splat(0);
  for (let k = first + i; k < work; k += ROW) {
    const limit = mul(f64x2.pmax(allowed, noiseShare(v128.load(i, STEPS), k)), v128.load(k, SIZES));
    const excess = div(magnitude(v128.load(k, MISSES)), limit);
    largest = f64x2.pmax(largest, choose(finiteLanes(excess), excess, splat(Infinity)));
  }
  return largest;
}

/** A step that did not pass is not taken, and the next one is shorter. */
function withdrawUnless(passed: v128, i: usize): void {
  const h = v128.load(i, STEPS);
  const fails = v128.andnot(f64x2.ne(h, splat(0)), passed);
  const shorter = v128.or(magnitude(mul(h, splat(RETRY_SHARE))), signBit(splat(largestStep)));
  v128.store(i, choose(fails, shorter, v128.load(i, NEXT_SCALE)), NEXT_SCALE);
  v128.store(i, v128.andnot(h, fails), STEPS);
}

/** Another method's error is the gap between its step and that of the series. It sets the next step too. */
function judgeByGaps(begin: usize, end: usize): void {
  // The method has left its own SIZES.
  stepsByLastTerms(begin, end);
  sumSeries(STEPS, SIDE, begin, end);
  for (let k: usize = 0; k < work; k += ROW)
    for (let i = begin; i < end; i += PAIR)
      v128.store(k + i, sub(v128.load(k + i, DISPLACEMENT), v128.load(k + i, SIDE)), MISSES);
  excuseStopped(begin, end);
  measureNoise(NEXT, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(i, STEPS);
    const excess = excessOf(0, 1, i);
    const growth = roughRoot(sub(roughLog(splat(0.5)), roughLog(excess)), splat(1.0 / methodOrder));
    const scale = v128.load(i, NEXT_SCALE);
    const byError = f64x2.pmin(magnitude(scale), mul(magnitude(v128.load(i, SCALE)), growth));
    v128.store(i, choose(f64x2.eq(h, splat(0)), scale, v128.or(byError, signBit(scale))), NEXT_SCALE);
    withdrawUnless(
      v128.and(f64x2.le(excess, splat(1)), f64x2.eq(v128.load(i, FAILURE), splat(Status.Ok))),
      i,
    );
  }
}

function isSmall(squares: usize, i: usize): v128 {
  return f64x2.le(v128.load(squares + i), square(allowedError(MARGIN, i)));
}

/** Leaves in PASSED whether the defects at `state` are small, or but rounding error. */
function judgeDefects(state: usize, i: usize): void {
  excuseStopped(i, i + PAIR);
  measureNoise(state, i, i + PAIR);
  v128.store(
    i,
    v128.or(isSmall(SQUARED_ERROR, i), f64x2.le(excessOf(firstControlled(), MARGIN, i), splat(1))),
    PASSED,
  );
}

/** For a pair whose errors may be too large. */
function checkEnd(i: usize): void {
  judgeDefects(NEXT, i);
  let passed = v128.load(i, PASSED);
  if (has(MotionTrait.Conservative)) {
    let noise = splat(0);
    for (let k = i; k < work; k += ROW) {
      const conjugate = k < momenta ? k + momenta : k - momenta;
      noise = mulAdd(v128.load(conjugate, RESULTS), magnitude(v128.load(k, DISPLACEMENT)), noise);
    }
    const isNoise = f64x2.lt(magnitude(v128.load(i, ENERGY_CHANGE)), mul(noise, splat(ROUNDING)));
    // A straight step follows no equation, and its energy is all that can be asked of it.
    passed = v128.and(
      v128.or(passed, v128.load(i, STRAIGHT)),
      v128.or(isSmall(SQUARED_CORRECTION, i), isNoise),
    );
  }
  withdrawUnless(passed, i);
}

/** A later step is at most twice as long as one that held. The first is a guess, and may span a whole flat-ended pulse. */
function checkInsideFirst(i: usize): void {
  const isFirst = v128.andnot(f64x2.eq(v128.load(i, STEP_COUNT), splat(0)), v128.load(i, STRAIGHT));
  v128.store(i, v128.and(mul(v128.load(i, STEPS), splat(INNER_SHARE)), isFirst), SIDE_STEPS);
  reach(SIDE_STEPS, SIDE, i, i + PAIR);
  if (i64x2.all_true(v128.or(isSmall(SQUARED_ERROR, i), v128.not(isFirst)))) return;
  judgeDefects(SIDE, i);
  withdrawUnless(v128.or(v128.load(i, PASSED), v128.not(isFirst)), i);
}

/** Checks the steps to NEXT. */
export function checkSteps(begin: usize, end: usize): void {
  if (method !== MethodCode.Series) {
    judgeByGaps(begin, end);
    return;
  }
  const corrections = has(MotionTrait.Conservative) ? SQUARED_CORRECTION : ZEROS;
  for (let i = begin; i < end; i += PAIR) {
    if (!i64x2.all_true(v128.and(isSmall(SQUARED_ERROR, i), isSmall(corrections, i)))) checkEnd(i);
    if (!i64x2.all_true(v128.load(i, STEP_COUNT))) checkInsideFirst(i);
  }
}
