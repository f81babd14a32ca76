// Functions with two branches.

import type { Op } from "../../arithmetic/graph.js";
import { even, type RangeRule, rising } from "../../arithmetic/interval.js";
import { absSecant, type Jet, type Rule } from "../../arithmetic/rule.js";
import type { FunctionRules } from "../expression.js";

function signOf(u: Op): Op {
  return u.lt(0).select(-1, u.gt(0).select(1, 0));
}

const absOverStep: Rule = (span) => {
  const jet = (u: Op): Jet => [u.abs(), signOf(u), u.graph.of(0), u.graph.of(0)];
  return { start: jet(span.start), end: jet(span.end), secant: absSecant(span) };
};

export const abs: FunctionRules = {
  name: "abs",
  range: even(rising),
  overStep: absOverStep,
  derivative: (u) => u.call(sign),
  branches: (u) => [u, u.times(-1)],
  vanishesWith: (u) => [u],
  hasKink: true,
};

/** |u| for a u that is negative only by a little, if at all. It is no switch. */
export const magnitude: FunctionRules = {
  name: "magnitude",
  range: even(rising),
  overStep: absOverStep,
  derivative: (u) => u.algebra.of(1),
  vanishesWith: (u) => [u],
  hasKink: true,
};

const signOverStep: Rule = ({ start, end, rise }) => {
  // A member that is on a jump is on its upper side.
  const sideOf = (u: Op): Op => (u.isFixed ? signOf(u) : u.lt(0).select(-1, 1));
  const jet = (u: Op): Jet => [sideOf(u).add(u.eq(u).select(0, u)), ...Array(3).fill(u.graph.of(0))];
  const jump = sideOf(end).sub(sideOf(start));
  return { start: jet(start), end: jet(end), secant: jump.eq(0).select(0, jump.div(rise)) };
};

const signRange: RangeRule = ({ lower, upper }) => {
  const [first, last] = [lower, upper].map((bound) => bound.lt(0).select(-1, 1));
  return { lower: first, upper: last, isBroken: first.lt(last) };
};

export const sign: FunctionRules = {
  name: "sign",
  range: signRange,
  overStep: signOverStep,
  derivative: (u) => u.algebra.of(0),
  branches: (u) => [u.algebra.of(1), u.algebra.of(-1)],
  vanishesWith: (u) => [u],
  hasKink: true,
};
