// The last terms may be small by accident: they vanish by symmetry at the floor of x⁸. So every step is checked at its
// end, by the equations of motion and by the change of energy where that is conserved.

import { Column, ROW, Status, SystemTrait } from "../../../src/kernel/contract";
import { columnRow } from "../../columns";
import * as plugin from "../../generated/entries";
import { slotOf } from "../../lanes";
import { roughLog, roughRoot } from "../../math/rough";
import { ROUNDING } from "../../math/rounding";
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
import { firstControlled, isCoordinate, mechanicalEnd, momenta } from "../mechanics";
import {
  allocate,
  CURRENT,
  DISPLACEMENT,
  ELAPSED,
  ENERGY_CHANGE,
  FAILURE,
  MISSES,
  NEXT,
  NEXT_SCALE,
  SCALE,
  SIDE,
  SIDE_STEPS,
  SQUARED_CORRECTION,
  SQUARED_ERROR,
  STEP_COUNT,
  STEPS,
  unread,
} from "../memory";
import { methodOrder, restoresEnergy } from "../method";
import { measureNoise, noiseShare } from "../noise";
import { reach } from "../reach";
import { largestStep, tolerance } from "../settings";
import { has, hasBranchPoints, motionEnd, variablesEnd } from "../system";
import { blockOf, INVERSE_SCALE, sumAll, variableOffset } from "./coefficients";
import { STRAIGHT } from "./limits";
import { SERIES_SIZES } from "./step-size";

/** How many times the tolerance an error may be, before the last terms are taken to have misled. */
const MARGIN: f64 = 4;
/** After a step that failed, nothing is known of a good one. Retries are rare, so this errs on the short side. */
const RETRY_SHARE: f64 = 0.125;
/** A straight step of 2⁻⁴⁰ of the time elapsed may be 2⁻²⁰ off, as at a cusp: the error in time is still far below rounding. */
const BRIEF: f64 = 9.094947017729282e-13;
const BRIEF_ERROR: f64 = 9.5367431640625e-7;
/** The golden section, which no round period divides. */
const INNER_SHARE: f64 = 0.3819660112501051;

let endRates: usize = 0;

export function allocateChecks(): void {
  endRates = allocate(variablesEnd);
}

function isBrief(i: usize): v128 {
  return f64x2.le(magnitude(v128.load(i, STEPS)), mul(magnitude(v128.load(i, ELAPSED)), splat(BRIEF)));
}

function allowedError(factor: f64, i: usize): v128 {
  const usual = splat(factor * tolerance + ROUNDING);
  if (!hasBranchPoints()) return usual;
  const ifStraight = choose(isBrief(i), splat(max(tolerance, BRIEF_ERROR)), splat(tolerance + ROUNDING));
  return choose(v128.load(i, STRAIGHT), ifStraight, usual);
}

/**
 * Under a drag like √v a coordinate stops in finite time, and no step is accurate relative to the speed that is left.
 * That speed no longer counts once it is far below the mean since the start.
 */
function excuseStopped(move: usize, begin: usize, end: usize): void {
  if (!hasBranchPoints() || has(SystemTrait.Conserved)) return;
  plugin.rates(move, endRates, begin, end);
  for (let lane = begin; lane < end; lane += LANE) {
    const elapsed = abs(read(ELAPSED, lane));
    if (load<i64>(lane, STRAIGHT) === 0 || abs(read(STEPS, lane)) > BRIEF * elapsed) continue;
    for (let k: usize = 0; k < momenta; k += ROW) {
      const atStart = load<f64>(blockOf(lane) + variableOffset(k), PAIR) * read(INVERSE_SCALE, lane);
      const way = abs(read(CURRENT + k, lane) - read(columnRow(Column.StartX) + k, slotOf(lane)));
      if (!((abs(atStart) + abs(read(endRates + k, lane))) * elapsed < f64.EPSILON * way)) continue;
      for (let row = move + MISSES + k; row < move + MISSES + mechanicalEnd; row += momenta)
        if (isFinite(read(row, lane))) write(row, lane, 0);
    }
  }
}

