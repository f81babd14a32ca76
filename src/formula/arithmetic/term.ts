// A subexpression u(x) over a step from x to x + d, and how sums, products, compositions and switches are built.
// With several variables, x is the place along the straight line that they take together.

import type { Op, Operand } from "./graph.js";
import type { Jet, Rule, Span } from "./rule.js";

export interface Term {
  /** u, and as many of u′, u″ and u‴ as its variables have: at x, and at x + d. */
  start: Jet;
  end: Jet;
  /** (u(x + d) − u(x))/d. */
  secant: Op;
  /** d itself; 0 for a constant. */
  step: Op;
  /** What `start[0]` lacks of its true value. Only ±x has such a low part. */
  low: Op;
  /** A mask: the step holds a pole of u, or leaves its domain. */
  blocked: Op;
  /** If given, u vanishes only where one of these does. */
  factors?: readonly Term[];
  /** For a sine or cosine, its argument. */
  angle?: Term;
  isLinear: boolean;
  hasKinks: boolean;
  /** It is constant over a step, though not over a run. */
  isHeld?: boolean;
}

/** A dip below this share of a divisor's ends is a zero that does not change its sign, or too sharp to step over. */
const POLE_DIP = 1 / 256;

export function isConstant(term: Term): boolean {
  return term.isHeld || term.start[0].isFixed;
}

export function constant(value: Op): Term {
  const zero = value.graph.of(0);
  return {
    start: [value, zero, zero, zero],
    end: [value, zero, zero, zero],
    secant: zero,
    step: zero,
    low: zero,
    blocked: zero,
    factors: [],
    isLinear: true,
    hasKinks: false,
  };
}

/** A variable that goes from `value` + `low` by `rate` × `step`. Derivatives are most of the work of compiling. */
export function variable(value: Op, low: Op, rate: Op, step: Op, derivatives = 3): Term {
  const zero = value.graph.of(0);
  return {
    start: [value, rate, zero, zero].slice(0, derivatives + 1),
    end: [value.add(rate.mul(step)), rate, zero, zero].slice(0, derivatives + 1),
    secant: rate,
    step,
    low,
    blocked: zero,
    isLinear: true,
    hasKinks: false,
  };
}

function zip(a: Jet, b: Jet, join: (ofA: Op, ofB: Op, order: number) => Op): Op[] {
  return a.slice(0, b.length).map((value, k) => join(value, b[k], k));
}

function riseOf({ secant, step }: Term): Op {
  return secant.mul(step);
}

/**
 * Where u′ changes sign within the step (a mask), and u's extreme value there: that of a parabola through its data, or
 * with kinks where its tangents at the two ends meet.
 */
export function turnOf(term: Term): { turns: Op; extreme: Op } {
  const [value, slope] = term.start;
  if (term.isLinear) return { turns: value.graph.of(0), extreme: value };
  const linear = slope.mul(term.step);
  const linearAtEnd = term.end[1].mul(term.step);
  const place = term.hasKinks
    ? riseOf(term).sub(linearAtEnd).div(linear.sub(linearAtEnd))
    : linear.div(riseOf(term).sub(linear)).mul(-0.5);
  // The place is kept within the step: where u is all but constant, rounding errors could put it anywhere.
  const change = linear.mul(place.abs().lt(1).select(place, 1));
  return { turns: slope.opposes(term.end[1]), extreme: value.add(change.mul(term.hasKinks ? 1 : 0.5)) };
}

/** A mask: within the step u falls below `share` of its larger end, and rises again. */
export function dipsBelow(term: Term, share: number): Op {
  const [value] = term.start;
  const { turns, extreme } = turnOf(term);
  return turns.and(extreme.div(value).lt(term.end[0].div(value).max(value.graph.of(1)).mul(share)));
}

/**
 * A mask: u has a zero without a change of sign, also where `turnOf` fits u badly. The tangents at the two ends meet the
 * axis after −u₀/u₀′ and before u₁/u₁′. Around a double zero those two lengths add up to d/2, and around a kink to d.
 */
