// The nodes of a formula's tree.

export type Operator = "+" | "-" | "*" | "/" | "^";

/** A formula as it was written. Sums and products are flat lists, so it is no deeper than the brackets. */
export type Tree =
  | { kind: "number"; value: number }
  | { kind: "name"; name: string }
  | { kind: "call"; name: string; args: Tree[] }
  | { kind: "chain"; first: Tree; links: Link[] };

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

export function partsOf(tree: Tree): Tree[] {
  if (tree.kind === "chain") return [tree.first, ...tree.links.map(({ operand }) => operand)];
  return tree.kind === "call" ? tree.args : [];
}

/** Whether the tree has a call of one of these functions, as it was written. */
export function callsAny(tree: Tree, names: readonly string[]): boolean {
  return (
    (tree.kind === "call" && names.includes(tree.name)) || partsOf(tree).some((part) => callsAny(part, names))
  );
}
