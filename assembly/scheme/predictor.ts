// First guesses of d = x₊ − x. A term in V‴ makes them good enough that one Newton step usually finishes the solve.
import { CURVATURE, DISPLACEMENT, P, SLOPE, START_FRAME, THIRD } from "../../src/kernel/contract";
import { add, div, mul, mulAdd, splat, square, sub } from "../math/simd";
import { DELTA, INVERSE_MASS, PAIR } from "../rows";

/** δ²/4m. */
function stiffnessWeight(delta: v128, i: usize): v128 {
  return mul(mul(delta, v128.load(i, INVERSE_MASS)), mul(delta, splat(0.25)));
}

/** 1/(1 + δ²V″/4m). */
function damping(delta: v128, i: usize): v128 {
  return div(splat(1), mulAdd(stiffnessWeight(delta, i), v128.load(i, START_FRAME + CURVATURE), splat(1)));
}

/**
 * The paper's predictor (10), d = δ(p − δV′/2)/(m + δ²V″/4), in one form for all signs of V″.
 * The paper's third branch has its last term with the wrong sign; this form has it right.
 */
export function linearPredictor(delta: v128, p: v128, i: usize): v128 {
  const meanMomentum = sub(p, mul(mul(delta, splat(0.5)), v128.load(i, START_FRAME + SLOPE)));
  return mul(mul(mul(delta, v128.load(i, INVERSE_MASS)), meanMomentum), damping(delta, i));
}

/** With the term in V‴. */
export function cubicPredictor(delta: v128, p: v128, i: usize): v128 {
  const d = linearPredictor(delta, p, i);
  const third = mul(v128.load(i, START_FRAME + THIRD), splat(1.0 / 3));
  return sub(d, mul(mul(mul(stiffnessWeight(delta, i), third), damping(delta, i)), square(d)));
}

/**
 * The same for the locally exact δ and small w = (ωh)², as a series: it need not wait for δ or a division.
 * `drift` is hp/m, and `weight` is h²/m. With the factor 1 − w/15, an oscillator's guess is off by w²/360 of d, even at a
 * turning point, where d is small.
 */
export function seriesPredictor(drift: v128, weight: v128, w: v128, slope: v128, third: v128): v128 {
  const parabola = sub(drift, mul(weight, mul(slope, splat(0.5))));
  const twelveCorrections = mulAdd(w, add(drift, parabola), mul(mul(weight, third), square(parabola)));
  return sub(parabola, mul(twelveCorrections, mulAdd(w, splat(-1.0 / 180), splat(1.0 / 12))));
}

/** Fills DISPLACEMENT for the δ in DELTA. */
export function predict(from: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    v128.store(i, cubicPredictor(v128.load(i, DELTA), v128.load(from + i, P), i), DISPLACEMENT);
  }
}
