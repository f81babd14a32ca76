// Order 3. Cieśliński and Ratkiewicz, equations (5) to (7): δ from V″ at the start of the step.
import { CURVATURE, DISPLACEMENT, P, ROW, SLOPE, START_FRAME, THIRD } from "../../src/kernel/contract";
import { choose, exceeds, largerLane, mul, splat, square } from "../math/simd";
import { DELTA, INVERSE_MASS, PAIR, PHASE_SQUARED, STEP } from "../rows";
import { correct } from "../scheme/corrector";
import { deltaFrom, SHORT_PHASE_SQUARED, shortDelta } from "../scheme/delta";
import { cubicPredictor, seriesPredictor } from "../scheme/predictor";

const LONG_DELTA = memory.data(ROW, PAIR);

/** h/m and h²/m. */
const MOBILITY = memory.data(ROW, PAIR);
const WEIGHT = memory.data(ROW, PAIR);

let repeatsSteps: bool = false;

/** Says whether each lane's step and mass are those of the step before, until it is called again. */
export function repeatSteps(areSame: bool): void {
  repeatsSteps = areSame;
}

function weighSteps(to: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(to + i, STEP);
    const mobility = mul(h, v128.load(i, INVERSE_MASS));
    v128.store(i, mobility, MOBILITY);
    v128.store(i, mul(mobility, h), WEIGHT);
  }
}

/** Fills DISPLACEMENT and PHASE_SQUARED. Returns the largest w². */
function predictShortSteps(from: usize, begin: usize, end: usize): f64 {
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const weight = v128.load(i, WEIGHT);
    const w = mul(weight, v128.load(i, START_FRAME + CURVATURE));
    const drift = mul(v128.load(i, MOBILITY), v128.load(from + i, P));
    const d = seriesPredictor(
      drift,
      weight,
      w,
      v128.load(i, START_FRAME + SLOPE),
      v128.load(i, START_FRAME + THIRD),
    );
    v128.store(i, d, DISPLACEMENT);
    v128.store(i, w, PHASE_SQUARED);
    largest = f64x2.pmax(largest, square(w));
  }
  return largerLane(largest);
}

/** Where w is too large for the polynomials, replaces their δ and d. */
function redoLongSteps(from: usize, to: usize, begin: usize, end: usize): void {
  deltaFrom(START_FRAME + CURVATURE, to, LONG_DELTA, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const isLong = exceeds(square(v128.load(i, PHASE_SQUARED)), SHORT_PHASE_SQUARED * SHORT_PHASE_SQUARED);
    if (!v128.any_true(isLong)) continue;
    const delta = v128.load(i, LONG_DELTA);
    const d = cubicPredictor(delta, v128.load(from + i, P), i);
    v128.store(i, choose(isLong, delta, v128.load(i, DELTA)), DELTA);
    v128.store(i, choose(isLong, d, v128.load(i, DISPLACEMENT)), DISPLACEMENT);
  }
}

/** Fills DELTA, and DISPLACEMENT with a guess. */
export function predictLocallyExact(from: usize, to: usize, begin: usize, end: usize): void {
  if (!repeatsSteps) weighSteps(to, begin, end);
  const largest = inline.always(predictShortSteps(from, begin, end));
  for (let i = begin; i < end; i += PAIR)
    v128.store(i, shortDelta(v128.load(to + i, STEP), v128.load(i, PHASE_SQUARED)), DELTA);
  if (largest > SHORT_PHASE_SQUARED * SHORT_PHASE_SQUARED) redoLongSteps(from, to, begin, end);
}

export function locallyExactStep(from: usize, to: usize, begin: usize, end: usize): void {
  predictLocallyExact(from, to, begin, end);
  inline.always(correct(from, to, begin, end));
}
