// asin, acos, asinh, acosh and atanh. Built from logarithms and roots, their higher derivatives would cancel near 0.

import type { Op } from "../../arithmetic/graph.js";
import { atFinite, falling, type RangeRule, rising, within, withPoles } from "../../arithmetic/interval.js";
import {
  AROUND_ZERO,
  type Jet,
  logOnePlus,
  logSecant,
  oddSecant,
  type Rule,
  ratio,
  signedLike,
  type TrustedRange,
  UP_TO_ZERO,
} from "../../arithmetic/rule.js";
import { type Term, turnOf } from "../../arithmetic/term.js";
import type { Expression, FunctionRules } from "../expression.js";
import { raised } from "./powers.js";

/** Up to a branch point at u = ±1. */
const UP_TO_ONE: TrustedRange = { radius: (u) => u.abs().sub(1).abs() };

/** A guard for a domain that ends where `excess` turns positive. A turn within the step is only estimated. */
function leaves(excess: (u: Op) => Op): (u: Term) => Op {
  return (u) => {
    const { turns, extreme } = turnOf(u);
    return excess(u.end[0])
      .gt(0)
      .or(turns.and(excess(extreme).gt(1e-9)));
  };
}

const leavesUnitRange = leaves((u) => u.abs().sub(1));

/** 1 − u², with its digits near ±1. */
const oneLessSquare = (u: Op): Op => u.neg().add(1).mul(u.add(1));

function powerOfOneLessSquare(u: Expression, c: number): Expression {
  return raised(u.times(-1).plus(1).times(u.plus(1)), u.algebra.graph.of(c));
}

/** The derivatives of a function whose slope is 1/root, where root² = a + b·u² and a and b are ±1. */
function slopesOf(u: Op, root: Op, a: number, b: number): Jet {
  const slope = root.inverse();
  const [lean, squared] = [u.div(root), slope.mul(slope)];
  const third = lean
    .mul(lean)
    .mul(2)
    .sub(squared.mul(a * b));
  return [slope, lean.mul(squared).mul(-b), third.mul(squared).mul(slope)];
}

/** A cosine that is worked out, as of the angle between two bonds, may pass ±1 by rounding. It then counts as ±1. */
const LAST_COSINE = 1 + 8 * Number.EPSILON;

const asCosine = (u: Op): Op => u.abs().gt(LAST_COSINE).select(u, u.least(1).most(-1));

const gapOverStep: Rule = ({ start, end }) => {
  const { graph } = start;
  const jet = (u: Op): Jet => [
    u.lt(2 - 2 * LAST_COSINE).select(Number.NaN, u.most(Number.EPSILON / 4)),
    ...[1, 0, 0].map((slope) => graph.of(slope)),
  ];
  return { start: jet(start), end: jet(end), secant: graph.of(1) };
};

/** For 1 − u or 1 − u², with u a cosine. Rounding error hides a smaller gap, whose root would have an infinite slope. */
export const gapToOne: FunctionRules = {
  name: "gap to one",
  range: within(2 - 2 * LAST_COSINE, Number.POSITIVE_INFINITY, rising),
  derivative: (u) => u.algebra.of(1),
  overStep: gapOverStep,
};

/** `halfTangent` gives tan(f/2), and `direction` is the sign of f′. */
function circular(halfTangent: (u: Op, root: Op) => Op, direction: number): Rule {
  return ({ rise, ...span }) => {
    const [start, end] = [span.start, span.end].map(asCosine);
    const [a, b] = [start, end].map((u) => oneLessSquare(u).sqrt());
    const jet = (u: Op, root: Op): Jet => [
      halfTangent(u, root).call("arctangent")[0].mul(2),
      ...slopesOf(u, root, 1, -1).map((slope) => slope.mul(direction)),
    ];
    // tan((B − A)/2) = (sin B − sin A)/(cos A + cos B)
    const tangent = rise.div(a.add(b));
    const secant = ratio(tangent.call("arctangent")[0], tangent).div(a.add(b));
    return { start: jet(start, a), end: jet(end, b), secant: secant.mul(2 * direction), mayBeSteep: true };
  };
}

export const asin: FunctionRules = {
  name: "asin",
  range: within(-LAST_COSINE, LAST_COSINE, rising),
  derivative: (u) => powerOfOneLessSquare(u, -0.5),
  trusted: UP_TO_ONE,
  overStep: circular((u, root) => u.div(root.add(1)), 1),
  vanishesWith: (u) => [u],
  guard: leavesUnitRange,
};

