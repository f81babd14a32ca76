// For each elementary function: its derivatives at both ends of a step, and its divided difference between them in a
// form that does not cancel.
import type { Op } from "./graph.js";

/** A function's argument over a step: from `start` (plus `low`, if it has one) to `end`, which is `rise` further. */
export interface Span {
  start: Op;
  low: Op;
  end: Op;
  rise: Op;
}

/** f, f′, f″, f‴. */
export type Jet = readonly Op[];

export interface Applied {
  start: Jet;
  /** Only f and f′ are used. */
  end: Jet;
  /** (f(end) − f(start))/rise. */
  secant: Op;
  /** If given, 1/u at both ends, and the jets hold uᵏ·f⁽ᵏ⁾: high powers of 1/u would overflow in SI units. */
  inverses?: readonly [Op, Op];
  /** A derivative may be infinite where the argument is constant, as in max(x, 0)^1.5. */
  mayBeSteep?: boolean;
}

export type Rule = (span: Span) => Applied;

/** f(y)/y for a function with f(0) = 0 and f′(0) = 1. */
function ratio(value: Op, y: Op): Op {
  return y.eq(0).select(1, value.div(y));
}

export function expm1Ratio(y: Op): Op {
  return ratio(y.call("exponential")[1], y);
}

/** Kahan's form: the rounding of 1 + t cancels between the logarithm and the divisor. */
export function log1pRatio(t: Op): Op {
  const sum = t.add(1);
  return ratio(sum.call("logarithm")[0], sum.sub(1));
}

/** Negates `value` where u < 0. */
export function signedLike(u: Op, value: Op): Op {
  return u.lt(0).select(value.neg(), value);
}

/** The plain quotient is safe when the ends lie on both sides of 0 for an odd function. */
export function oddSecant({ start, end, rise }: Span, atStart: Op, atEnd: Op, onOneSide: Op): Op {
  return start.opposes(end).select(atEnd.sub(atStart).div(rise), onOneSide);
}

export function absSecant({ start, end }: Span): Op {
  const sizes = start.abs().add(end.abs());
  return sizes.eq(0).select(0, start.add(end).div(sizes));
}

/** (log b − log a)/(b − a) for positive a and b that are `distance` apart. */
function logSecant(a: Op, b: Op, distance: Op): Op {
  const smaller = a.lt(b).select(a, b);
  return log1pRatio(distance.div(smaller)).div(smaller);
}

function sineAndCosine({ start, low, rise }: Span): { sin: Applied; cos: Applied } {
  const [s, c] = low.is(0) ? start.call("sincos") : start.call("sincos", low);
  const [sinc, versine] = rise.call("sineRatios");
  const sineSecant = c.mul(sinc).sub(s.mul(versine));
  const cosineSecant = s.mul(sinc).add(c.mul(versine)).neg();
  const [endSine, endCosine] = [s.add(sineSecant.mul(rise)), c.add(cosineSecant.mul(rise))];
  return {
    sin: { start: [s, c, s.neg(), c.neg()], end: [endSine, endCosine], secant: sineSecant },
    cos: { start: [c, s.neg(), c.neg(), s], end: [endCosine, endSine.neg()], secant: cosineSecant },
  };
}

export const sin: Rule = (span) => sineAndCosine(span).sin;
export const cos: Rule = (span) => sineAndCosine(span).cos;

export const exp: Rule = ({ start, rise }) => {
  const [e] = start.call("exponential");
  const [secant, atEnd] = start.call("expSecant", e, rise);
  return { start: [e, e, e, e], end: [atEnd, atEnd], secant };
};

export const expm1: Rule = (span) => {
  const { start, end, secant } = exp(span);
  const value = span.start.call("exponential")[1];
  const atEnd = span.rise
    .abs()
    .lt(1)
    .select(value.add(secant.mul(span.rise)), end[0].sub(1));
  return { start: [value, ...start.slice(1)], end: [atEnd, end[1]], secant };
};

export const log: Rule = ({ start, end, rise }) => {
  const jet = (u: Op): Jet => [u.call("logarithm")[0], u.graph.of(1), u.graph.of(-1), u.graph.of(2)];
  return {
    start: jet(start),
    end: jet(end),
    secant: logSecant(start, end, rise.abs()),
    inverses: [start.inverse(), end.inverse()],
  };
};

