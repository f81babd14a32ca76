// What the names in a formula stand for.
import { isAmong, placeIn } from "../../name-lists.js";
import type { Source } from "./error.js";
import { partsOf, type Tree } from "./tree.js";

export type Meaning =
  | { kind: "position" | "momentum" | "velocity" | "first-order"; index: number }
  /** With no index, the mass that all coordinates share. */
  | { kind: "mass"; index?: number }
  | { kind: "constant"; value: number }
  | { kind: "time" | "parameter" };

const PREFIXES = new Map(Object.entries({ p: "momentum", v: "velocity", m: "mass", mass: "mass" } as const));

/** An entry of `define`. One with `args` is a function. */
export interface Definition {
  source: Source;
  args?: readonly string[];
}

export interface Definitions {
  names: readonly string[];
  /** In the order of the names. */
  entries: readonly Definition[];
}

/** All that the compiler knows of a table. Its numbers come only with a run. */
export interface TableForm {
  name: string;
  isLinear: boolean;
  isPeriodic: boolean;
  /** It has no value beyond its ends. */
  isBounded: boolean;
  /** At one of its ends. */
  hasJump: boolean;
}

export interface Scope {
  /** The variables that have a momentum. */
  coordinates: readonly string[];
  /** Those that have a rate instead. */
  firstOrder?: readonly string[];
  /** The names that have a value in `params`. Each is that parameter, whatever else it could mean. */
  given: readonly string[];
  definitions?: Definitions;
  tables?: readonly TableForm[];
}

export function variableNames({ coordinates, firstOrder = [] }: Omit<Scope, "given">): readonly string[] {
  return [...coordinates, ...firstOrder];
}

export const NONE: readonly string[] = [];

export function meaningOf(name: string, { coordinates, firstOrder = NONE, given }: Scope): Meaning {
  if (isAmong(coordinates, name)) return { kind: "position", index: placeIn(coordinates, name) };
  if (isAmong(firstOrder, name)) return { kind: "first-order", index: placeIn(firstOrder, name) };
  if (isAmong(given, name)) return { kind: "parameter" };
  if (name === "t") return { kind: "time" };
  if (["Pi", "PI", "M_PI"].includes(name)) return { kind: "constant", value: Math.PI };
  if (name === "deg") return { kind: "constant", value: Math.PI / 180 };
  const [, prefix, coordinate] = /^([a-z]+)(?:_(.+))?$/.exec(name) ?? [];
  const kind = PREFIXES.get(prefix);
  const index = coordinate === undefined && coordinates.length === 1 ? 0 : placeIn(coordinates, coordinate);
  if (kind && index >= 0) return { kind, index };
  return kind === "mass" && coordinate === undefined && coordinates.length > 0
    ? { kind }
    : { kind: "parameter" };
}

export function definitionOf(
  name: string,
  { definitions }: Pick<Scope, "definitions">,
): Definition | undefined {
  return definitions?.entries[placeIn(definitions.names, name)];
}

/** −1 if there is none of that name. */
export function tableIndexOf(name: string, { tables = [] }: Pick<Scope, "tables">): number {
  return tables.findIndex((table) => table.name === name);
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

type Locals = ReadonlyMap<string, unknown>;

function mayVary(tree: Tree, scope: Scope, locals: Locals): boolean {
  if (tree.kind !== "name")
    return tree.kind === "indexed" || partsOf(tree).some((part) => mayVary(part, scope, locals));
  if (locals.has(tree.name) || definitionOf(tree.name, scope)) return true;
  return !["parameter", "constant", "mass"].includes(meaningOf(tree.name, scope).kind);
}

/** E is Euler's number in Mathematica's E^x. In E*x or E^2*x it is a field or an energy whose value was forgotten. */
export function isEulersNumber(tree: Tree, scope: Scope, locals: Locals): boolean {
  if ([scope.coordinates, scope.firstOrder ?? NONE, scope.given].some((names) => isAmong(names, "E")))
    return false;
  const exponents = exponentsOfE(tree);
  return !exponents.includes(null) && exponents.some((exponent) => mayVary(exponent as Tree, scope, locals));
}

export function scopeOf({ isOwn }: Source, scope: Scope): Scope {
  if (!isOwn) return scope;
  return scope.coordinates.length > 0
    ? { coordinates: ["x"], given: [] }
    : { coordinates: [], firstOrder: ["x"], given: [] };
}