function touchesZero(term: Term): Op {
  const reach = term.start[0].div(term.start[1]).neg().add(term.end[0].div(term.end[1])).div(term.step);
  return turnOf(term)
    .turns.and(reach.gt(0))
    .and(reach.lt(term.hasKinks ? 1.25 : 0.55));
}

/** A mask: u may vanish within the step. */
export function mayVanish(whole: Term): Op {
  let mask = whole.secant.graph.of(0);
  const terms = new Set([whole]);
  for (const term of terms) {
    for (const factor of term.factors ?? []) terms.add(factor);
    if (term.factors) continue;
    const [first, last] = [term.start[0], term.end[0]];
    mask = mask.or(first.opposes(last)).or(last.eq(0)).or(dipsBelow(term, POLE_DIP)).or(touchesZero(term));
    if (term.angle) mask = mask.or(riseOf(term.angle).abs().gt(Math.PI));
  }
  return mask;
}

/** A term made of two others, with no low part. */
function joint(a: Term, b: Term, start: Jet, end: Jet, secant: Op): Term {
  return {
    start,
    end,
    secant,
    step: a.step.is(0) ? b.step : a.step,
    low: secant.graph.of(0),
    blocked: a.blocked.or(b.blocked),
    isLinear: a.isLinear && b.isLinear,
    hasKinks: a.hasKinks || b.hasKinks,
  };
}

export function keepsLowPart(term: Term): boolean {
  return isConstant(term) || !term.low.is(0);
}

export function sum(a: Term, b: Term): Term {
  if (a.start[0].is(0) || b.start[0].is(0))
    return { ...(a.start[0].is(0) ? b : a), blocked: a.blocked.or(b.blocked) };
  const start = zip(a.start, b.start, (u, v) => u.add(v));
  const end = zip(a.end, b.end, (u, v) => u.add(v));
  const term = joint(a, b, start, end, a.secant.add(b.secant));
  // In x − c and x − y the high parts cancel, and the low parts then count.
  if ([a, b].every(keepsLowPart)) start[0] = start[0].add(a.low.add(b.low));
  if (term.isLinear) end[0] = start[0].add(riseOf(term));
  return term;
}

const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1]];

function productJet(a: Jet, b: Jet): Jet {
  return zip(a, b, (_a, _b, n) =>
    BINOMIALS[n].map((count, k) => a[k].mul(b[n - k]).mul(count)).reduce((total, part) => total.add(part)),
  );
}

export function product(a: Term, b: Term): Term {
  if (isConstant(b) && !isConstant(a)) return product(b, a);
  const [factor] = a.start;
  const secant = a.secant.mul(b.end[0]).add(factor.mul(b.secant));
  return Object.assign(joint(a, b, productJet(a.start, b.start), productJet(a.end, b.end), secant), {
    low: factor.is(1) || factor.is(-1) ? factor.mul(b.low) : factor.graph.of(0),
    factors: [a, b],
    isLinear: isConstant(a) && b.isLinear,
  });
}

export function spanOf(u: Term): Span {
  return {
    start: u.start[0],
    low: u.low,
    end: u.end[0],
    rise: riseOf(u),
    isCurved: !u.isLinear,
    needsSlopes: u.start.length > 1,
  };
}

