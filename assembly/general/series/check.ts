// The last terms may be small by accident: they vanish by symmetry at the floor of x⁸. So every step is checked at its
// end, by the equations of motion and by the change of energy where that is conserved.

import { Status } from "../../../src/kernel/contract";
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
import { PAIR, ZEROS } from "../../rows";
import { INSTANT } from "../clock";
import { firstControlled, isCoordinate, mechanicalEnd, momenta } from "../mechanics";
import {
  CURRENT,
  DISPLACEMENT,
  ELAPSED,
  ENERGY_CHANGE,
  FAILURE,
  MISSES,
  NEXT,
  NEXT_SCALE,
  REST,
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
import { hasBranchPoints, motionEnd, rowSize } from "../system";
import { sumAll } from "./coefficients";
import { STRAIGHT } from "./limits";
import { SERIES_SIZES } from "./step-size";

/** How many times the tolerance an error may be, before the last terms are taken to have misled. */
const MARGIN: f64 = 4;
/** After a step that failed, nothing is known of a good one. Retries are rare, so this errs on the short side. */
const RETRY_SHARE: f64 = 0.125;
/** 2⁻⁶⁴ of the span. At the start no time has elapsed, and this is an instant. */
const FIRST_INSTANT: f64 = 5.421010862427522e-20;
/** Of a momentum. With none, a force that sets in from 0 would allow no step at all. */
const SHARE_OF_VALUE: f64 = 1.0 / 4096;
/** The golden section, which no round period divides. */
const INNER_SHARE: f64 = 0.3819660112501051;

function allowedError(factor: f64, i: usize): v128 {
  const usual = splat(factor * tolerance + ROUNDING);
  return hasBranchPoints() ? choose(v128.load(i, STRAIGHT), splat(tolerance + ROUNDING), usual) : usual;
}

function isFirstInstant(i: usize): v128 {
  const span = f64x2.pmin(
    magnitude(v128.load(i, REST)),
    splat(isFinite(largestStep) ? abs(largestStep) : Infinity),
  );
  const instant = mul(choose(finiteLanes(span), span, splat(1)), splat(FIRST_INSTANT));
  return v128.and(
    f64x2.eq(v128.load(i, ELAPSED), splat(0)),
    f64x2.le(magnitude(v128.load(i, STEPS)), instant),
  );
}

/**
 * A mask. At a point with no series, such as the tip of a cone, no step may be accurate relative to its own size. One that
 * takes an instant, with finite rates at both ends, is off by no more than an instant's motion.
 */
function passesPoint(excess: v128, i: usize): v128 {
  const instant = mul(magnitude(v128.load(i, ELAPSED)), splat(INSTANT));
  const isInstant = v128.or(f64x2.le(magnitude(v128.load(i, STEPS)), instant), isFirstInstant(i));
  return v128.and(v128.and(v128.load(i, STRAIGHT), isInstant), finiteLanes(excess));
}

/** The largest miss, over what is allowed or what rounding explains. Infinite if one is NaN. */
function excessOf(move: usize, noise: usize, first: usize, factor: f64, i: usize): v128 {
  const allowed = allowedError(factor, i);
  let largest = splat(0);
  for (let k = first + i; k < motionEnd; k += rowSize) {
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

/**
 * A method of low order takes many short steps, whose errors add up. So a momentum's miss is held against its change over
 * the step, and hardly against its value.
 */
function discountMomenta(begin: usize, end: usize): void {
  for (let k = momenta; k < mechanicalEnd; k += rowSize) {
    for (let at = k + begin; at < k + end; at += PAIR) {
      const discount = mul(magnitude(v128.load(at, CURRENT)), splat(1 - SHARE_OF_VALUE));
      v128.store(at, sub(v128.load(at, SERIES_SIZES), discount), SERIES_SIZES);
    }
  }
}

/** Another method's error is the gap between its step and that of the series. It sets the next step too. */
export function checkByGaps(begin: usize, end: usize): void {
  sumAll(STEPS, motionEnd, NEXT + MISSES, unread, begin, end);
  for (let k: usize = 0; k < motionEnd; k += rowSize)
    for (let at = k + begin; at < k + end; at += PAIR)
      v128.store(at, sub(v128.load(at, NEXT + DISPLACEMENT), v128.load(at, NEXT + MISSES)), NEXT + MISSES);
  discountMomenta(begin, end);
  const noise = measureNoise(NEXT, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(i, STEPS);
    const measured = excessOf(NEXT, noise, 0, 1, i);
    const excess = choose(passesPoint(measured, i), f64x2.pmin(measured, splat(0.25)), measured);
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

/** A mask: the move's defects are small, or but rounding error, or it passes a point. */
function hasSmallDefects(move: usize, noise: usize, i: usize): v128 {
  const excess = excessOf(move, noise, firstControlled, MARGIN, i);
  return v128.or(
    v128.or(isSmall(move + SQUARED_ERROR, i), f64x2.le(excess, splat(1))),
    passesPoint(excess, i),
  );
}

/** A mask: the same for the change of H. Each slope of H is the rate of the conjugate variable, and has its noise. */
function hasSmallEnergyChange(move: usize, noise: usize, i: usize): v128 {
  let terms = splat(0);
  for (let k = i; k < mechanicalEnd; k += rowSize) {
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
  // From rest on a point, there is no energy yet to hold the change against.
  if (restoresEnergy)
    passed = v128.and(passed, v128.or(hasSmallEnergyChange(NEXT, noise, i), isFirstInstant(i)));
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
