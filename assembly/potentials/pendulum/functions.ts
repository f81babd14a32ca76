// V = −k cos x, with k in the first parameter row.
import {
  CURVATURE,
  DISPLACEMENT,
  END_CUBIC,
  END_QUADRATIC,
  PARAMETERS,
  PROBE_FRAME,
  SECANT,
  SLOPE,
  SLOPE_EXCESS,
  START_FRAME,
  THIRD,
  VALUE,
  X,
  X_LOW,
} from "../../../src/kernel/contract";
import { add, largerLane, mul, mulAdd, splat, square, sub } from "../../math/simd";
import { chordOf, HALF_SIGN, REDUCED, reduceAngles, scaledCosine, scaledSine } from "../../math/sincos";
import { SHORT_ARC_SQUARED, shortSinc, shortVersine, sineRatios, wereShort } from "../../math/sine-ratios";
import { PAIR } from "../../rows";

export function prepare(state: usize, frame: usize, begin: usize, end: usize): void {
  reduceAngles(state + X, state + X_LOW, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const half = mul(v128.load(i, PARAMETERS), v128.load(i, HALF_SIGN));
    const chord = chordOf(v128.load(i, REDUCED));
    const slope = scaledSine(half, chord);
    v128.store(frame + i, scaledCosine(half, chord), CURVATURE);
    v128.store(frame + i, slope, SLOPE);
    v128.store(frame + i, sub(splat(0), slope), THIRD);
  }
}

export function value(state: usize, begin: usize, end: usize): void {
  prepare(state, PROBE_FRAME, begin, end);
  for (let i = begin; i < end; i += PAIR)
    v128.store(i, f64x2.neg(v128.load(i, PROBE_FRAME + CURVATURE)), VALUE);
}

/** G = k sin x·(sin d / d) + k cos x·(1 − cos d)/d. */
export function secantOf(slope: v128, curvature: v128, sinc: v128, versine: v128): v128 {
  return mulAdd(slope, sinc, mul(curvature, versine));
}

/** V′(x + d) − G, with V′(x + d) = V′ + d·(k cos x·(sin d / d) − k sin x·(1 − cos d)/d). */
export function slopeExcessOf(slope: v128, curvature: v128, d: v128, sinc: v128, versine: v128): v128 {
  const slopeRate = sub(mul(curvature, sinc), mul(slope, versine));
  return mulAdd(d, slopeRate, sub(slope, secantOf(slope, curvature, sinc, versine)));
}

/** The secant in one loop. Returns false if some arc is too long for it. */
function shortSecant(begin: usize, end: usize): bool {
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const slope = v128.load(i, START_FRAME + SLOPE);
    const curvature = v128.load(i, START_FRAME + CURVATURE);
    v128.store(i, secantOf(slope, curvature, shortSinc(d), shortVersine(d)), SECANT);
    v128.store(i, slopeExcessOf(slope, curvature, d, shortSinc(d), shortVersine(d)), SLOPE_EXCESS);
    largest = f64x2.pmax(largest, square(d));
  }
  return largerLane(largest) <= SHORT_ARC_SQUARED;
}

/** For any arcs. V″ and V‴ at the end cost next to nothing more. */
export function curvedSecant(begin: usize, end: usize): void {
  sineRatios(DISPLACEMENT, SECANT, SLOPE_EXCESS, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const slope = v128.load(i, START_FRAME + SLOPE);
    const curvature = v128.load(i, START_FRAME + CURVATURE);
    const sinc = v128.load(i, SECANT);
    const versine = v128.load(i, SLOPE_EXCESS);
    const secant = secantOf(slope, curvature, sinc, versine);
    const excess = slopeExcessOf(slope, curvature, d, sinc, versine);
    v128.store(i, secant, SECANT);
    v128.store(i, excess, SLOPE_EXCESS);
    // V″ = −V, so it falls by the rise of V.
    v128.store(i, mul(sub(curvature, mul(secant, d)), splat(0.5)), END_QUADRATIC);
    v128.store(i, mul(add(secant, excess), splat(-1.0 / 6)), END_CUBIC);
  }
}

export function secant(begin: usize, end: usize): void {
  if (!(wereShort && shortSecant(begin, end))) curvedSecant(begin, end);
}
