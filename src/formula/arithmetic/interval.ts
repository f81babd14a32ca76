// Interval arithmetic: bounds on all the values that an expression takes. They hold to rounding error, and may be infinite.
import type { Op, Operand } from "./graph.js";
import type { Jet } from "./rule.js";

export interface Interval {
  lower: Op;
  upper: Op;
}

export interface Range extends Interval {
  /** A mask: there may be a pole, a jump or the edge of a domain. The bounds hold wherever there is a value. */
  isBroken?: Op;
  /** A mask: there may be no value in a part of it. */
  mayLeaveDomain?: Op;
  /** A mask: there is no value at all. */
  isUndefined?: Op;
}

/** A function's interval rule. `at` gives its value and derivatives at a point. */
export type RangeRule = (u: Interval, at: (u: Op) => Jet) => Range;

const INFINITY = Number.POSITIVE_INFINITY;
/** A function's own arithmetic may not take an infinite argument, so this stands in. */
const FAR = 1e300;

export function point(value: Op): Interval {
  return { lower: value, upper: value };
}

export function hullOf(first: Op, ...others: Op[]): Interval {
  return {
    lower: others.reduce((least, value) => least.least(value), first),
    upper: others.reduce((most, value) => most.most(value), first),
  };
}

export function widened({ lower, upper }: Interval, margin: Operand): Interval {
  return { lower: lower.sub(margin), upper: upper.add(margin) };
}

export function chosen(mask: Op, a: Interval, b: Interval): Interval {
  return { lower: mask.select(a.lower, b.lower), upper: mask.select(a.upper, b.upper) };
}

export function sumOfIntervals(a: Interval, b: Interval): Interval {
  return { lower: a.lower.add(b.lower), upper: a.upper.add(b.upper) };
}

export function productOfIntervals(a: Interval, b: Interval): Interval {
  const [literal, other] = b.lower === b.upper && b.lower.kind === "constant" ? [b, a] : [a, b];
  if (literal.lower === literal.upper && literal.lower.kind === "constant") {
    const [lower, upper] = [other.lower, other.upper].map((bound) => bound.mul(literal.lower));
    return literal.lower.value < 0 ? { lower: upper, upper: lower } : { lower, upper };
  }
  // A corner 0·∞ is NaN, and is passed over. If all are, the bounds come out crossed.
  const corners = [...new Set([a.lower, a.upper].flatMap((u) => [u.mul(b.lower), u.mul(b.upper)]))];
  const { graph } = a.lower;
  return hullOf(
    corners.reduce((least, corner) => least.least(corner), graph.of(Number.MAX_VALUE)),
    corners.reduce((most, corner) => most.most(corner), graph.of(-Number.MAX_VALUE)),
  );
}

/** What has overflowed is only known to be large. Taken for infinite, its inverse would be exactly 0. */
export function shortOfInfinity(range: Range): Range {
  return { ...range, lower: range.lower.least(Number.MAX_VALUE), upper: range.upper.most(-Number.MAX_VALUE) };
}

/** Of |u|. */
export function sizeOfInterval({ lower, upper }: Interval): Interval {
  return { lower: lower.most(upper.neg()).most(0), upper: lower.neg().most(upper) };
}

/** A mask. */
export function holdsZero({ lower, upper }: Interval): Op {
  return sizeOfInterval({ lower, upper }).lower.eq(0);
}

export function inverseOfInterval(u: Interval): Range {
  // Beside 0 a bound is infinite, whichever sign that zero has. Across 0 both are.
  const isAcross = u.lower.lt(0).and(u.upper.gt(0));
  return {
    lower: isAcross.or(u.upper.eq(0)).select(-INFINITY, u.upper.inverse()),
    upper: isAcross.or(u.lower.eq(0)).select(INFINITY, u.lower.inverse()),
    isBroken: holdsZero(u),
  };
}

export const rising: RangeRule = ({ lower, upper }, at) => ({ lower: at(lower)[0], upper: at(upper)[0] });

export const falling: RangeRule = ({ lower, upper }, at) => rising({ lower: upper, upper: lower }, at);

/** For a function of |u| that follows `rule` from 0 on. */
export function even(rule: RangeRule): RangeRule {
  return (u, at) => rule(sizeOfInterval(u), at);
}

/** For a function that rises without limit, and whose arithmetic needs a finite argument. */
export function atFinite(rule: RangeRule): RangeRule {
  const kept = (bound: Op): Op => bound.most(-FAR).least(FAR);
  return ({ lower, upper }, at) => {
    const range = rule({ lower: kept(lower), upper: kept(upper) }, at);
    return {
      lower: lower.lt(-FAR).select(-INFINITY, range.lower),
      upper: upper.gt(FAR).select(INFINITY, range.upper),
    };
  };
}

/** For a function that is defined from `first` to `last`. */
export function within(first: number, last: number, rule: RangeRule): RangeRule {
  const kept = (bound: Op): Op => (last < INFINITY ? bound.least(last) : bound).most(first);
  const isOutside = (low: Op, high: Op): Op =>
    low.lt(first).or(last < INFINITY ? high.gt(last) : high.graph.of(0));
  return ({ lower, upper }, at) => {
    const range = rule({ lower: kept(lower), upper: kept(upper) }, at);
    return {
      ...range,
      isBroken: isOutside(lower, upper).or(range.isBroken ?? lower.graph.of(0)),
      mayLeaveDomain: isOutside(lower, upper),
      isUndefined: isOutside(upper, lower),
    };
  };
}

/** For a function that is infinite where its domain ends. */
export function withPoles(rule: RangeRule): RangeRule {
  return (u, at) => {
    const range = rule(u, at);
    const isInfinite = range.lower.eq(-INFINITY).or(range.upper.eq(INFINITY));
    return { ...range, isBroken: isInfinite };
  };
}

/** For a sine or cosine. In less than half a turn, it has a peak only where its slope changes sign. */
export const wave: RangeRule = ({ lower, upper }, at) => {
  const [[first, firstSlope], [last, lastSlope]] = [at(lower), at(upper)];
  const ends = hullOf(first, last);
  const isShort = upper.sub(lower).lt(3);
  return {
    lower: isShort.select(firstSlope.lt(0).and(lastSlope.gt(0)).select(-1, ends.lower), -1),
    upper: isShort.select(firstSlope.gt(0).and(lastSlope.lt(0)).select(1, ends.upper), 1),
  };
};
