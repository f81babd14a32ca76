// The functions that a formula may call, and the way from its tree to its expression.
import type { Source } from "../text/error.js";
import type { Operator, Tree } from "../text/tree.js";
import type { Algebra, Expression, FunctionRules } from "./expression.js";
import { atan2, cbrt, heaviside, hypot, signOf } from "./functions/composed.js";
import { erf, erfc } from "./functions/error-function.js";
import { exp, expm1, log1p } from "./functions/exponential.js";
import { cosh, sinh, tanh } from "./functions/hyperbolic.js";
import { acos, acosh, asin, asinh, atanh } from "./functions/inverses.js";
import { ceilOf, floorOf, mod, round } from "./functions/staircases.js";
import { abs } from "./functions/switches.js";
import { atan, cos, sin } from "./functions/trigonometric.js";
import { extremum, literalPower, logarithm, power, quotient, sum } from "./simplify.js";

interface Word {
  /** The least and the most arguments that it takes. */
  arity: readonly [number, number];
  build(...args: Expression[]): Expression;
}

const MANY = [2, Number.POSITIVE_INFINITY] as const;

const unary = (build: (u: Expression) => Expression): Word => ({ arity: [1, 1], build });
const plain = (rules: FunctionRules): [string, Word] => [rules.name, unary((u) => u.call(rules))];
const inverse = (u: Expression): Expression => quotient(u.algebra.of(1), u);
const oneOver = (rules: FunctionRules): Word => unary((u) => inverse(u.call(rules)));
const ofInverse = (rules: FunctionRules): Word => unary((u) => inverse(u).call(rules));
const logToBase = (logOfBase: number): Word => unary((u) => quotient(logarithm(u), u.algebra.of(logOfBase)));
const extreme = (kind: "min" | "max"): Word => ({
  arity: MANY,
  build: (...args) => args.reduce((a, b) => extremum(kind, a, b)),
});

export const FUNCTIONS: ReadonlyMap<string, Word> = new Map([
  ...[sin, cos, asin, acos, atan, sinh, cosh, tanh, asinh, acosh, atanh].map(plain),
  ...[exp, expm1, log1p, erf, erfc, abs, round].map(plain),
  ["sign", unary(signOf)],
  ["tan", unary((u) => quotient(u.call(sin), u.call(cos)))],
  ["cot", unary((u) => quotient(u.call(cos), u.call(sin)))],
  ["sec", oneOver(cos)],
  ["csc", oneOver(sin)],
  ["sech", oneOver(cosh)],
  ["coth", oneOver(tanh)],
  // 1/sinh u would overflow on the way.
  ["csch", unary((u) => quotient(inverse(u.call(cosh)), u.call(tanh)))],
  ["asec", ofInverse(acos)],
  ["acsc", ofInverse(asin)],
  ["asech", ofInverse(acosh)],
  ["acsch", ofInverse(asinh)],
  ["acoth", ofInverse(atanh)],
  ["atan2", { arity: [2, 2], build: atan2 }],
  ["expit", unary((u) => inverse(u.times(-1).call(exp).plus(1)))],
  ["log", unary(logarithm)],
  ["log2", logToBase(Math.LN2)],
  ["log10", logToBase(Math.LN10)],
  ["sqrt", unary((u) => literalPower(u, 0.5))],
  ["cbrt", unary(cbrt)],
  ["hypot", { arity: MANY, build: hypot }],
  ["pow", { arity: [2, 2], build: power }],
  ["heaviside", { arity: [1, 2], build: heaviside }],
  ["floor", unary(floorOf)],
  ["ceil", unary(ceilOf)],
  ["mod", { arity: [2, 2], build: mod }],
  ["min", extreme("min")],
  ["max", extreme("max")],
]);

const OPERATORS = {
  "+": sum,
  "-": (a, b) => sum(a, b.times(-1)),
  "*": (a, b) => a.times(b),
  "/": quotient,
  "^": power,
} satisfies Record<Operator, Word["build"]>;

/** What the leaves of an expanded tree stand for. */
export interface Leaves {
  named(name: string): Expression;
  defined(source: Source): Expression;
  tables: readonly FunctionRules[];
}

export function expressionOf(whole: Tree, algebra: Algebra, leaves: Leaves): Expression {
  const shared = new Map<Tree, Expression>();
  function read(tree: Tree): Expression {
    switch (tree.kind) {
      case "number":
        return algebra.of(tree.value);
      case "name":
        return leaves.named(tree.name);
      case "chain":
        return tree.links.reduce(
          (left, { operator, operand }) => OPERATORS[operator](left, read(operand)),
          read(tree.first),
        );
      case "defined":
        return leaves.defined(tree.source);
      case "table":
        return read(tree.argument).call(leaves.tables[tree.index]);
      case "shared":
        if (!shared.has(tree)) shared.set(tree, read(tree.tree));
        return shared.get(tree) as Expression;
      default:
        return (FUNCTIONS.get(tree.name) as Word).build(...tree.args.map(read));
    }
  }
  return read(whole);
}