export const reciprocal: Rule = ({ start, end }) => {
  const jet = (r: Op): Jet => [r, r.neg(), r.mul(2), r.mul(-6)];
  const inverses = [start.inverse(), end.inverse()] as const;
  return {
    start: jet(inverses[0]),
    end: jet(inverses[1]),
    secant: inverses[0].mul(inverses[1]).neg(),
    inverses,
  };
};

export const atan: Rule = (span) => {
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

export const abs: Rule = (span) => {
  const jet = (u: Op): Jet => [
    u.abs(),
    u.lt(0).select(-1, u.gt(0).select(1, 0)),
    u.graph.of(0),
    u.graph.of(0),
  ];
  return { start: jet(span.start), end: jet(span.end), secant: absSecant(span) };
};

/** uⁿ by repeated squaring. */
function wholePowerOf(u: Op, n: number): Op {
  if (n < 0) return wholePowerOf(u.inverse(), -n);
  if (n < 2) return n === 0 ? u.graph.of(1) : u;
  return n % 2 === 1 ? wholePowerOf(u, n - 1).mul(u) : wholePowerOf(u, n / 2).mul(wholePowerOf(u, n / 2));
}

/** (bⁿ − aⁿ)/(b − a), by the product rule along the same squarings. */
function wholePowerSecant(a: Op, b: Op, n: number): Op {
  if (n === 1) return a.graph.of(1);
  if (n % 2 === 1)
    return wholePowerSecant(a, b, n - 1)
      .mul(b)
      .add(wholePowerOf(a, n - 1));
  return wholePowerSecant(a, b, n / 2).mul(wholePowerOf(a, n / 2).add(wholePowerOf(b, n / 2)));
}

/** The jet of uᶜ, given each u^(c − k). */
function powerJet(c: Op, lowered: (k: number) => Op): Jet {
  let factor = c.graph.of(1);
  return [0, 1, 2, 3].map((k) => {
    const derivative = factor.is(0) ? factor : factor.eq(0).select(0, factor.mul(lowered(k)));
    factor = factor.mul(c.sub(k));
    return derivative;
  });
}

/** For n = 1, 2, … */
export function wholePower(n: number): Rule {
  const jet = (u: Op): Jet => powerJet(u.graph.of(n), (k) => wholePowerOf(u, n - k));
  return ({ start, end }) => ({ start: jet(start), end: jet(end), secant: wholePowerSecant(start, end, n) });
}

/** For c = 1/2, 3/2, … */
export function halfPower(c: number): Rule {
  const jet = (u: Op): Jet => powerJet(u.graph.of(c), (k) => wholePowerOf(u.sqrt(), 2 * (c - k)));
  return (span) => {
    const [a, b, start] = [span.start.sqrt(), span.end.sqrt(), jet(span.start)];
    const secant = a
      .add(b)
      .eq(0)
      .select(start[1], wholePowerSecant(a, b, 2 * c).div(a.add(b)));
    return { start, end: jet(span.end), secant, mayBeSteep: true };
  };
}

/** For any c that does not depend on x. A negative u is allowed where c turns out whole. */
export function anyPower(c: Op): Rule {
  const jet = (u: Op): Jet => {
    const lowered = [u.call("power", c)[0]];
    for (let k = 1; k < 4; k++)
      lowered.push(u.eq(0).select(c.graph.of(0).call("power", c.sub(k))[0], lowered[k - 1].div(u)));
    return powerJet(c, (k) => lowered[k]);
  };
  return (span) => {
    const [start, end] = [jet(span.start), jet(span.end)];
    // From the end where |f| is larger, f falls by the factor exp(−|c·Δlog|u||). That holds across 0 too if f is even.
    const shrink = absSecant(span);
    const rate = c.mul(logSecant(span.start.abs(), span.end.abs(), shrink.mul(span.rise).abs())).mul(shrink);
    const larger = start[0].abs().lt(end[0].abs()).select(end[0], start[0]);
    const byRate = larger.mul(rate).mul(expm1Ratio(rate.mul(span.rise).abs().neg()));
    const byQuotient = span.rise.eq(0).select(start[1], end[0].sub(start[0]).div(span.rise));
    const passesZero = span.start.eq(0).or(span.end.eq(0)).or(start[0].opposes(end[0]));
    return { start, end, secant: passesZero.select(byQuotient, byRate), mayBeSteep: true };
  };
}
