// The value of an index: a formula in constants alone.
import type { Source } from "./error.js";
import type { Operator, Tree } from "./tree.js";

/** A half goes to the even side. */
export function nearestWhole(u: number): number {
  return Math.abs(u % 1) === 0.5 ? 2 * Math.round(u / 2) : Math.round(u);
}

/** Of whole numbers, each gives the same bits in every engine. */
const OPERATIONS: Readonly<Record<Operator | string, (...args: number[]) => number>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => (b < 0 || !Number.isInteger(a + b) ? a ** b : Math.round(a ** b)),
  mod: (a, b) => a - b * Math.floor(a / b),
  round: nearestWhole,
  floor: Math.floor,
  ceil: Math.ceil,
  abs: Math.abs,
  min: Math.min,
  max: Math.max,
};

const known = new WeakMap<Tree, number | string>();

/** The value of an expanded tree, or why it has none. */
export function constantOf(whole: Tree, treeOf: (definition: Source) => Tree): number | string {
  function apply(name: string, args: readonly (number | string)[]): number | string {
    return args.find((arg) => typeof arg === "string") ?? OPERATIONS[name](...(args as number[]));
  }
  function once(tree: Tree): number | string {
    if (!known.has(tree)) known.set(tree, read(tree));
    return known.get(tree) as number | string;
  }
  function read(tree: Tree): number | string {
    switch (tree.kind) {
      case "number":
        return tree.value;
      case "shared":
        return once(tree.tree);
      case "defined":
        return once(treeOf(tree.source));
      case "chain":
        return tree.links.reduce(
          (left, link) => apply(link.operator, [left, read(link.operand)]),
          read(tree.first),
        );
      case "name":
        return `"${tree.name}" is not. Give a count in define, and give a definition its index as an argument`;
      default:
        return tree.kind === "call" && Object.hasOwn(OPERATIONS, tree.name)
          ? apply(tree.name, tree.args.map(read))
          : "only + - * / ^ and mod, floor, ceil, round, abs, min and max give one";
    }
  }
  return read(whole);
}
