// What the form of an expression says of its sign, and of its size.
import type { Op } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import { scaled } from "./derivatives.js";
import { type Expression, operandsOf } from "./expression.js";
import { exp } from "./functions/exponential.js";
import { cosh, logistic, sech, softplus } from "./functions/hyperbolic.js";
import { abs, magnitude } from "./functions/switches.js";

export enum Sign {
  Any,
  NotNegative,
  Positive,
}

export function signOfFixed(value: Op): Sign {
  const { cells } = value.details;
  if (cells) return cells.reduce((least, cell) => Math.min(least, signOfFixed(cell)), Sign.Positive);
  if (value.kind === "constant")
    return value.value > 0 ? Sign.Positive : value.value === 0 ? Sign.NotNegative : Sign.Any;
  return value.kind === "mul" && value.args[0] === value.args[1] ? Sign.NotNegative : Sign.Any;
}

/** From the signs of its arguments. */
export function signFrom({ head, args, rules }: Expression, signOf: (part: Expression) => Sign): Sign {
  const [a, b] = args.map((arg) => signOf(arg));
  if (head.kind === "fixed") return signOfFixed(head.value);
  if (head.kind === "variable" || head.kind === "held") return Sign.Any;
  if (head.kind === "gather") return a;
  if (head.kind === "total") return args.every((arg) => signOf(arg)) ? Sign.NotNegative : Sign.Any;
  if (head.kind === "sum") return a && b ? Math.max(a, b) : Sign.Any;
  if (head.kind === "max") return Math.max(a, b);
  if (head.kind === "product" && args[0] === args[1]) return Math.max(a, Sign.NotNegative);
  if (head.kind === "choice" && args[1] === args[0].times(-1)) return Sign.NotNegative;
  if (!rules) return Math.min(a, b);
  if ([exp, cosh, sech, logistic, softplus].includes(rules)) return Sign.Positive;
  const { exponent } = rules;
  const isSize =
    rules === abs ||
    rules === magnitude ||
    (exponent?.kind === "constant" && Math.abs(exponent.value % 2) !== 1);
  return isSize ? Math.max(a, Sign.NotNegative) : exponent ? a : Sign.Any;
}

export function mayOverflow(whole: Expression): boolean {
  return reachable([whole]).some(({ rules }) => rules?.mayOverflow);
}

/** Equal for sums that are the same term by term, once each is multiplied by its `sign`. */
export function keyOfSum(whole: Expression, sign: number): string {
  return operandsOf("sum", whole)
    .map((term) => {
      const [factor, rest] = scaled(term);
      return `${signed(factor, sign)}:${rest?.id}`;
    })
    .sort()
    .join();
}

/** Whether b is a times `ofA`, term by term: `u - v` is −1 times `v - u`. */
export function isMultiple(a: Expression, b: Expression, ofA: number): boolean {
  return keyOfSum(a, ofA) === keyOfSum(b, 1);
}

/** A product of fixed factors as a key, with its signs and numbers gathered. */
function signed(product: Op, sign: number): string {
  const [left, ids] = [[product], [] as number[]];
  for (const { kind, args, value, id } of left) {
    if (kind === "mul" || kind === "neg") left.push(...args);
    else if (kind !== "constant") ids.push(id);
    sign *= kind === "constant" ? value : kind === "neg" ? -1 : 1;
  }
  return `${sign}*${ids.sort().join("*")}`;
}
