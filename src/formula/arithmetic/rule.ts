// A rule gives a function's derivatives at both ends of a step, and its divided difference between them in a form that
// does not cancel. Here is what the rules of several functions share.

import type { Op } from "./graph.js";

/** A function's argument over a step: from `start` (plus `low`, if it has one) to `end`, which is `rise` further. */
export interface Span {
  start: Op;
  low: Op;
  end: Op;
  rise: Op;
  /** `start` + `rise` may then be far less exact than `end`. */
  isCurved?: boolean;
  /** If not, a rule may leave the derivatives out. */
  needsSlopes?: boolean;
}

/** f, f′, f″, f‴. */
export type Jet = readonly Op[];

export interface Applied {
  start: Jet;
  end: Jet;
  /** (f(end) − f(start))/rise. */
  secant: Op;
  /** If given, 1/u at both ends, and the jets hold uᵏ·f⁽ᵏ⁾: high powers of 1/u would overflow in SI units. */
  inverses?: readonly [Op, Op];
  /** A derivative may be infinite where the argument is constant, as in max(x, 0)^1.5. */
  mayBeSteep?: boolean;
}

export type Rule = (span: Span) => Applied;

/** exp(−u) is 0 from here on. */
export const UNDERFLOW = 750;

/** f(y)/y for a function with f(0) = 0 and f′(0) = 1. */
export function ratio(value: Op, y: Op): Op {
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

/** log(1 + t) */
export function logOnePlus(t: Op): Op {
  return t.mul(log1pRatio(t));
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
export function logSecant(a: Op, b: Op, distance: Op): Op {
  const smaller = a.lt(b).select(a, b);
  return log1pRatio(distance.div(smaller)).div(smaller);
}

/** How far the argument may move, in the complex plane, with no surprise in the function. */
export interface TrustedRange {
  radius(u: Op): Op;
  /** The range is that of u plus this. */
  shift?: number;
  /** The function stays finite where the radius vanishes, so a motion may pass that point. */
  isPassable?: boolean;
}

/** Up to a pole or a branch point at u = 0. */
export const UP_TO_ZERO: TrustedRange = { radius: (u) => u.abs() };

/** For a function that changes only around u = 0. Far from there it may have underflowed, and is approached by halves. */
export const AROUND_ZERO: TrustedRange = { radius: (u) => u.abs().mul(0.5).max(u.graph.of(2)) };
