// Rewrites the sums and products of a formula that would divide 0 by 0, or infinity by infinity, or multiply the two, on the way to a plain value.

import { unordered } from "../../arithmetic/reachable.js";
import { scaled } from "../derivatives.js";
import { bottomUp, type Expression, operandsOf, withArguments } from "../expression.js";
import { reciprocal } from "../functions/powers.js";
import { abs, sign } from "../functions/switches.js";
import { mergeExponentials, mergeGrowth, mergeHyperbolic } from "./exponentials.js";
import { removeSingularity } from "./removable.js";

/** The factors less those of `part`, if all of them are there. */
function without(factors: readonly Expression[], part: Expression): Expression[] | undefined {
  const left = [...factors];
  const take = (factor: Expression): boolean =>
    left.includes(factor) && left.splice(left.indexOf(factor), 1).length > 0;
  return operandsOf("product", part).every(take) ? left : undefined;
}

/** u/|c·u| and |c·u|/u. */
function mergeSign(factors: readonly Expression[]): Expression[] | undefined {
  for (const [k, factor] of factors.entries()) {
    const divides = factor.rules?.exponent?.is(-1);
    const size = divides ? factor.args[0] : factor;
    if (size.rules !== abs) continue;
    const { algebra } = factor;
    const [c, u = size] = scaled(size.args[0]);
    const others = without(factors.toSpliced(k, 1), divides ? u : u.call(reciprocal(algebra.graph)));
    if (others) return [...others, size.args[0].call(sign).times(divides ? c.inverse() : c)];
  }
  return undefined;
}

/** An expression that needs none of this stays as it is. `done` keeps the outcomes, for the parts that formulas share. */
export function rewritten(root: Expression, done: Map<number, Expression>): Expression {
  // Only whole sums and products are rewritten: not a part of a longer one, nor a function that is the base of a power.
  const isDone = ({ id }: Expression): boolean => done.has(id);
  const outermost = new Set([root.id]);
  const kindOf = ({ head }: Expression): "sum" | "product" => (head.kind === "sum" ? "sum" : "product");
  for (const { head, args, rules } of unordered([root], isDone))
    for (const arg of args)
      if (kindOf(arg) !== head.kind && !(rules?.exponent && arg.head.kind === "call")) outermost.add(arg.id);

  return bottomUp<Expression>((part, known) => {
    if (isDone(part)) return done.get(part.id) as Expression;
    const whole = withArguments(
      part,
      part.args.map((arg) => known(arg)),
    );
    if (!outermost.has(part.id)) return whole;
    const kind = kindOf(whole);
    const rule = (operands: readonly Expression[]): Expression[] | undefined =>
      (kind === "sum"
        ? undefined
        : (mergeSign(operands) ??
          mergeHyperbolic(operands) ??
          mergeExponentials(operands) ??
          mergeGrowth(operands))) ?? removeSingularity(kind, operands);
    let operands: Expression[] | undefined;
    for (let next = rule(operandsOf(kind, whole)); next; next = rule(next)) operands = next;
    const outcome = operands?.reduce((a, b) => (kind === "sum" ? a.plus(b) : a.times(b))) ?? whole;
    done.set(part.id, outcome);
    return outcome;
  }, isDone)(root);
}
