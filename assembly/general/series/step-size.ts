// The step that a series allows: its last terms must be within the tolerance of its first.

import { ROW, VECTOR, VECTORS } from "../../../src/kernel/contract";
import { roughLog, roughLogOfRatio, roughRoot } from "../../math/rough";
import { add, choose, finiteLanes, magnitude, mul, mulAdd, signBit, splat } from "../../math/simd";
import { LANE, PAIR, read, write } from "../../rows";
import { LEFT } from "../clock";
import { firstControlled, isMomentum, momenta, work } from "../mechanics";
import { CURRENT, NEXT_SCALE, REST, SCALE, STEPS, Vector } from "../memory";
import { followsSeries } from "../method";
import { gridStep, largestStep, tolerance } from "../settings";
import { areAboveFloors, hasKin, LEAST_SIZE, raiseToFloors } from "../sizes";
import { hasBranchPoints, limits, motionEnd, rowSize, time } from "../system";
import {
  blockOf,
  blockSize,
  expand,
  INVERSE_SCALE,
  majorant,
  order,
  seriesSize,
  variableOffset,
} from "./coefficients";
import { keepWithinLimits, straightenAtBranchPoints } from "./limits";

export const SERIES_SIZES = VECTORS + Vector.SeriesSizes * VECTOR;

/** The step in units of SCALE. */
const TAU = memory.data(ROW, PAIR);

/** From one step to the next. The last step held, so a term that was small by accident cannot send this one far. */
const MOST_GROWTH: f64 = 2;
/** With a shorter step the scale was wrong, and so are the sizes that the errors are held against. */
const LEAST_STEP: f64 = 0.25;
/** 2⁻²⁴. A series that has overflowed allows no step at all, and is tried again with this share of its scale. */
const MOST_SHRINKING: f64 = 1.0 / 16777216;
/** An integral's error does not feed back into the motion, and the defect corrects it by about this factor. */
const INTEGRAL_MARGIN: f64 = 16;

function twoTerms(series: usize): v128 {
  return add(magnitude(v128.load(series)), magnitude(v128.load(series, PAIR)));
}

/** From rest the first terms may all vanish. A fixed step cannot start short, so for it all terms count. */
function sizeByAllTerms(series: usize, k: usize): v128 {
  const value = isMomentum(k) ? magnitude(v128.load(k, CURRENT)) : splat(0);
  return add(add(majorant(series, splat(1)), value), splat(LEAST_SIZE));
}

/** A momentum's size includes its value, which says how far x goes. The origin of any other variable does not count. */
function sizeByFirstTerms(series: usize, k: usize): v128 {
  return add(twoTerms(series + PAIR), magnitude(v128.load(isMomentum(k) ? CURRENT + k : series + 3 * PAIR)));
}

/** Fills a pair's SERIES_SIZES. */
function measureSizes(block: usize, i: usize): void {
  const rows = motionEnd;
  const step = rowSize;
  const spacing = seriesSize;
  let least = splat(Infinity);
  let total = splat(0);
  for (let k = i, series = block; k < rows; k += step, series += spacing) {
    const size = sizeByFirstTerms(series, k);
    v128.store(k, add(size, splat(LEAST_SIZE)), SERIES_SIZES);
    least = f64x2.pmin(least, size);
    total = add(total, size);
  }
  if (gridStep !== 0 || v128.any_true(f64x2.eq(least, splat(0)))) {
    for (let k = i, series = block; k < rows; k += step, series += spacing) {
      const needsAll = gridStep === 0 ? f64x2.eq(sizeByFirstTerms(series, k), splat(0)) : i64x2.splat(-1);
      v128.store(k, choose(needsAll, sizeByAllTerms(series, k), v128.load(k, SERIES_SIZES)), SERIES_SIZES);
    }
  } else if (areAboveFloors(least, total)) return;
  if (hasKin) raiseToFloors(SERIES_SIZES, i);
}

