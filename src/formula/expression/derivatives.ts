// Partial derivatives of an expression, as expressions. One backward sweep gives them all, and shares their parts.

import type { Op } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import { type Expression, operandsOf, sumOf } from "./expression.js";
import { asPower, raised } from "./functions/powers.js";

/**
 * A longer product counts as one factor. Taking it apart for each of its factors would cost their number squared, and
 * textbook terms have far fewer.
 */
export const MOST_FACTORS = 12;

/** A function that is cut off at both ends has so many in its second derivative. */
const MOST_GATES = 3;

function powersIn(product: Expression): [base: Expression, exponent: Op][] {
  return operandsOf("product", product, MOST_FACTORS).map(asPower);
}

/** A product as its fixed factor and the rest, which is missing if nothing varies. */
export function scaled(whole: Expression): [factor: Op, rest?: Expression] {
  let [factor, rest] = [whole.algebra.graph.of(1), whole];
  for (let parts = rest.split("product"); parts; parts = rest.split("product"))
    [factor, rest] = [factor.mul(parts[0]), parts[1]];
  return rest.fixed ? [factor.mul(rest.fixed)] : [factor, rest];
}

/** A choice that is 0 on one side. */
export function isGate({ head, args }: Expression): boolean {
  return head.kind === "choice" && args.some(({ fixed }) => fixed?.is(0));
}

/** A product with a gate, or with a sum of a few. On that side it is 0 even if the other factor has overflowed, or has no value. */
function throughGate(gate: Expression, other: Expression): Expression | undefined {
  const { head, args, algebra } = gate;
  const terms = head.kind === "sum" ? operandsOf("sum", gate, MOST_GATES) : [];
  if (terms.length > 1 && terms.every((term) => isGate(scaled(term)[1] ?? term)))
    return sumOf(terms.map((term) => multiply(term, other)));
  if (head.kind !== "choice" || !isGate(gate)) return undefined;
  return algebra.choice(head.mask, multiply(args[0], other), multiply(args[1], other));
}

/** a·b, with powers of one base merged. Each product that is spared is a convolution less in a series. */
export function multiply(a: Expression, b: Expression): Expression {
  const [[ofA, restA], [ofB, restB]] = [scaled(a), scaled(b)];
  const factor = a.algebra.of(ofA.mul(ofB));
  if (factor.fixed?.is(0)) return factor;
  if (!restA || !restB) return factor.times(restA ?? restB ?? 1);
  const gated = throughGate(restA, restB) ?? throughGate(restB, restA);
  if (gated) return factor.times(gated);
  const powers = [restA, restB].flatMap(powersIn);
  const exponents = new Map<Expression, Op>();
  for (const [base, exponent] of powers) exponents.set(base, exponent.add(exponents.get(base) ?? 0));
  if (exponents.size === powers.length) return factor.times(restA.times(restB));
  const merged = [...exponents]
    .sort(([u], [v]) => u.id - v.id)
    .map(([base, exponent]) => raised(base, exponent));
  return factor.times(merged.reduce((total, part) => total.times(part)));
}

/** a + b. If both are products, the factors that they share are taken out, which spares a convolution for each. */
function addFactored(a: Expression, b: Expression): Expression {
  const { algebra } = a;
  const [[ofA, restA], [ofB, restB]] = [scaled(a), scaled(b)];
  if (!restA || !restB) return a.plus(b);
  const { head } = restA;
  if (
    head.kind === "choice" &&
    isGate(restA) &&
    isGate(restB) &&
    head.mask === (restB.head as typeof head).mask
  ) {
    const [first, second] = [0, 1].map((k) =>
      addFactored(multiply(restA.args[k], algebra.of(ofA)), multiply(restB.args[k], algebra.of(ofB))),
    );
    return algebra.choice(head.mask, first, second);
  }
  const [left, right] = [restA, restB].map(powersIn);
  const shared: Expression[] = [];
  for (const power of left) {
    const other = right.find(([base]) => base === power[0]);
    const [m, n] = [power[1], other?.[1]];
    if (
      !other ||
      power[0].fixed ||
      m.kind !== "constant" ||
      n?.kind !== "constant" ||
      !(m.value * n.value > 0)
    )
      continue;
    if (!Number.isInteger(m.value) || !Number.isInteger(n.value)) continue;
    const common = Math.abs(m.value) < Math.abs(n.value) ? m : n;
    shared.push(raised(power[0], common));
    [power[1], other[1]] = [m.sub(common), n.sub(common)];
  }
  if (shared.length === 0) return a.plus(b);
  const productOf = (factors: Expression[]): Expression => factors.reduce(multiply, algebra.of(1));
  const rest = (powers: [Expression, Op][], factor: Op): Expression =>
    productOf(powers.map(([base, exponent]) => raised(base, exponent))).times(factor);
  return multiply(productOf(shared), rest(left, ofA).plus(rest(right, ofB)));
}

/** What each argument receives of `weight`, the derivative of the whole by this part. */
function handOn(part: Expression, weight: Expression): [Expression, Expression][] {
  const { head, args, algebra } = part;
  if (head.kind === "sum") return args.map((arg) => [arg, weight]);
  if (head.kind === "product")
    return args.flatMap((arg, k) => (arg.fixed ? [] : [[arg, multiply(weight, args[1 - k])]]));
  if (head.kind === "choice")
    return [
      [args[0], algebra.choice(head.mask, weight, 0)],
      [args[1], algebra.choice(head.mask, 0, weight)],
    ];
  if (head.kind !== "call") return [];
  const [base, exponent] = asPower(part);
  if (base === part) return [[args[0], multiply(weight, head.rules.derivative(args[0]))]];
  return [[base, multiply(weight, raised(base, exponent.sub(1)).times(exponent))]];
}

/** By each variable that `whole` depends on. Its `min` and `max` must have become choices. */
export function gradientOf(whole: Expression): Map<Expression, Expression> {
  const weights = new Map([[whole.id, whole.algebra.of(1)]]);
  const gradient = new Map<Expression, Expression>();
  for (const part of reachable([whole]).reverse()) {
    const weight = weights.get(part.id);
    if (!weight || weight.fixed?.is(0)) continue;
    if (part.head.kind === "variable") gradient.set(part, weight);
    for (const [arg, share] of handOn(part, weight)) {
      const sofar = weights.get(arg.id);
      weights.set(arg.id, sofar ? addFactored(sofar, share) : share);
    }
  }
  return gradient;
}

/** The rate of change of an expression. A variable that has none among `rates` is held still. */
export function rateOf(
  expression: Expression,
  rates: Pick<ReadonlyMap<Expression, Expression>, "get">,
): Expression {
  const zero = expression.algebra.of(0);
  const parts = [...gradientOf(expression)].map(([variable, slope]) =>
    multiply(slope, rates.get(variable) ?? zero),
  );
  return sumOf([zero, ...parts]);
}
