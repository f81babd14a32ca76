// exp, log, and their forms that keep the digits of a small argument.

import type { Op } from "../../arithmetic/graph.js";
import { atFinite, rising, within, withPoles } from "../../arithmetic/interval.js";
import {
  type Jet,
  logOnePlus,
  logSecant,
  type Rule,
  type TrustedRange,
  UNDERFLOW,
  UP_TO_ZERO,
} from "../../arithmetic/rule.js";
import { constant, mayVanish, sum } from "../../arithmetic/term.js";
import type { FunctionRules } from "../expression.js";
import { reciprocal } from "./powers.js";

/** Far below zero exp u may have underflowed, and is approached by halves. Elsewhere its series shows a rise of 8. */
export const EXP_RANGE: TrustedRange = { radius: (u) => u.mul(-0.5).max(u.graph.of(8)) };

/** After such a rise, the value at the start no longer counts. */
const LONG_RISE = 64;

const expOverStep: Rule = ({ start, end, rise, isCurved }) => {
  const [e] = start.call("exponential");
  const isLong = isCurved ? rise.gt(LONG_RISE) : start.graph.of(0);
  const [ofLast, atEnd] = isLong
    .select(end.sub(LONG_RISE), start)
    .call("expSecant", e, isLong.select(LONG_RISE, rise));
  const secant = isLong.select(atEnd.div(rise), ofLast);
  return { start: [e, e, e, e], end: [atEnd, atEnd, atEnd, atEnd], secant };
};

export const exp: FunctionRules = {
  name: "exp",
  range: rising,
  flatBeyond: [-UNDERFLOW, Number.POSITIVE_INFINITY],
  mayOverflow: true,
  derivative: (u) => u.call(exp),
  trusted: EXP_RANGE,
  overStep: expOverStep,
  vanishesWith: () => [],
  exactAt: [0, 1],
  inverse: (u) => u.times(-1).call(exp),
  log: (u) => u,
};

const expm1OverStep: Rule = (span) => {
  const { start, end, secant } = expOverStep(span);
  const value = span.start.call("exponential")[1];
  const atEnd = span.rise
    .abs()
    .lt(1)
    .select(value.add(secant.mul(span.rise)), end[0].sub(1));
  return { start: [value, ...start.slice(1)], end: [atEnd, ...end.slice(1)], secant };
};

export const expm1: FunctionRules = {
  name: "expm1",
  range: rising,
  flatBeyond: [-UNDERFLOW, Number.POSITIVE_INFINITY],
  mayOverflow: true,
  derivative: (u) => u.call(exp),
  trusted: EXP_RANGE,
  overStep: expm1OverStep,
  vanishesWith: (u) => [u],
};

const logOverStep: Rule = ({ start, end, rise }) => {
  const jet = (u: Op): Jet => [u.call("logarithm")[0], u.graph.of(1), u.graph.of(-1), u.graph.of(2)];
  return {
    start: jet(start),
    end: jet(end),
    secant: logSecant(start, end, rise.abs()),
    inverses: [start.inverse(), end.inverse()],
  };
};

export const log: FunctionRules = {
  name: "log",
  range: within(0, Number.POSITIVE_INFINITY, withPoles(rising)),
  derivative: (u) => u.call(reciprocal(u.algebra.graph)),
  trusted: UP_TO_ZERO,
  overStep: logOverStep,
  exactAt: [1, 0],
  guard: mayVanish,
};

const log1pOverStep: Rule = (span) => {
  // 1 + u is rounded as `sum` rounds it, so that the guard and the limit see the same zero.
  const first = span.start.add(1).add(span.low);
  const { start, end, ...rest } = logOverStep({
    ...span,
    start: first,
    end: span.isCurved ? span.end.add(1) : first.add(span.rise),
  });
  const jet = (u: Op, ofLog: Jet): Jet => [u.gt(-0.5).select(logOnePlus(u), ofLog[0]), ...ofLog.slice(1)];
  return { ...rest, start: jet(span.start, start), end: jet(span.end, end) };
};

export const log1p: FunctionRules = {
  name: "log1p",
  range: within(-1, Number.POSITIVE_INFINITY, withPoles(atFinite(rising))),
  derivative: (u) => u.plus(1).call(reciprocal(u.algebra.graph)),
  trusted: { ...UP_TO_ZERO, shift: 1 },
  overStep: log1pOverStep,
  vanishesWith: (u) => [u],
  guard: (u) => mayVanish(sum(u, constant(u.step.graph.of(1)))),
};
