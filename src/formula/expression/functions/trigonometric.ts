// sin, cos and atan.

import type { Op } from "../../arithmetic/graph.js";
import { rising, wave } from "../../arithmetic/interval.js";
import {
  type Applied,
  AROUND_ZERO,
  type Jet,
  oddSecant,
  type Rule,
  ratio,
  type Span,
} from "../../arithmetic/rule.js";
import type { FunctionRules } from "../expression.js";
import { reciprocal } from "./powers.js";

function sineAndCosine({ start, low, rise }: Span): { sin: Applied; cos: Applied } {
  const [s, c] = low.is(0) ? start.call("sincos") : start.call("sincos", low);
  const [sinc, versine] = rise.call("sineRatios");
  const sineSecant = c.mul(sinc).sub(s.mul(versine));
  const cosineSecant = s.mul(sinc).add(c.mul(versine)).neg();
  const [endSine, endCosine] = [s.add(sineSecant.mul(rise)), c.add(cosineSecant.mul(rise))];
  return {
    sin: {
      start: [s, c, s.neg(), c.neg()],
      end: [endSine, endCosine, endSine.neg(), endCosine.neg()],
      secant: sineSecant,
    },
    cos: {
      start: [c, s.neg(), c.neg(), s],
      end: [endCosine, endSine.neg(), endCosine.neg(), endSine],
      secant: cosineSecant,
    },
  };
}

export const sin: FunctionRules = {
  name: "sin",
  range: wave,
  derivative: (u) => u.call(cos),
  overStep: (span) => sineAndCosine(span).sin,
  exactAt: [0, 0],
  isWave: true,
};
export const cos: FunctionRules = {
  name: "cos",
  range: wave,
  derivative: (u) => u.call(sin).times(-1),
  overStep: (span) => sineAndCosine(span).cos,
  exactAt: [0, 1],
  isWave: true,
};

const atanOverStep: Rule = (span) => {
  const jet = (u: Op): Jet => {
    const slope = u.mul(u).add(1).inverse();
    const lean = u.mul(slope);
    return [
      u.call("arctangent")[0],
      slope,
      lean.mul(slope).mul(-2),
      lean.mul(lean).mul(8).sub(slope.mul(2)).mul(slope),
    ];
  };
  const [start, end] = [jet(span.start), jet(span.end)];
  // atan b − atan a = atan((b − a)/(1 + ab))
  const divisor = span.start.mul(span.end).add(1);
  const tangent = span.rise.div(divisor);
  return {
    start,
    end,
    secant: oddSecant(span, start[0], end[0], ratio(tangent.call("arctangent")[0], tangent).div(divisor)),
  };
};

export const atan: FunctionRules = {
  name: "atan",
  range: rising,
  derivative: (u) => u.times(u).plus(1).call(reciprocal(u.algebra.graph)),
  trusted: AROUND_ZERO,
  overStep: atanOverStep,
  vanishesWith: (u) => [u],
};

/** The arctangent in a half-angle formula. Its argument has no pole to be cleared. */
export const halfAngle: FunctionRules = { ...atan, name: "half angle" };
