// Powers whose exponent depends on no variable.

import type { Graph, Op } from "../../arithmetic/graph.js";
import {
  chosen,
  even,
  holdsZero,
  hullOf,
  inverseOfInterval,
  type RangeRule,
  rising,
  within,
} from "../../arithmetic/interval.js";
import { absSecant, expm1Ratio, type Jet, logSecant, type Rule, UP_TO_ZERO } from "../../arithmetic/rule.js";
import { dipsBelow, mayVanish, type Term } from "../../arithmetic/term.js";
import type { Expression, FunctionRules } from "../expression.js";

/** Beyond this, repeated squaring is no cheaper than the general power. */
const MAX_WHOLE_EXPONENT = 128;

const reciprocalOverStep: Rule = ({ start, end }) => {
  const jet = (r: Op): Jet => [r, r.neg(), r.mul(2), r.mul(-6)];
  const inverses = [start.inverse(), end.inverse()] as const;
  return {
    start: jet(inverses[0]),
    end: jet(inverses[1]),
    secant: inverses[0].mul(inverses[1]).neg(),
    inverses,
  };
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
function powerJet(c: Op, lowered: (k: number) => Op, needsSlopes = true): Jet {
  let factor = c.graph.of(1);
  return (needsSlopes ? [0, 1, 2, 3] : [0]).map((k) => {
    const derivative = factor.is(0) ? factor : factor.eq(0).select(0, factor.mul(lowered(k)));
    factor = factor.mul(c.sub(k));
    return derivative;
  });
}

/** For n = 1, 2, … */
function wholePower(n: number): Rule {
  return (span) => {
    const jet = (u: Op): Jet => powerJet(u.graph.of(n), (k) => wholePowerOf(u, n - k), span.needsSlopes);
    return { start: jet(span.start), end: jet(span.end), secant: wholePowerSecant(span.start, span.end, n) };
  };
}

/** For c = 1/2, 3/2, … */
function halfPower(c: number): Rule {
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

/** For any c. A negative u is allowed where c turns out whole. */
function anyPower(c: Op): Rule {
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

/** `parity` is (−1)ᶜ, or NaN where a negative u is not allowed. On either side of 0 the power is monotonic. */
function anyPowerRange(c: Op, parity: Op): RangeRule {
  return (u, at) => {
    const isWhole = parity.eq(parity);
    const [lower, upper] = [u.lower, u.upper].map((bound) => isWhole.select(bound, bound.most(0)));
    const nearest = lower.gt(0).select(lower, upper.lt(0).select(upper, 0));
    const values = hullOf(at(lower)[0], at(upper)[0], at(nearest)[0]);
    const hasPole = c.lt(0).and(holdsZero({ lower, upper }));
    const wholeLine = {
      lower: c.graph.of(Number.NEGATIVE_INFINITY),
      upper: c.graph.of(Number.POSITIVE_INFINITY),
    };
    const mayLeaveDomain = isWhole.select(0, u.lower.lt(0));
    return {
      ...chosen(hasPole.and(parity.lt(0)), wholeLine, values),
      isBroken: hasPole.or(mayLeaveDomain),
      mayLeaveDomain,
      isUndefined: isWhole.select(0, u.upper.lt(0)),
    };
  };
}

function goesNegative(u: Term): Op {
  // Tangents pass under a kink that only touches zero, as that of |x| + x² does.
  return u.end[0].lt(0).or(dipsBelow(u, u.hasKinks ? -0.25 : -1e-9));
}

/** The exponent, if it is a whole or half number that squarings and a square root reach. */
export function literalExponent(c: Op): number | undefined {
  return c.kind === "constant" && Number.isInteger(2 * c.value) && Math.abs(c.value) <= MAX_WHOLE_EXPONENT
    ? c.value
    : undefined;
}

export function reciprocal(graph: Graph): FunctionRules {
  return {
    name: "reciprocal",
    range: inverseOfInterval,
    derivative: (u) => raised(u, graph.of(-2)).times(-1),
    trusted: UP_TO_ZERO,
    exponent: graph.of(-1),
    overStep: reciprocalOverStep,
    vanishesWith: () => [],
    guard: mayVanish,
  };
}

const powers = new WeakMap<Op, FunctionRules>();

/** uᶜ. A literal c is positive. */
export function powerOf(c: Op): FunctionRules {
  if (!powers.has(c)) powers.set(c, rulesOfPower(c));
  return powers.get(c) as FunctionRules;
}

function rulesOfPower(c: Op): FunctionRules {
  const literal = literalExponent(c);
  const common = {
    name: `power ${c.id}`,
    exponent: c,
    derivative: (u: Expression) => raised(u, c.sub(1)).times(c),
    vanishesWith: (u: Expression) => [u],
  };
  const trusted = { ...UP_TO_ZERO, isPassable: !(c.kind === "constant" && c.value < 0) };
  if (literal !== undefined && Number.isInteger(literal))
    return { ...common, overStep: wholePower(literal), range: literal % 2 ? rising : even(rising) };
  if (literal !== undefined)
    return {
      ...common,
      overStep: halfPower(literal),
      range: within(0, Number.POSITIVE_INFINITY, rising),
      trusted,
      guard: goesNegative,
    };
  const [parity] = c.graph.of(-1).call("power", c);
  return {
    ...common,
    overStep: anyPower(c),
    range: anyPowerRange(c, parity),
    trusted,
    guard: (u) =>
      parity
        .eq(parity)
        .select(0, goesNegative(u))
        .or(c.lt(0).and(mayVanish(u))),
  };
}

/** uᶜ for any c, with no rewriting. */
export function raised(u: Expression, c: Op): Expression {
  const literal = literalExponent(c);
  if (literal === 0 || literal === 1) return literal === 0 ? u.algebra.of(1) : u;
  if (literal === undefined || literal > 0) return u.call(powerOf(c));
  // A root comes before the division, so that 1/√u and 1/√u³ share both.
  const isWhole = Number.isInteger(literal);
  const base = isWhole ? u : u.call(powerOf(c.graph.of(0.5)));
  return raised(base.call(reciprocal(c.graph)), c.graph.of(isWhole ? -literal : -2 * literal));
}

/** The u and c of uᶜ, seen through powers of powers. Any other expression is its own first power. */
export function asPower(whole: Expression): [base: Expression, exponent: Op] {
  let [base, exponent] = [whole, whole.algebra.graph.of(1)];
  for (let inner = base.rules?.exponent; inner; inner = base.rules?.exponent) {
    // (u²)^c is |u|^2c, and an exponent that is a parameter may be 2.
    const isWhole = exponent.kind === "constant" && Number.isInteger(exponent.value);
    if (!isWhole && !(inner.kind === "constant" && inner.value % 2 !== 0)) break;
    [base, exponent] = [base.args[0], exponent.mul(inner)];
  }
  return [base, exponent];
}
