// The locally exact step of one pair of pendulums, held in registers. With nothing to overlap, a step costs its longest
// dependency chain, and this takes the trips through memory out of it. It is made of the same expressions as the tile
// loops, so the bits are the same.
import { CURVATURE, P, P_LOW, PARAMETERS, SLOPE, START_FRAME, X, X_LOW } from "../../../src/kernel/contract";
import { add, choose, div, exceeds, finiteLanes, mul, mulAdd, splat, square, sub } from "../../math/simd";
import {
  chordOf,
  flipped,
  halfTurns,
  REDUCTION_LIMIT,
  reduced,
  scaledCosine,
  scaledSine,
} from "../../math/sincos";
import { SHORT_ARC_SQUARED, shortSinc, shortVersine } from "../../math/sine-ratios";
import { HALF_INVERSE_MASS, INVERSE_MASS, STEP } from "../../rows";
import { AFTER_PREDICTOR, newtonDivisor, residual } from "../../scheme/corrector";
import { SHORT_PHASE_SQUARED, shortDelta } from "../../scheme/delta";
import { seriesPredictor } from "../../scheme/predictor";
import { kickedHigh, kickedLow, newHigh, newLow } from "../../scheme/update";
import { carriedCurvature, carriedSlope, mayCarry, REFRESH_EVERY, setForce } from "./carried-force";
import { secantOf, slopeExcessOf } from "./functions";

/**
 * Advances the first pair of a prepared state in place, from step number `first` up to the first step that needs a slower
 * path, and leaves it prepared. Returns the steps taken.
 */
export function advanceLonePair(state: usize, first: f64, steps: i32): i32 {
  const h = v128.load(state, STEP);
  const mobility = mul(h, v128.load(INVERSE_MASS));
  const weight = mul(mobility, h);
  const phase = <i32>(<i64>first % REFRESH_EVERY);
  let x = v128.load(state, X);
  let xLow = v128.load(state, X_LOW);
  let p = v128.load(state, P);
  let pLow = v128.load(state, P_LOW);
  let slope = v128.load(START_FRAME + SLOPE);
  let curvature = v128.load(START_FRAME + CURVATURE);
  let taken = 0;
  while (taken < steps) {
    const w = mul(weight, curvature);
    const d = seriesPredictor(mul(mobility, p), weight, w, slope, sub(splat(0), slope));
    const delta = shortDelta(h, w);

    const secant = secantOf(slope, curvature, shortSinc(d), shortVersine(d));
    const excess = slopeExcessOf(slope, curvature, d, shortSinc(d), shortVersine(d));
    const kick = mul(delta, secant);
    const halfMobility = mul(delta, v128.load(HALF_INVERSE_MASS));
    const correction = div(
      residual(d, p, halfMobility, kick),
      newtonDivisor(d, halfMobility, mul(delta, excess)),
    );
    const back = mul(correction, d);
    const xSmall = sub(xLow, back);
    const pSmall = mulAdd(correction, mul(delta, excess), pLow);
    const nextX = newHigh(x, d, xSmall);
    const nextXLow = newLow(x, d, xSmall);

    const tooLong = v128.or(
      exceeds(square(w), SHORT_PHASE_SQUARED * SHORT_PHASE_SQUARED),
      exceeds(square(d), SHORT_ARC_SQUARED),
    );
    const tooFar = exceeds(square(nextX), REDUCTION_LIMIT * REDUCTION_LIMIT);
    const solved = v128.and(
      f64x2.le(square(correction), splat(AFTER_PREDICTOR * AFTER_PREDICTOR)),
      finiteLanes(nextXLow),
    );
    if (!i64x2.all_true(v128.andnot(solved, v128.or(tooLong, tooFar)))) break;
    taken++;
    x = nextX;
    xLow = nextXLow;
    pLow = kickedLow(p, kick, pSmall);
    p = kickedHigh(p, kick, pSmall);

    const rise = mul(secant, d);
    slope = carriedSlope(secant, excess, back, sub(curvature, rise));
    curvature = carriedCurvature(curvature, rise, back, add(secant, excess));
    const carried = (phase + taken) % REFRESH_EVERY === 0 ? splat(0) : mayCarry(d, splat(0), 0);
    if (i64x2.all_true(carried)) continue;
    const turns = halfTurns(x);
    const chord = chordOf(reduced(x, xLow, turns));
    const half = mul(v128.load(PARAMETERS), flipped(splat(0.5), turns));
    slope = choose(carried, slope, scaledSine(half, chord));
    curvature = choose(carried, curvature, scaledCosine(half, chord));
  }
  v128.store(state, x, X);
  v128.store(state, xLow, X_LOW);
  v128.store(state, p, P);
  v128.store(state, pLow, P_LOW);
  setForce(0, slope, curvature);
  return taken;
}
