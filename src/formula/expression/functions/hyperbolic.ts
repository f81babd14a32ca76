// The rules of the hyperbolic functions, all in terms of e = exp(−|u|), so that none overflows before its value does.

import type { Op } from "../../arithmetic/graph.js";
import { even, falling, rising } from "../../arithmetic/interval.js";
import {
  AROUND_ZERO,
  absSecant,
  expm1Ratio,
  type Jet,
  log1pRatio,
  logOnePlus,
  oddSecant,
  type Rule,
  type Span,
  signedLike,
  UNDERFLOW,
} from "../../arithmetic/rule.js";
import type { Expression, FunctionRules } from "../expression.js";
import { powerOf } from "./powers.js";

interface Point {
  size: Op;
  e: Op;
  /** 1 − e */
  gap: Op;
  /** 1/(1 + e²) */
  share: Op;
  tanh: Op;
  sech: Op;
  sinh: Op;
  cosh: Op;
}

function pointAt(u: Op): Point {
  const [e, eMinusOne] = u.abs().neg().call("exponential");
  const share = e.mul(e).add(1).inverse();
  const odd = signedLike(u, eMinusOne.mul(e.add(1)).neg());
  const cosh = e.inverse().add(e).mul(0.5);
  return {
    size: u.abs(),
    e,
    gap: eMinusOne.neg(),
    share,
    tanh: odd.mul(share),
    sech: e.mul(share).mul(2),
    sinh: odd.div(e).mul(0.5),
    cosh,
  };
}

interface Decay {
  a: Point;
  b: Point;
  /** The change of |u|, and its ratio to that of u. */
  growth: Op;
  sign: Op;
  /** (e₀ − e₁)/growth */
  fall: Op;
  /** 1 − e₀e₁ */
  jointGap: Op;
}

function hyperbolic(jet: (point: Point) => Jet, secant: (decay: Decay, span: Span) => Op): Rule {
  return (span) => {
    const [a, b, sign] = [pointAt(span.start), pointAt(span.end), absSecant(span)];
    const growth = sign.mul(span.rise);
    const fall = a.e.max(b.e).mul(expm1Ratio(growth.abs().neg()));
    return {
      start: jet(a),
      end: jet(b),
      secant: secant({ a, b, growth, sign, fall, jointGap: a.gap.add(b.gap.mul(a.e)) }, span),
    };
  };
}

const sinhOverStep: Rule = hyperbolic(
  (point) => [point.sinh, point.cosh, point.sinh, point.cosh],
  ({ a, b, fall }, span) => oddSecant(span, a.sinh, b.sinh, fall.div(a.e).div(b.e).add(fall).mul(0.5)),
);

export const sinh: FunctionRules = {
  name: "sinh",
  range: rising,
  mayOverflow: true,
  derivative: (u) => u.call(cosh),
  overStep: sinhOverStep,
  vanishesWith: (u) => [u],
};

const coshOverStep: Rule = hyperbolic(
  (point) => [point.cosh, point.sinh, point.cosh, point.sinh],
  ({ a, b, sign, fall, jointGap }) => fall.div(a.e).div(b.e).mul(jointGap).mul(sign).mul(0.5),
);

export const cosh: FunctionRules = {
  name: "cosh",
  range: even(rising),
  mayOverflow: true,
  derivative: (u) => u.call(sinh),
  overStep: coshOverStep,
  vanishesWith: () => [],
  exactAt: [0, 1],
  inverse: (u) => u.call(sech),
  log: (u) => u.call(logCosh),
};

function squaredSech(u: Expression): Expression {
  return u.call(sech).call(powerOf(u.algebra.graph.of(2)));
}

function tanhJet({ tanh, sech }: Point): Jet {
  const slope = sech.mul(sech);
  return [tanh, slope, tanh.mul(slope).mul(-2), tanh.mul(tanh).mul(4).sub(slope.mul(2)).mul(slope)];
}

const tanhOverStep: Rule = hyperbolic(tanhJet, ({ a, b, fall }, span) =>
  oddSecant(span, a.tanh, b.tanh, a.e.add(b.e).mul(fall).mul(a.share).mul(b.share).mul(2)),
);

export const tanh: FunctionRules = {
  name: "tanh",
  range: rising,
  flatBeyond: [-UNDERFLOW / 2, UNDERFLOW / 2],
  derivative: squaredSech,
  trusted: AROUND_ZERO,
  overStep: tanhOverStep,
  vanishesWith: (u) => [u],
};

