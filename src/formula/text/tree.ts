// The nodes of a formula's tree.
import type { Operator, Tree } from "../vocabulary.js";

export const number = (value: number): Tree => ({ kind: "number", value });

export const call = (name: string, ...args: Tree[]): Tree => ({ kind: "call", name, args });

export const binary = (first: Tree, operator: Operator, operand: Tree): Tree => ({
  kind: "chain",
  first,
  links: [{ operator, operand }],
});