/** Fills SERIES_SIZES and TAU. */
function stepsByLastTerms(begin: usize, end: usize): void {
  const rows = motionEnd;
  const step = rowSize;
  const spacing = seriesSize;
  const firstTail = variableOffset(firstControlled) + (order - 1) * PAIR;
  const allowed = roughLog(splat(tolerance));
  const exponent = splat(1.0 / (order - 1));
  let block = blockOf(begin);
  for (let i = begin; i < end; i += PAIR, block += blockSize) {
    inline.always(measureSizes(block, i));
    let room = splat(Infinity);
    let tails = splat(0);
    for (let k = firstControlled + i, series = block + firstTail; k < rows; k += step, series += spacing) {
      const tail = twoTerms(series);
      room = f64x2.pmin(room, roughLogOfRatio(v128.load(k, SERIES_SIZES), tail));
      tails = add(tails, tail);
    }
    v128.store(i, v128.and(roughRoot(add(room, allowed), exponent), finiteLanes(tails)), TAU);
  }
}

/** Σp·ẋ, by the sizes. */
function energyOfMotion(i: usize): v128 {
  let action = splat(0);
  for (let k = i; k < momenta; k += rowSize)
    action = mulAdd(v128.load(k, SERIES_SIZES), v128.load(momenta + k, SERIES_SIZES), action);
  return mul(action, magnitude(v128.load(i, INVERSE_SCALE)));
}

/** An integral may have faster terms than the motion. It is held against its value, and the work against the energy. */
function stepsByIntegral(k: usize, begin: usize, end: usize): void {
  const allowed = roughLog(splat(INTEGRAL_MARGIN * tolerance));
  for (let i = begin; i < end; i += PAIR) {
    const series = blockOf(i) + variableOffset(k);
    const whole = k === work ? energyOfMotion(i) : magnitude(v128.load(k + i, CURRENT));
    const size = add(add(whole, twoTerms(series + PAIR)), splat(LEAST_SIZE));
    shorten(i, roughLogOfRatio(size, twoTerms(series + (order - 1) * PAIR)), allowed);
  }
}

function shorten(i: usize, room: v128, allowed: v128): void {
  v128.store(i, f64x2.pmin(v128.load(i, TAU), roughRoot(add(room, allowed), splat(1.0 / (order - 1)))), TAU);
}

/** Expands the series, and fills STEPS and NEXT_SCALE. */
export function proposeSeriesSteps(begin: usize, end: usize): void {
  expand(begin, end);
  if (hasBranchPoints()) straightenAtBranchPoints(begin, end);
  stepsByLastTerms(begin, end);
  for (let k = motionEnd; k < time; k += rowSize) stepsByIntegral(k, begin, end);
  if (limits > 0) keepWithinLimits(TAU, MOST_GROWTH, begin, end);
  const largest = splat(abs(largestStep));
  // Another method has chosen SCALE as its own next step.
  const longest = splat(followsSeries() ? MOST_GROWTH : 1);
  for (let i = begin; i < end; i += PAIR) {
    const scale = v128.load(i, SCALE);
    const tau = f64x2.pmin(v128.load(i, TAU), splat(MOST_GROWTH));
    const allowed = f64x2.pmin(mul(magnitude(scale), f64x2.pmin(tau, longest)), largest);
    const left = v128.load(i, LEFT);
    const h = choose(f64x2.ge(allowed, magnitude(left)), left, v128.or(allowed, signBit(scale)));
    v128.store(i, v128.and(h, f64x2.ge(tau, splat(LEAST_STEP))), STEPS);
    const nextScale = f64x2.pmin(mul(magnitude(scale), f64x2.pmax(tau, splat(MOST_SHRINKING))), largest);
    v128.store(i, v128.or(nextScale, signBit(scale)), NEXT_SCALE);
  }
}

/** √|cₖ/cₖ₊₂|, a time over which a variable changes its course; 0 if it has none. */
function turningTime(series: usize, k: i32): f64 {
  const estimate = sqrt(abs(load<f64>(series + k * PAIR) / load<f64>(series + (k + 2) * PAIR)));
  return isFinite(estimate) ? estimate : 0;
}

/** The first scale comes from the motion's own lowest terms, so that the steps do not depend on the units. */
export function guessScales(begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) v128.store(i, splat(1), SCALE);
  expand(begin, end);
  for (let lane = begin; lane < end; lane += LANE) {
    let scale = Infinity;
    for (let k = firstControlled; k < motionEnd; k += rowSize) {
      const series = blockOf(lane) + variableOffset(k);
      const estimate = max(turningTime(series, 1), turningTime(series, 2));
      if (estimate > 0) scale = min(scale, estimate / 4);
    }
    if (!isFinite(scale)) scale = min(1, abs(read(REST, lane)));
    write(SCALE, lane, copysign(min(scale, abs(largestStep)), largestStep));
  }
}