const logisticOverStep: Rule = (span) => {
  const { start, end, secant } = tanhOverStep(span);
  const jet = (u: Op, ofTanh: Jet): Jet => {
    const { e, share } = pointAt(u);
    return [u.gt(0).select(e.mul(e).mul(share), share), ...ofTanh.slice(1).map((value) => value.mul(-0.5))];
  };
  return { start: jet(span.start, start), end: jet(span.end, end), secant: secant.mul(-0.5) };
};

/** 1/(1 + exp 2u) = (1 − tanh u)/2, the edge of a Woods–Saxon well. */
export const logistic: FunctionRules = {
  name: "logistic",
  range: falling,
  flatBeyond: [-UNDERFLOW / 2, UNDERFLOW / 2],
  derivative: (u) => squaredSech(u).times(-0.5),
  trusted: AROUND_ZERO,
  overStep: logisticOverStep,
  exactAt: [0, 0.5],
  vanishesWith: () => [],
};

const sechOverStep: Rule = hyperbolic(
  ({ sech: s, tanh: t }) => [
    s,
    s.mul(t).neg(),
    t.mul(t).mul(2).sub(1).mul(s),
    t.mul(t).mul(-6).add(5).mul(t).mul(s),
  ],
  ({ a, b, sign, fall, jointGap }) => fall.mul(jointGap).mul(a.share).mul(b.share).mul(sign).mul(-2),
);

export const sech: FunctionRules = {
  name: "sech",
  range: even(falling),
  flatBeyond: [-UNDERFLOW, UNDERFLOW],
  derivative: (u) => u.call(sech).times(u.call(tanh)).times(-1),
  trusted: AROUND_ZERO,
  overStep: sechOverStep,
  vanishesWith: () => [],
  exactAt: [0, 1],
};

/** log cosh u: near 0, log1p(cosh u − 1); far out, |u| + log1p((e² − 1)/2). */
function logCoshValue({ size, e, gap }: Point): Op {
  const isNear = size.lt(1);
  const t = isNear.select(gap.mul(gap).div(e), gap.mul(e.add(1)).neg()).mul(0.5);
  return isNear.select(0, size).add(logOnePlus(t));
}

const logCoshOverStep: Rule = hyperbolic(
  (point) => [logCoshValue(point), ...tanhJet(point).slice(0, 3)],
  ({ a, b, growth, sign, jointGap }) => {
    // cosh u₁/cosh u₀ = 1 + rate·growth
    const rate = expm1Ratio(growth).mul(jointGap).mul(a.share);
    const overLongSteps = a.share.div(b.share).call("logarithm")[0].div(growth).add(1);
    return growth
      .abs()
      .lt(1)
      .select(rate.mul(log1pRatio(rate.mul(growth))), overLongSteps)
      .mul(sign);
  },
);

const logCosh: FunctionRules = {
  name: "log cosh",
  range: even(rising),
  derivative: (u) => u.call(tanh),
  trusted: AROUND_ZERO,
  overStep: logCoshOverStep,
  vanishesWith: (u) => [u],
};

const softplusOverStep: Rule = (span) => {
  // Its slope is 1/(1 + exp(−u)).
  const half = (u: Op): Op => u.mul(-0.5);
  const slopes = logisticOverStep({
    ...span,
    start: half(span.start),
    end: half(span.end),
    rise: half(span.rise),
  });
  const tail = (u: Op): Op => {
    const { e } = pointAt(half(u));
    return logOnePlus(e.mul(e));
  };
  const jet = (u: Op, [slope, second, third]: Jet): Jet => [
    u.gt(0).select(u, 0).add(tail(u)),
    slope,
    half(second),
    third.mul(0.25),
  ];
  // From the lower end, 1 + exp u grows by the factor 1 + rate·|rise|.
  const distance = span.rise.abs();
  const rate = span.rise.lt(0).select(slopes.end[0], slopes.start[0]).mul(expm1Ratio(distance));
  const overLongSteps = absSecant(span)
    .add(1)
    .mul(0.5)
    .add(tail(span.end).sub(tail(span.start)).div(span.rise));
  return {
    start: jet(span.start, slopes.start),
    end: jet(span.end, slopes.end),
    secant: distance.lt(1).select(rate.mul(log1pRatio(rate.mul(distance))), overLongSteps),
  };
};

/** log(1 + exp u) */
export const softplus: FunctionRules = {
  name: "softplus",
  range: rising,
  flatBeyond: [-UNDERFLOW, Number.POSITIVE_INFINITY],
  derivative: (u) => u.times(-0.5).call(logistic),
  trusted: AROUND_ZERO,
  overStep: softplusOverStep,
  vanishesWith: () => [],
};
