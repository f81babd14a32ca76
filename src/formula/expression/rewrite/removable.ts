// Poles that cancel, as in sin(u)/u or coth(u) − 1/u. Near u = 0 their Taylor polynomial takes their place, so nothing is
// divided by zero and no digit is lost. The pieces are joined with min and max, which both engines know.

import type { Op } from "../../arithmetic/graph.js";
import { reachable } from "../../arithmetic/reachable.js";
import { bottomUp, type Expression, withArguments } from "../expression.js";
import { polynomialOf } from "../functions/polynomial.js";
import { Sign, signFrom } from "../signs.js";
import { extremum } from "../simplify.js";
import { type Laurent, laurentReader, trimmed } from "./laurent.js";

const DEGREE = 16;
/** A series with no term between DEGREE and this is a polynomial. */
const LAST_ORDER = 48;
/** Of a divisor's parts, so many of the largest are tried as u. */
const MOST_CANDIDATES = 12;

/** The |u| up to which the first terms beyond DEGREE are below the rounding error of the first term that varies. */
function radiusOf(series: Laurent): Op {
  const { graph } = series.at(0);
  const orders: number[] = [];
  for (let k = 1; k <= LAST_ORDER && orders.filter((order) => order > DEGREE).length < 2; k++)
    if (!series.at(k).is(0)) orders.push(k);
  const [first] = orders;
  const [usual, against] = first <= DEGREE ? [series.at(first), first] : [series.at(0), 0];
  const radius = orders
    .filter((order) => order > DEGREE)
    .map(
      (k) =>
        usual
          .div(series.at(k))
          .abs()
          .mul(Number.EPSILON / 64)
          .call("power", graph.of(1 / (k - against)))[0],
    )
    .reduce((least, one) => one.lt(least).select(one, least), graph.of(Number.POSITIVE_INFINITY));
  return radius
    .gt(0)
    .and(radius.lt(Number.POSITIVE_INFINITY))
    .select(radius, 1 / Math.PI);
}

/** P(u clamped to ±r) + (f(max(u, r)) − f(r)) + (f(min(u, −r)) − f(−r)), for the polynomial P and the radius r. */
function patch(whole: Expression, u: Expression, series: Laurent): Expression {
  const radius = u.algebra.of(radiusOf(series));
  const at = (value: Expression): Expression =>
    bottomUp<Expression>((part, known) =>
      part === u
        ? value
        : withArguments(
            part,
            part.args.map((arg) => known(arg)),
          ),
    )(whole);
  const beyond = (kind: "min" | "max", edge: Expression): Expression =>
    at(extremum(kind, u, edge)).minus(at(edge));
  const within = extremum("min", extremum("max", u, radius.times(-1)), radius);
  const coefficients = Array.from({ length: DEGREE + 1 }, (_, k) => series.at(k));
  const fromZeroUp = polynomialOf(coefficients, within).plus(beyond("max", radius));
  return bottomUp(signFrom)(u) === Sign.Any ? fromZeroUp.plus(beyond("min", radius.times(-1))) : fromZeroUp;
}

/** The parts through which alone an expression reads its variables. No part above such a one reads any below it. */
function bottlenecksOf(parts: readonly Expression[]): Set<Expression> {
  const bottlenecks = new Set<Expression>();
  let lowestRead = Number.POSITIVE_INFINITY;
  for (const part of parts.toReversed()) {
    if (part.fixed) continue;
    if (lowestRead >= part.id) bottlenecks.add(part);
    if (part.args.length === 0) break;
    for (const { fixed, id } of part.args) if (!fixed) lowestRead = Math.min(lowestRead, id);
  }
  return bottlenecks;
}

/** The parts of its divisors of which an operand is a function. */
function candidatesIn(operand: Expression): Expression[] {
  const parts = reachable([operand], ({ head }) => head.kind === "min" || head.kind === "max");
  const divisors = parts.filter(({ rules }) => rules?.exponent?.is(-1));
  if (divisors.length === 0) return [];
  const bottlenecks = bottlenecksOf(parts);
  return divisors.flatMap(({ args }) =>
    reachable(args)
      .filter(({ fixed }) => !fixed)
      .reverse()
      .slice(0, MOST_CANDIDATES)
      .filter((part) => bottlenecks.has(part)),
  );
}

/** Patches a group of a sum's or a product's operands whose poles cancel. Nothing if there is none. */
export function removeSingularity(
  kind: "sum" | "product",
  operands: readonly Expression[],
): Expression[] | undefined {
  if (operands.filter(({ fixed }) => !fixed).length < 2) return undefined;
  const candidates = operands.map(candidatesIn);
  const users = new Map(candidates.flat().map((u) => [u, [] as Expression[]]));
  if (users.size === 0) return undefined;
  // In a sum, only another pole can cancel a pole. In a product, any factor that holds u can.
  for (const [k, operand] of operands.entries())
    for (const part of kind === "sum" ? new Set(candidates[k]) : reachable([operand]))
      users.get(part)?.push(operand);
  for (const [u, tried] of users) {
    if (tried.length < 2) continue;
    const read = laurentReader(u);
    const hasPole = (part: Expression): boolean => (trimmed(read(part))?.lead ?? 0) < 0;
    const group = tried.filter(kind === "sum" ? hasPole : (operand) => read(operand));
    if (group.length < 2 || !group.some(hasPole)) continue;
    const whole = group.reduce((a, b) => (kind === "sum" ? a.plus(b) : a.times(b)));
    const series = trimmed(read(whole));
    if (series && series.lead >= 0)
      return [...operands.filter((operand) => !group.includes(operand)), patch(whole, u, series)];
  }
  return undefined;
}
