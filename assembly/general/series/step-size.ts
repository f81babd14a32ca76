// The step that a series allows: its last terms must be within the tolerance of its first.

import { MethodCode, MotionTrait, ROW } from "../../../src/kernel/contract";
import { roughLog, roughRoot } from "../../math/rough";
import { add, choose, finiteLanes, magnitude, mul, mulAdd, signBit, splat, sub } from "../../math/simd";
import { LANE, PAIR, read, write } from "../../rows";
import { LEFT } from "../clock";
import { CURRENT, NEXT_SCALE, REST, SCALE, SIZES, STEPS } from "../memory";
import { gridStep, largestStep, method, tolerance } from "../settings";
import { firstPassable, has, limits, momenta, watchers, work } from "../system";
import {
  blockOf,
  blockSize,
  expand,
  INVERSE_SCALE,
  majorant,
  order,
  seriesSize,
  watcherOffset,
} from "./coefficients";
import { keepWithinLimits, straightenAtBranchPoints } from "./limits";

/** The step in units of SCALE. */
const TAU = memory.data(ROW, PAIR);

const MOST_GROWTH: f64 = 2;
/** With a shorter step the scale was wrong, and so are the sizes that the errors are held against. */
const LEAST_STEP: f64 = 0.25;
const MOST_SHRINKING: f64 = 1.0 / 16777216;
/** 2⁻⁶⁴. A variable that has yet to move is held against this share of the others' motion. */
const LEAST_SHARE: f64 = 5.421010862427522e-20;
/** Smaller numbers are losing digits to underflow. */
export const LEAST_SIZE: f64 = 1e-290;
const WORK_MARGIN: f64 = 16;
/** A watcher's series has only to show where its zeros are. */
const WATCHER_TOLERANCE: f64 = 1e-6;

function twoTerms(series: usize): v128 {
  return add(magnitude(v128.load(series)), magnitude(v128.load(series, PAIR)));
}

/** The first variable whose error is controlled. Where ẋ = p/m, that of x follows from that of p. */
export function firstControlled(): usize {
  return has(MotionTrait.Separable) ? momenta : 0;
}

/** Fills SIZES and TAU. A momentum's size includes its value, which says how far x goes. The origin of x does not count. */
export function stepsByLastTerms(begin: usize, end: usize): void {
  const half = momenta;
  const apart = (half / ROW) * seriesSize;
  const last = (order - 1) * PAIR;
  const stride = seriesSize;
  // From rest the first terms may all vanish. A variable step can then start short, but a fixed one cannot.
  const isFixed = gridStep !== 0;
  const withPositions = firstControlled() === 0;
  const allowed = roughLog(splat(tolerance));
  const exponent = splat(1.0 / (order - 1));
  let block = blockOf(begin);
  for (let i = begin; i < end; i += PAIR, block += blockSize) {
    let allX = splat(0);
    let allP = splat(0);
    let series = block;
    for (let k = i; k < half; k += ROW, series += stride) {
      let ofX = add(twoTerms(series + PAIR), magnitude(v128.load(series, 3 * PAIR)));
      let ofP = twoTerms(series + apart + PAIR);
      if (isFixed) {
        ofX = majorant(series, splat(1));
        ofP = majorant(series + apart, splat(1));
      }
      ofP = add(ofP, magnitude(v128.load(half + k, CURRENT)));
      v128.store(k, ofX, SIZES);
      v128.store(half + k, ofP, SIZES);
      allX = add(allX, ofX);
      allP = add(allP, ofP);
    }
    const leastX = mulAdd(allX, splat(LEAST_SHARE), splat(LEAST_SIZE));
    const leastP = mulAdd(allP, splat(LEAST_SHARE), splat(LEAST_SIZE));
    let room = splat(Infinity);
    let tails = splat(0);
    series = block + last;
    for (let k = i; k < half; k += ROW, series += stride) {
      const ofX = add(v128.load(k, SIZES), leastX);
      const ofP = add(v128.load(half + k, SIZES), leastP);
      const tail = twoTerms(series + apart);
      v128.store(k, ofX, SIZES);
      v128.store(half + k, ofP, SIZES);
      room = f64x2.pmin(room, sub(roughLog(ofP), roughLog(tail)));
      tails = add(tails, tail);
      if (!withPositions) continue;
      room = f64x2.pmin(room, sub(roughLog(ofX), roughLog(twoTerms(series))));
      tails = add(tails, twoTerms(series));
    }
    v128.store(i, v128.and(roughRoot(add(room, allowed), exponent), finiteLanes(tails)), TAU);
  }
}

/** The work is held against the energy of the motion. As a product it has faster terms than the motion itself. */
function stepsByWork(begin: usize, end: usize): void {
  const allowed = roughLog(splat(WORK_MARGIN * tolerance));
  for (let i = begin; i < end; i += PAIR) {
    const series = blockOf(i) + (work / ROW) * seriesSize;
    let action = splat(0);
    for (let k = i; k < momenta; k += ROW)
      action = mulAdd(v128.load(k, SIZES), v128.load(momenta + k, SIZES), action);
    const size = add(
      mulAdd(action, magnitude(v128.load(i, INVERSE_SCALE)), twoTerms(series + PAIR)),
      splat(LEAST_SIZE),
    );
    shorten(i, sub(roughLog(size), roughLog(twoTerms(series + (order - 1) * PAIR))), allowed);
  }
}

function shorten(i: usize, room: v128, allowed: v128): void {
  v128.store(i, f64x2.pmin(v128.load(i, TAU), roughRoot(add(room, allowed), splat(1.0 / (order - 1)))), TAU);
}

function stepsByWatchers(begin: usize, end: usize): void {
  const allowed = roughLog(splat(max(WATCHER_TOLERANCE, 16 * tolerance)));
  // A level of x or p converges as the motion does, and must not change it.
  for (let k = 0; k < watchers - <i32>has(MotionTrait.LevelCrossings); k++) {
    for (let i = begin; i < end; i += PAIR) {
      const series = blockOf(i) + watcherOffset(k);
      const size = add(add(twoTerms(series), twoTerms(series + 2 * PAIR)), splat(LEAST_SIZE));
      const room = sub(roughLog(size), roughLog(twoTerms(series + (order - 2) * PAIR)));
      shorten(i, room, allowed);
    }
  }
}

/** Expands the series, and fills STEPS and NEXT_SCALE. */
export function proposeSeriesSteps(begin: usize, end: usize): void {
  expand(begin, end);
  if (firstPassable < limits) straightenAtBranchPoints(begin, end);
  stepsByLastTerms(begin, end);
  if (!has(MotionTrait.Conservative)) stepsByWork(begin, end);
  if (watchers > 0) stepsByWatchers(begin, end);
  if (limits > 0) keepWithinLimits(TAU, MOST_GROWTH, begin, end);
  const largest = splat(abs(largestStep));
  // Another method has chosen SCALE as its own next step.
  const longest = splat(method === MethodCode.Series ? MOST_GROWTH : 1);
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
    for (let k = firstControlled(); k < work; k += ROW) {
      const series = blockOf(lane) + (k / ROW) * seriesSize;
      const estimate = max(turningTime(series, 1), turningTime(series, 2));
      if (estimate > 0) scale = min(scale, estimate / 4);
    }
    if (!isFinite(scale)) scale = min(1, abs(read(REST, lane)));
    write(SCALE, lane, copysign(min(scale, abs(largestStep)), largestStep));
  }
}
