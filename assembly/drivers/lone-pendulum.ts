// The locally exact step of one pair of pendulums, held in registers. With nothing to overlap, a step costs its longest
// dependency chain, and this takes the trips through memory out of it. It is made of the same expressions as the tile
// loops, so the bits are the same.
import { PARAMETERS, X, X_LOW } from "../../src/kernel/contract";
import { exceeds, finiteLanes, mul, mulAdd, splat, square, sub } from "../math/simd";
import {
  chordOf,
  flipped,
  halfTurns,
  REDUCTION_LIMIT,
  reduced,
  scaledCosine,
  scaledSine,
} from "../math/sincos";
import { SHORT_ARC_SQUARED, shortSinc, shortVersine } from "../math/sine-ratios";
import { bendOf, secantOf } from "../potentials/pendulum";
import { HALF_INVERSE_MASS, INVERSE_MASS, P, P_LOW, STEP } from "../rows";
import { AFTER_PREDICTOR, correctionOf, residual } from "../scheme/corrector";
import { SHORT_PHASE_SQUARED, shortDelta } from "../scheme/delta";
import { seriesPredictor } from "../scheme/predictor";
import { kickedHigh, kickedLow, newHigh, newLow } from "../scheme/update";

/** Advances the state's first pair in place, up to the first step that needs a slower path. Returns the steps taken. */
export function advanceLonePendulum(state: usize, steps: i32): i32 {
  const h = v128.load(state, STEP);
  const inverseMass = v128.load(INVERSE_MASS);
  const stepMobility = mul(h, inverseMass);
  const weight = mul(stepMobility, h);
  let x = v128.load(state, X);
  let xLow = v128.load(state, X_LOW);
  let p = v128.load(state, P);
  let pLow = v128.load(state, P_LOW);
  let taken = 0;
  for (; taken < steps; taken++) {
    const turns = halfTurns(x);
    const chord = chordOf(reduced(x, xLow, turns));
    const k = flipped(v128.load(PARAMETERS), turns);
    const slope = scaledSine(k, chord);
    const curvature = scaledCosine(k, chord);

    const w = mul(weight, curvature);
    const d = seriesPredictor(mul(stepMobility, p), weight, w, slope, sub(splat(0), slope));
    const delta = shortDelta(h, w);

    const sinc = shortSinc(d);
    const versine = shortVersine(d);
    const kick = mul(delta, secantOf(slope, curvature, sinc, versine));
    const bend = mul(delta, bendOf(slope, curvature, d, sinc, versine));
    const halfMobility = mul(delta, v128.load(HALF_INVERSE_MASS));
    const correction = correctionOf(residual(d, p, halfMobility, kick), d, halfMobility, bend);
    const xSmall = sub(xLow, mul(correction, d));
    const pSmall = mulAdd(correction, bend, pLow);
    const nextXLow = newLow(x, d, xSmall);
    const nextPLow = kickedLow(p, kick, pSmall);

    const tooLong = v128.or(
      exceeds(square(w), SHORT_PHASE_SQUARED * SHORT_PHASE_SQUARED),
      f64x2.gt(square(d), splat(SHORT_ARC_SQUARED)),
    );
    const outOfRange = v128.or(tooLong, exceeds(square(x), REDUCTION_LIMIT * REDUCTION_LIMIT));
    const solved = v128.and(
      f64x2.le(square(correction), splat(AFTER_PREDICTOR * AFTER_PREDICTOR)),
      finiteLanes(nextXLow),
    );
    if (!i64x2.all_true(v128.andnot(solved, outOfRange))) break;
    x = newHigh(x, d, xSmall);
    xLow = nextXLow;
    pLow = nextPLow;
    p = kickedHigh(p, kick, pSmall);
  }
  v128.store(state, x, X);
  v128.store(state, xLow, X_LOW);
  v128.store(state, p, P);
  v128.store(state, pLow, P_LOW);
  return taken;
}
