// What the names in a formula stand for.
import type { Source } from "./error.js";
import { type NameUse, parse } from "./parse.js";
import { partsOf, type Tree } from "./tree.js";

export type Meaning =
  | { kind: "position" | "momentum" | "velocity" | "first-order"; index: number }
  /** With no index, the mass that all coordinates share. */
  | { kind: "mass"; index?: number }
  | { kind: "constant"; value: number }
  | { kind: "time" | "parameter" };

const PREFIXES = new Map(Object.entries({ p: "momentum", v: "velocity", m: "mass", mass: "mass" } as const));

export interface Scope {
  /** The variables that have a momentum. */
  coordinates: readonly string[];
  /** Those that have a rate instead. */
  firstOrder?: readonly string[];
  /** The names that have a value in `params`. Each is that parameter, whatever else it could mean. */
  given: readonly string[];
}

export function variableNames({ coordinates, firstOrder = [] }: Omit<Scope, "given">): readonly string[] {
  return [...coordinates, ...firstOrder];
}

export function meaningOf(name: string, { coordinates, firstOrder, given }: Scope): Meaning {
  if (coordinates.includes(name)) return { kind: "position", index: coordinates.indexOf(name) };
  if (firstOrder?.includes(name)) return { kind: "first-order", index: firstOrder.indexOf(name) };
  if (given.includes(name)) return { kind: "parameter" };
  if (name === "t") return { kind: "time" };
  if (["Pi", "PI", "M_PI"].includes(name)) return { kind: "constant", value: Math.PI };
  const [, prefix, coordinate] = /^([a-z]+)(?:_(.+))?$/.exec(name) ?? [];
  const kind = PREFIXES.get(prefix);
  const index = coordinate === undefined && coordinates.length === 1 ? 0 : coordinates.indexOf(coordinate);
  if (kind && index >= 0) return { kind, index };
  return kind === "mass" && coordinate === undefined && coordinates.length > 0
    ? { kind }
    : { kind: "parameter" };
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
  if ([...variableNames(scope), ...scope.given].includes("E")) return false;
  const exponents = exponentsOfE(tree);
  return !exponents.includes(null) && exponents.some((exponent) => varies(exponent as Tree, scope));
}

export function scopeOf({ isOwn }: Source, scope: Scope): Scope {
  if (!isOwn) return scope;
  return scope.coordinates.length > 0
    ? { coordinates: ["x"], given: [] }
    : { coordinates: [], firstOrder: ["x"], given: [] };
}

/** Each name in a formula, with what it stands for. */
export function namesIn(source: Source, outer: Scope): (NameUse & Meaning)[] {
  const scope = scopeOf(source, outer);
  const { names, tree } = parse(source, variableNames(scope));
  const meaning = (name: string): Meaning =>
    name === "E" && isEulersNumber(tree, scope)
      ? { kind: "constant", value: Math.E }
      : meaningOf(name, scope);
  return names.map((use) => Object.assign(meaning(use.name), use));
}