/** f(u), by Faà di Bruno's formula and the chain rule of divided differences. */
export function compose(rule: Rule, u: Term): Term {
  const { start: f, end, secant, inverses, mayBeSteep } = rule(spanOf(u));
  if (isConstant(u)) return constant(f[0]);
  const times = (outer: Op, inner: Op): Op =>
    mayBeSteep && !inner.is(0) ? inner.eq(0).select(0, outer.mul(inner)) : outer.mul(inner);
  function chained(outer: Jet, inner: Jet, scale: Operand = 1): Jet {
    if (inner.length === 1) return [outer[0]];
    const [, u1, u2, u3] = inner.map((value) => value.mul(scale));
    if (!u2) return [outer[0], times(outer[1], u1)];
    const squared = u1.mul(u1);
    const jet = [outer[0], times(outer[1], u1), times(outer[2], squared).add(times(outer[1], u2))];
    if (u3)
      jet.push(
        times(outer[3], squared.mul(u1))
          .add(times(outer[2], u1.mul(u2)).mul(3))
          .add(times(outer[1], u3)),
      );
    return jet;
  }
  return {
    start: chained(f, u.start, inverses?.[0]),
    end: chained(end, u.end, inverses?.[1]),
    secant: times(secant, u.secant),
    step: u.step,
    low: secant.graph.of(0),
    blocked: u.blocked,
    isLinear: u.isLinear && f[2]?.is(0) === true,
    hasKinks: u.hasKinks,
  };
}

export function choice(mask: Op, a: Term, b: Term): Term {
  const pick = (ofA: Jet, ofB: Jet): Jet => zip(ofA, ofB, (u, v) => mask.select(u, v));
  const term = joint(a, b, pick(a.start, b.start), pick(a.end, b.end), mask.select(a.secant, b.secant));
  return { ...term, blocked: mask.select(a.blocked, b.blocked) };
}

/** u kept between two numbers, for a function that is constant beyond them. There u and its slopes may have overflowed. */
export function clamped(u: Term, least: number, most: number): Term {
  const isBeyond = ([value]: Jet): Op => value.lt(least).or(value.gt(most));
  // An end that is worked out from an infinite start may be NaN.
  const hasOverflowed = u.start[0].abs().eq(Number.POSITIVE_INFINITY).and(u.end[0].eq(u.end[0]).not());
  const last = u.end.with(0, hasOverflowed.select(u.start[0], u.end[0]));
  const [start, end] = [u.start, last].map((jet) =>
    jet.map((value, k) => (k === 0 ? value.most(least).least(most) : isBeyond(jet).select(0, value))),
  );
  const rise = end[0].sub(start[0]);
  const secant = isBeyond(u.start)
    .or(isBeyond(last))
    .select(rise.eq(0).select(0, rise.div(u.step)), u.secant);
  return { ...u, start, end, secant };
}

/** How far a is ahead of b. */
function leadOf(kind: "min" | "max", a: Op, b: Op): Op {
  return a.sub(b).mul(kind === "max" ? 1 : -1);
}

/** A NaN on either side shows, whichever is chosen. */
export function extremumValue(kind: "min" | "max", a: Op, b: Op): Op {
  const lead = leadOf(kind, a, b);
  return lead.gt(0).select(a, lead.eq(lead).select(b, lead));
}

/** At a tie a constant wins, so that a contact begins with no force. */
export function extremum(kind: "min" | "max", a: Term, b: Term): Term {
  if (isConstant(a) && !isConstant(b)) return extremum(kind, b, a);
  const leads = [leadOf(kind, a.start[0], b.start[0]), leadOf(kind, a.end[0], b.end[0])];
  const pick = (lead: Op, ofA: Jet, ofB: Jet): Jet =>
    zip(ofA, ofB, (u, v, k) => (k === 0 ? extremumValue(kind, u, v) : lead.gt(0).select(u, v)));
  const start = pick(leads[0], a.start, b.start);
  if (isConstant(a)) return constant(start[0]);
  // Each side's secant counts for its share of the lead's range.
  const range = leads[0].abs().add(leads[1].abs());
  const [forA, forB] = [1, -1].map((side) =>
    leads.map((lead) => lead.mul(side).max(lead.graph.of(0))).reduce((first, second) => first.add(second)),
  );
  const mixed = forA.div(range).mul(a.secant).add(forB.div(range).mul(b.secant));
  const secant = forA.eq(0).select(b.secant, forB.eq(0).select(a.secant, mixed));
  return { ...joint(a, b, start, pick(leads[1], a.end, b.end), secant), isLinear: false, hasKinks: true };
}