export const acos: FunctionRules = {
  name: "acos",
  range: within(-LAST_COSINE, LAST_COSINE, falling),
  derivative: (u) => powerOfOneLessSquare(u, -0.5).times(-1),
  trusted: UP_TO_ONE,
  overStep: circular((u) => u.neg().add(1).div(u.add(1)).sqrt(), -1),
  vanishesWith: (u) => [u.plus(-1)],
  guard: leavesUnitRange,
};

/** The divided difference of log(u + √(u² ± 1)) between two positive u, given the roots. */
function areaSecant(sizes: Op[], roots: Op[], rise: Op): Op {
  const growth = sizes[0].add(sizes[1]).div(roots[0].add(roots[1])).add(1);
  return logSecant(sizes[0].add(roots[0]), sizes[1].add(roots[1]), growth.mul(rise).abs()).mul(growth);
}

const asinhOverStep: Rule = (span) => {
  const ends = [span.start, span.end];
  const sizes = ends.map((u) => u.abs());
  const roots = sizes.map((size) => size.gt(1e9).select(size, size.mul(size).add(1).sqrt()));
  const [start, end] = ends.map((u, k) => [
    signedLike(u, logOnePlus(sizes[k].div(roots[k].add(1)).add(1).mul(sizes[k]))),
    ...slopesOf(u, roots[k], 1, 1),
  ]);
  return { start, end, secant: oddSecant(span, start[0], end[0], areaSecant(sizes, roots, span.rise)) };
};

export const asinh: FunctionRules = {
  name: "asinh",
  range: atFinite(rising),
  derivative: (u) => raised(u.times(u).plus(1), u.algebra.graph.of(-0.5)),
  trusted: AROUND_ZERO,
  overStep: asinhOverStep,
  vanishesWith: (u) => [u],
};

const acoshOverStep: Rule = (span) => {
  const ends = [span.start, span.end];
  const roots = ends.map((u) => u.sub(1).sqrt().mul(u.add(1).sqrt()));
  const [start, end] = ends.map((u, k) => [
    logOnePlus(u.sub(1).add(roots[k])),
    ...slopesOf(u, roots[k], -1, 1),
  ]);
  return { start, end, secant: areaSecant(ends, roots, span.rise), mayBeSteep: true };
};

export const acosh: FunctionRules = {
  name: "acosh",
  range: within(1, Number.POSITIVE_INFINITY, atFinite(rising)),
  derivative: (u) => raised(u.plus(-1).times(u.plus(1)), u.algebra.graph.of(-0.5)),
  trusted: { ...UP_TO_ZERO, shift: -1 },
  overStep: acoshOverStep,
  vanishesWith: (u) => [u.plus(-1)],
  guard: leaves((u) => u.neg().add(1)),
};

/** 2(atanh b − atanh a) = log((1 + b)(1 − a)) − log((1 + a)(1 − b)), and those two products are 2(b − a) apart. */
function atanhSecant(a: Op, b: Op, rise: Op): Op {
  return logSecant(b.add(1).mul(a.neg().add(1)), a.add(1).mul(b.neg().add(1)), rise.abs().mul(2));
}

const atanhOverStep: Rule = ({ start, end, rise }) => {
  const jet = (u: Op): Jet => {
    const slope = oneLessSquare(u).inverse();
    const squared = slope.mul(slope);
    return [
      atanhSecant(u.graph.of(0), u, u).mul(u),
      slope,
      u.mul(squared).mul(2),
      u.mul(u).mul(6).add(2).mul(squared).mul(slope),
    ];
  };
  return { start: jet(start), end: jet(end), secant: atanhSecant(start, end, rise) };
};

/** At ±1 its arithmetic gives NaN. */
const atanhRange: RangeRule = (u, at) =>
  rising(u, (bound) => [bound.abs().eq(1).select(bound.mul(Number.POSITIVE_INFINITY), at(bound)[0])]);

export const atanh: FunctionRules = {
  name: "atanh",
  range: within(-1, 1, withPoles(atanhRange)),
  derivative: (u) => powerOfOneLessSquare(u, -1),
  trusted: UP_TO_ONE,
  overStep: atanhOverStep,
  vanishesWith: (u) => [u],
  guard: (u) => leavesUnitRange(u).or(u.end[0].abs().eq(1)),
};
