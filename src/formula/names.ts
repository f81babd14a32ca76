// What the names in a formula stand for.
import type { Source } from "./text/error.js";
import { type NameUse, parse } from "./text/parse.js";
import type { Tree } from "./vocabulary.js";

export type Meaning =
  | { kind: "position" | "momentum" | "velocity"; index: number }
  /** With no index, the mass that all coordinates share. */
  | { kind: "mass"; index?: number }
  | { kind: "constant"; value: number }
  | { kind: "time" | "parameter" };

const PREFIXES = new Map(Object.entries({ p: "momentum", v: "velocity", m: "mass", mass: "mass" } as const));

export interface Scope {
  coordinates: readonly string[];
  /** The names that have a value in `params`. Each is that parameter, whatever else it could mean. */
  given: readonly string[];
}

export function meaningOf(name: string, { coordinates, given }: Scope): Meaning {
  if (coordinates.includes(name)) return { kind: "position", index: coordinates.indexOf(name) };
  if (given.includes(name)) return { kind: "parameter" };
  if (name === "t") return { kind: "time" };
  if (["Pi", "PI", "M_PI"].includes(name)) return { kind: "constant", value: Math.PI };
  const [, prefix, coordinate] = /^([a-z]+)(?:_(.+))?$/.exec(name) ?? [];
  const kind = PREFIXES.get(prefix);
  const index = coordinate === undefined && coordinates.length === 1 ? 0 : coordinates.indexOf(coordinate);
  if (kind && index >= 0) return { kind, index };
  return kind === "mass" && coordinate === undefined ? { kind } : { kind: "parameter" };
}

function partsOf(tree: Tree): Tree[] {
  if (tree.kind === "chain") return [tree.first, ...tree.links.map(({ operand }) => operand)];
  return tree.kind === "call" ? tree.args : [];
}

/** The exponent of each E in the tree, or null where it has none. */
function exponentsOfE(tree: Tree): (Tree | null)[] {
  if (tree.kind === "name") return tree.name === "E" ? [null] : [];
  const parts = partsOf(tree);
  const [base, exponent] = parts;
  const isPower =
    tree.kind === "chain" ? tree.links[0].operator === "^" : tree.kind === "call" && tree.name === "pow";
  return isPower && base.kind === "name" && base.name === "E"
    ? [exponent, ...exponentsOfE(exponent)]
    : parts.flatMap(exponentsOfE);
}

function varies(tree: Tree, scope: Scope): boolean {
  if (tree.kind !== "name") return partsOf(tree).some((part) => varies(part, scope));
  return !["parameter", "constant", "mass"].includes(meaningOf(tree.name, scope).kind);
}

/** E is Euler's number in Mathematica's E^x. In E*x or E^2*x it is a field or an energy whose value was forgotten. */
function isEulersNumber(tree: Tree, scope: Scope): boolean {
  if ([...scope.coordinates, ...scope.given].includes("E")) return false;
  const exponents = exponentsOfE(tree);
  return !exponents.includes(null) && exponents.some((exponent) => varies(exponent as Tree, scope));
}

export function scopeOf({ isOwn }: Source, scope: Scope): Scope {
  return isOwn ? { coordinates: ["x"], given: [] } : scope;
}

/** Each name in a formula, with what it stands for. */
export function namesIn(source: Source, outer: Scope): (NameUse & Meaning)[] {
  const scope = scopeOf(source, outer);
  const { names, tree } = parse(source, scope.coordinates);
  const meaning = (name: string): Meaning =>
    name === "E" && isEulersNumber(tree, scope)
      ? { kind: "constant", value: Math.E }
      : meaningOf(name, scope);
  return names.map((use) => Object.assign(meaning(use.name), use));
}
