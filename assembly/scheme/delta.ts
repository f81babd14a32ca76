// δ = h·tan(ωh/2)/(ωh/2), equation (6) of the paper. In w = (ωh)² = h²V″/m its tan, zero and tanh branches are one
// analytic function. Error: within 2 ulps for |w| ≤ 4; beyond, that of an ωh moved by 4 ulps.
import { TAN_RATIO, TAN_RATIO_DENOMINATOR, TAN_RATIO_NUMERATOR } from "../generated/coefficients";
import { expm1 } from "../math/exp";
import { fourTerms, threeTerms, twoTerms } from "../math/polynomial";
import { add, choose, div, exceeds, magnitude, mul, mulAdd, splat } from "../math/simd";
import { chordOf, scaledCosine, scaledSine } from "../math/sincos";
import { INVERSE_MASS, PAIR, PHASE_SQUARED, STEP } from "../rows";

// Bounds on |w|: for the fitted fraction, and for the continued one.
export const SHORT_PHASE_SQUARED: f64 = 1.0 / 4;
const FRACTION_PHASE_SQUARED: f64 = 4;
/** On a hill the step's equation loses a factor cosh²(ωh/2) of its accuracy: 750 at ωh = 8. */
const HILL_PHASE: f64 = 8;

export function shortDelta(h: v128, w: v128): v128 {
  const divisor = mulAdd(w, twoTerms(w, TAN_RATIO + 3 * PAIR), splat(1));
  return add(div(mul(mul(h, w), threeTerms(w, TAN_RATIO)), divisor), h);
}

function fractionDelta(h: v128, w: v128): v128 {
  const tail = div(
    fourTerms(w, TAN_RATIO_NUMERATOR),
    mulAdd(w, fourTerms(w, TAN_RATIO_DENOMINATOR), splat(1)),
  );
  return mulAdd(mul(h, w), tail, h);
}

/** NaN where the step is too large. */
function wideDelta(h: v128, w: v128): v128 {
  const phase = f64x2.sqrt(magnitude(w));
  const half = mul(phase, splat(0.5));
  const inWell = f64x2.gt(w, splat(0));
  const growth = expm1(phase);
  const tangent = choose(
    inWell,
    div(scaledSine(splat(0.5), chordOf(half)), scaledCosine(splat(0.5), chordOf(half))),
    div(growth, add(growth, splat(2))),
  );
  const allowed = v128.and(
    f64x2.lt(phase, choose(inWell, splat(Math.PI), splat(HILL_PHASE))),
    f64x2.gt(tangent, splat(0)),
  );
  return choose(allowed, mul(h, div(tangent, half)), splat(NaN));
}

/** δ for the step that leads to `to`, with V″ from the row `curvature`, into the row `delta`. */
export function deltaFrom(curvature: usize, to: usize, delta: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(to + i, STEP);
    const w = mul(mul(mul(h, v128.load(i, INVERSE_MASS)), h), v128.load(curvature + i));
    const isWide = exceeds(w, FRACTION_PHASE_SQUARED);
    let result = fractionDelta(h, w);
    if (v128.any_true(isWide)) result = choose(isWide, wideDelta(h, w), result);
    v128.store(delta + i, result);
    v128.store(i, w, PHASE_SQUARED);
  }
}
