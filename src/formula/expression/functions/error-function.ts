// erf and erfc.

import type { Op } from "../../arithmetic/graph.js";
import { falling, rising } from "../../arithmetic/interval.js";
import { AROUND_ZERO, type Jet, oddSecant, type Rule, signedLike } from "../../arithmetic/rule.js";
import type { Expression, FunctionRules } from "../expression.js";
import { exp } from "./exponential.js";
import { raised } from "./powers.js";

/** 2/√π */
const PEAK_SLOPE = 1.1283791670955126;
/** exp(−s²)/π at the nodes s = 1/4, 3/4, … Written out, because engines differ in Math.exp. */
const WEIGHTS = [
  0.29902446510372366, 0.18136750608957886, 0.06672137678689243, 0.014887551487783037, 0.002014810997298772,
  0.00016538575794068584, 0.000008234072037663923, 2.4864743044832886e-7, 4.55413654670324e-9,
  5.059188713200906e-11, 3.4088545407919113e-13, 1.3931209375186925e-15, 3.4532015562339372e-18,
];
/** Beyond this, exp(−u²) has underflowed. */
const FAR = 30;
/** Below this, erf is summed and erfc follows from it; above, the other way round. */
const NEAR = 0.5;
const SERIES_TERMS = 12;
/** A span of m ± h is short if |h|(1 + |m|) is below this. Over any other, the values are far enough apart to subtract. */
const SHORT = 0.4;
const HERMITE_ORDER = 22;

const gaussian = (u: Op): Op => u.mul(u).neg().call("exponential")[0];

/**
 * erfc u = (u/π) exp(−u²) ∫ exp(−s²)/(s² + u²) ds for u ≥ 0, by the midpoint rule with spacing 1/2. With the term for
 * the poles at s = ±iu, which counts up to u = 2π, the rule is off by about exp(−4π²) = 7e-18.
 */
function tailOf(u: Op): Op {
  const sum = WEIGHTS.reduceRight((total, weight, k) => {
    const node = k / 2 + 1 / 4;
    return total.add(u.graph.of(weight).div(u.mul(u).add(node * node)));
  }, u.graph.of(0));
  const [growth] = u.mul(4 * Math.PI).call("exponential");
  const ofPoles = u.lt(2 * Math.PI).select(growth.add(1).inverse().mul(2), 0);
  return sum.mul(u).mul(gaussian(u)).add(ofPoles);
}

/** erf u/erf′ u = u Σ (2u²)ⁿ/(2n + 1)!!, whose terms have one sign. */
function erfOverSlope(u: Op): Op {
  let sum = u.graph.of(1);
  for (let n = SERIES_TERMS; n > 0; n--) sum = sum.mul(u.mul(u).mul(2 / (2 * n + 1))).add(1);
  return sum.mul(u);
}

/** The mean of exp(−u²) over m ± h is exp(−m²) Σ gₙ/(n + 1) over even n, where gₙ = Hₙ(m)hⁿ/n! with Hermite's Hₙ. */
function meanGaussian(m: Op, h: Op): Op {
  const g = [m.graph.of(1), m.mul(h).mul(2)];
  for (let n = 2; n <= HERMITE_ORDER; n++)
    g.push(
      m
        .mul(h)
        .mul(g[n - 1])
        .sub(h.mul(h).mul(g[n - 2]))
        .mul(2 / n),
    );
  const sum = g.reduceRight(
    (total, term, n) => (n % 2 ? total : total.add(term.mul(1 / (n + 1)))),
    m.graph.of(0),
  );
  return sum.mul(gaussian(m));
}

interface Point {
  erf: Op;
  erfc: Op;
  /** erfc |u| */
  tail: Op;
  /** Those of erf. */
  slopes: Jet;
}

function pointAt(u: Op): Point {
  const size = u.abs().gt(FAR).select(FAR, u.abs());
  const slope = gaussian(size).mul(PEAK_SLOPE);
  const [tail, summed] = [tailOf(size), erfOverSlope(size).mul(slope)];
  const erf = signedLike(u, size.lt(NEAR).select(summed, tail.neg().add(1)));
  return {
    erf,
    erfc: u.lt(NEAR).select(erf.neg().add(1), tail),
    tail,
    slopes: [slope, signedLike(u, size).mul(slope).mul(-2), size.mul(size).mul(4).sub(2).mul(slope)],
  };
}

function overStep(name: "erf" | "erfc", direction: number): Rule {
  return (span) => {
    const [a, b] = [pointAt(span.start), pointAt(span.end)];
    const half = span.rise.mul(0.5);
    const middle = span.start.add(half);
    const overLong = oddSecant(span, a.erf, b.erf, a.tail.sub(b.tail).div(span.rise).abs());
    const isShort = half.abs().mul(middle.abs().add(1)).lt(SHORT);
    const jet = (point: Point): Jet => [point[name], ...point.slopes.map((slope) => slope.mul(direction))];
    return {
      start: jet(a),
      end: jet(b),
      secant: isShort.select(meanGaussian(middle, half).mul(PEAK_SLOPE), overLong).mul(direction),
    };
  };
}

function slopeOf(u: Expression): Expression {
  return raised(u, u.algebra.graph.of(2)).times(-1).call(exp).times(PEAK_SLOPE);
}

export const erf: FunctionRules = {
  name: "erf",
  range: rising,
  flatBeyond: [-FAR, FAR],
  derivative: slopeOf,
  trusted: AROUND_ZERO,
  overStep: overStep("erf", 1),
  vanishesWith: (u) => [u],
};

export const erfc: FunctionRules = {
  name: "erfc",
  range: falling,
  flatBeyond: [-FAR, FAR],
  derivative: (u) => slopeOf(u).times(-1),
  trusted: AROUND_ZERO,
  overStep: overStep("erfc", -1),
  vanishesWith: () => [],
};
