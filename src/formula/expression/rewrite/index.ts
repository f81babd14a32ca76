// Rewrites the sums and products of a formula that would divide 0 by 0, or infinity by infinity, on the way to a plain value.

import { reachable } from "../../arithmetic/graph.js";
import { bottomUp, type Expression, operandsOf, withArguments } from "../expression.js";
import { abs, sign } from "../functions/switches.js";
import { mergeExponentials, mergeHyperbolic } from "./exponentials.js";
import { removeSingularity } from "./removable.js";

/** u/|u| and |u|/u. */
function mergeSign(factors: readonly Expression[]): Expression[] | undefined {
  for (const [k, { rules, args }] of factors.entries()) {
    if (!rules?.exponent?.is(-1)) continue;
    const u = args[0].rules === abs ? args[0].args[0] : args[0];
    const place = factors.indexOf(u === args[0] ? u.call(abs) : u);
    if (place >= 0) return factors.with(place, u.call(sign)).toSpliced(k, 1);
  }
  return undefined;
}

/** An expression that needs none of this stays as it is. */
export function rewritten(root: Expression): Expression {
  // Only whole sums and products are rewritten: not a part of a longer one, nor a function that is the base of a power.
  const outermost = new Set([root]);
  const kindOf = ({ head }: Expression): "sum" | "product" => (head.kind === "sum" ? "sum" : "product");
  for (const { head, args, rules } of reachable([root]))
    for (const arg of args)
      if (kindOf(arg) !== head.kind && !(rules?.exponent && arg.head.kind === "call")) outermost.add(arg);

  return bottomUp<Expression>((part, known) => {
    const whole = withArguments(
      part,
      part.args.map((arg) => known(arg)),
    );
    if (!outermost.has(part)) return whole;
    const kind = kindOf(whole);
    const rule = (operands: readonly Expression[]): Expression[] | undefined =>
      (kind === "sum"
        ? undefined
        : (mergeSign(operands) ?? mergeHyperbolic(operands) ?? mergeExponentials(operands))) ??
      removeSingularity(kind, operands);
    let operands: Expression[] | undefined;
    for (let next = rule(operandsOf(kind, whole)); next; next = rule(next)) operands = next;
    return operands?.reduce((a, b) => (kind === "sum" ? a.plus(b) : a.times(b))) ?? whole;
  })(root);
}
