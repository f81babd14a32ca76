// Orders 6 and 8: the locally exact δ plus the anharmonic terms of the exact δ's Taylor series, and one solve a step.
// The series needs V‴ to V⁽⁷⁾. They come from V″ at even nodes along the step, so every potential can supply them.
import { CURVATURE, PROBE_FRAME, ROW, SLOPE, START_FRAME } from "../../src/kernel/contract";
import { anharmonicTerms6, anharmonicTerms8 } from "../generated/delta-series";
import { add, choose, div, magnitude, mul, mulAdd, splat, sub } from "../math/simd";
import { DELTA, INVERSE_MASS, METHOD_ROWS, P, PAIR, STEP } from "../rows";
import { correct } from "../scheme/corrector";
import { deltaFrom } from "../scheme/delta";
import { predict } from "../scheme/predictor";
import { probeAt } from "../scheme/probe";

const SPACING = METHOD_ROWS;
/** Row j holds V″ at node j, less V″ at the start. */
const NODES = METHOD_ROWS;
/** A larger relative change of δ means that the series has broken down, as it may at a kink. It is then left out. */
const LARGEST_TERM: f64 = 0.25;

function driftOf(from: usize, to: usize, i: usize): v128 {
  return mul(mul(v128.load(to + i, STEP), v128.load(i, INVERSE_MASS)), v128.load(from + i, P));
}

/** h²/m. */
function weightOf(to: usize, i: usize): v128 {
  const h = v128.load(to + i, STEP);
  return mul(mul(h, v128.load(i, INVERSE_MASS)), h);
}

/** The nodes span the parabola through the state; around a turning point, where that is short, its fall from rest. */
function sampleCurvature(from: usize, to: usize, nodes: i32, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const fall = mul(mul(weightOf(to, i), v128.load(i, START_FRAME + SLOPE)), splat(-0.5));
    const parabola = add(driftOf(from, to, i), fall);
    const span = choose(f64x2.lt(magnitude(parabola), magnitude(fall)), fall, parabola);
    v128.store(i, mul(span, splat(1.0 / nodes)), SPACING);
  }
  for (let node = 1; node <= nodes; node++) {
    probeAt(from, SPACING, node, begin, end);
    for (let i = begin; i < end; i += PAIR) {
      const difference = sub(v128.load(i, PROBE_FRAME + CURVATURE), v128.load(i, START_FRAME + CURVATURE));
      v128.store(node * ROW + i, mul(difference, weightOf(to, i)), NODES);
    }
  }
}

function node(j: i32, i: usize): v128 {
  return v128.load(j * ROW + i, NODES);
}

// One-sided difference formulas, in units of the spacing.
function overThreeNodes(i: usize, w1: f64, w2: f64, w3: f64): v128 {
  return mulAdd(node(1, i), splat(w1), mulAdd(node(2, i), splat(w2), mul(node(3, i), splat(w3))));
}

function overFiveNodes(i: usize, w1: f64, w2: f64, w3: f64, w4: f64, w5: f64): v128 {
  return add(overThreeNodes(i, w1, w2, w3), mulAdd(node(4, i), splat(w4), mul(node(5, i), splat(w5))));
}

function termsOfOrder6(u: v128, a: v128, c2: v128, i: usize): v128 {
  const c3 = overThreeNodes(i, 3, -1.5, 1.0 / 3);
  return anharmonicTerms6(u, a, c2, c3, overThreeNodes(i, -5, 4, -1), overThreeNodes(i, 3, -3, 1));
}

function termsOfOrder8(u: v128, a: v128, c2: v128, i: usize): v128 {
  const c3 = overFiveNodes(i, 5, -5, 10.0 / 3, -1.25, 0.2);
  const c4 = overFiveNodes(i, -77.0 / 6, 107.0 / 6, -13, 61.0 / 12, -5.0 / 6);
  const c5 = overFiveNodes(i, 17.75, -29.5, 24.5, -10.25, 1.75);
  const c6 = overFiveNodes(i, -14, 26, -24, 11, -2);
  return anharmonicTerms8(u, a, c2, c3, c4, c5, c6, overFiveNodes(i, 5, -10, 10, -5, 1));
}

function addAnharmonicTerms(from: usize, to: usize, order: i32, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const perSpacing = div(splat(1), v128.load(i, SPACING));
    const u = mul(driftOf(from, to, i), perSpacing);
    const a = mul(mul(weightOf(to, i), v128.load(i, START_FRAME + SLOPE)), perSpacing);
    const c2 = mul(weightOf(to, i), v128.load(i, START_FRAME + CURVATURE));
    const terms = order === 6 ? termsOfOrder6(u, a, c2, i) : termsOfOrder8(u, a, c2, i);
    const trusted = v128.and(terms, f64x2.le(magnitude(terms), splat(LARGEST_TERM)));
    v128.store(i, mulAdd(trusted, v128.load(to + i, STEP), v128.load(i, DELTA)), DELTA);
  }
}

export function taylorStep(from: usize, to: usize, order: i32, begin: usize, end: usize): void {
  deltaFrom(START_FRAME + CURVATURE, to, DELTA, begin, end);
  sampleCurvature(from, to, order - 3, begin, end);
  addAnharmonicTerms(from, to, order, begin, end);
  predict(from, begin, end);
  correct(from, to, begin, end);
}
