// The degree of an expression as a polynomial in the variables.
import { bottomUp, type Expression } from "./expression.js";

/** Infinite if it is no polynomial. A choice keeps to one branch all through a step. */
export function degreeReader(): (expression: Expression) => number {
  return bottomUp<number>(({ head, args, rules }, known) => {
    const degrees = args.map((arg) => known(arg));
    if (head.kind === "variable") return 1;
    if (head.kind === "product") return degrees[0] + degrees[1];
    if (head.kind === "min" || head.kind === "max") return Number.POSITIVE_INFINITY;
    if (!rules) return Math.max(0, ...degrees);
    const { exponent } = rules;
    const isWhole = exponent?.kind === "constant" && Number.isInteger(exponent.value) && exponent.value > 0;
    return isWhole ? exponent.value * degrees[0] : Number.POSITIVE_INFINITY;
  });
}
