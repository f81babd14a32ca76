// The nodes of a formula's tree.
import type { Source } from "./error.js";

export type Operator = "+" | "-" | "*" | "/" | "^";

/** Sums and products are flat lists, so a tree is no deeper than its brackets. */
export type Tree =
  | { kind: "number"; value: number }
  | Name
  | { kind: "call"; name: string; args: Tree[] }
  | { kind: "chain"; first: Tree; links: Link[] }
  | Bracketed
  | Expanded;

export interface Name {
  kind: "name";
  name: string;
  /** Where it is first used. */
  position: number;
}

/** q[i], or a call of `sum`, a table or a function of `define`. Expanding a tree replaces them. */
export interface Bracketed {
  kind: "indexed" | "applied";
  name: string;
  args: Tree[];
  position: number;
}

/** What expanding puts in: a name of `define`, a table's value, and a part that may stand in many places. */
type Expanded =
  | { kind: "defined"; source: Source }
  | { kind: "table"; index: number; argument: Tree }
  | { kind: "shared"; tree: Tree };

export interface Link {
  operator: Operator;
  operand: Tree;
}

export const number = (value: number): Tree => ({ kind: "number", value });

export const call = (name: string, ...args: Tree[]): Tree => ({ kind: "call", name, args });

export const binary = (first: Tree, operator: Operator, operand: Tree): Tree => ({
  kind: "chain",
  first,
  links: [{ operator, operand }],
});

/** Of a tree that is not yet expanded. */
export function partsOf(tree: Tree): Tree[] {
  if (tree.kind === "chain") return [tree.first, ...tree.links.map(({ operand }) => operand)];
  return "args" in tree ? tree.args : [];
}