/** The largest miss, over what is allowed or what rounding explains. Infinite if one is NaN. */
function excessOf(move: usize, noise: usize, first: usize, factor: f64, i: usize): v128 {
  const allowed = allowedError(factor, i);
  let largest = splat(0);
  for (let k = first + i; k < motionEnd; k += ROW) {
    const limit = mul(
      f64x2.pmax(allowed, noiseShare(noise, SERIES_SIZES, v128.load(i, STEPS), k)),
      v128.load(k, SERIES_SIZES),
    );
    const excess = div(magnitude(v128.load(move + k, MISSES)), limit);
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
export function checkByGaps(begin: usize, end: usize): void {
  sumAll(STEPS, motionEnd, NEXT + MISSES, unread, begin, end);
  for (let k: usize = 0; k < motionEnd; k += ROW)
    for (let at = k + begin; at < k + end; at += PAIR)
      v128.store(at, sub(v128.load(at, NEXT + DISPLACEMENT), v128.load(at, NEXT + MISSES)), NEXT + MISSES);
  excuseStopped(NEXT, begin, end);
  const noise = measureNoise(NEXT, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(i, STEPS);
    const excess = excessOf(NEXT, noise, 0, 1, i);
    const growth = roughRoot(sub(roughLog(splat(0.5)), roughLog(excess)), splat(1.0 / methodOrder));
    const scale = v128.load(i, NEXT_SCALE);
    const byError = f64x2.pmin(magnitude(scale), mul(magnitude(v128.load(i, SCALE)), growth));
    v128.store(i, choose(f64x2.eq(h, splat(0)), scale, v128.or(byError, signBit(scale))), NEXT_SCALE);
    withdrawUnless(
      v128.and(f64x2.le(excess, splat(1)), f64x2.eq(v128.load(i, NEXT + FAILURE), splat(Status.Ok))),
      i,
    );
  }
}

function isSmall(squares: usize, i: usize): v128 {
  return f64x2.le(v128.load(squares + i), square(allowedError(MARGIN, i)));
}

/** A mask: the move's defects are small, or but rounding error. */
function hasSmallDefects(move: usize, noise: usize, i: usize): v128 {
  excuseStopped(move, i, i + PAIR);
  return v128.or(
    isSmall(move + SQUARED_ERROR, i),
    f64x2.le(excessOf(move, noise, firstControlled, MARGIN, i), splat(1)),
  );
}

/** A mask: the same for the change of H. Each slope of H is the rate of the conjugate variable, and has its noise. */
function hasSmallEnergyChange(move: usize, noise: usize, i: usize): v128 {
  let terms = splat(0);
  for (let k = i; k < mechanicalEnd; k += ROW) {
    const conjugate = isCoordinate(k) ? k + momenta : k - momenta;
    terms = mulAdd(v128.load(noise + conjugate), magnitude(v128.load(move + k, DISPLACEMENT)), terms);
  }
  const isNoise = f64x2.lt(magnitude(v128.load(move + i, ENERGY_CHANGE)), mul(terms, splat(ROUNDING)));
  return v128.or(isSmall(move + SQUARED_CORRECTION, i), isNoise);
}

/** For a pair whose errors may be too large. */
function checkEnd(i: usize): void {
  const noise = measureNoise(NEXT, i, i + PAIR);
  let passed = hasSmallDefects(NEXT, noise, i);
  // A straight step follows no equation, and its energy is all that can be asked of it.
  if (restoresEnergy)
    passed = v128.and(v128.or(passed, v128.load(i, STRAIGHT)), hasSmallEnergyChange(NEXT, noise, i));
  withdrawUnless(passed, i);
}

/** A later step is at most twice as long as one that held. The first is a guess, and may span a whole flat-ended pulse. */
function checkInsideFirst(i: usize): void {
  const isFirst = v128.andnot(f64x2.eq(v128.load(i, STEP_COUNT), splat(0)), v128.load(i, STRAIGHT));
  v128.store(i, v128.and(mul(v128.load(i, STEPS), splat(INNER_SHARE)), isFirst), SIDE_STEPS);
  reach(SIDE, i, i + PAIR);
  if (i64x2.all_true(v128.or(isSmall(SIDE + SQUARED_ERROR, i), v128.not(isFirst)))) return;
  withdrawUnless(v128.or(hasSmallDefects(SIDE, measureNoise(SIDE, i, i + PAIR), i), v128.not(isFirst)), i);
}

/** The series' own error shows in its corrections. */
export function checkByDefects(begin: usize, end: usize): void {
  const corrections = restoresEnergy ? NEXT + SQUARED_CORRECTION : ZEROS;
  for (let i = begin; i < end; i += PAIR) {
    if (!i64x2.all_true(v128.and(isSmall(NEXT + SQUARED_ERROR, i), isSmall(corrections, i)))) checkEnd(i);
    if (!i64x2.all_true(v128.load(i, STEP_COUNT))) checkInsideFirst(i);
  }
}
