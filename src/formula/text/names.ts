// What the names in a formula stand for.
import { isSameData } from "../../cache.js";
import { isAmong, placeIn } from "../../name-lists.js";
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

const NONE: readonly string[] = [];

export function meaningOf(name: string, { coordinates, firstOrder = NONE, given }: Scope): Meaning {
  if (isAmong(coordinates, name)) return { kind: "position", index: placeIn(coordinates, name) };
  if (isAmong(firstOrder, name)) return { kind: "first-order", index: placeIn(firstOrder, name) };
  if (isAmong(given, name)) return { kind: "parameter" };
  if (name === "t") return { kind: "time" };
  if (["Pi", "PI", "M_PI"].includes(name)) return { kind: "constant", value: Math.PI };
  const [, prefix, coordinate] = /^([a-z]+)(?:_(.+))?$/.exec(name) ?? [];
  const kind = PREFIXES.get(prefix);
  const index = coordinate === undefined && coordinates.length === 1 ? 0 : placeIn(coordinates, coordinate);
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
  if ([scope.coordinates, scope.firstOrder ?? NONE, scope.given].some((names) => isAmong(names, "E")))
    return false;
  const exponents = exponentsOfE(tree);
  return !exponents.includes(null) && exponents.some((exponent) => varies(exponent as Tree, scope));
}

export function scopeOf({ isOwn }: Source, scope: Scope): Scope {
  if (!isOwn) return scope;
  return scope.coordinates.length > 0
    ? { coordinates: ["x"], given: [] }
    : { coordinates: [], firstOrder: ["x"], given: [] };
}

export interface Reading {
  tree: Tree;
  /** Each name, with what it stands for. */
  uses: readonly (NameUse & Meaning)[];
  warnings: readonly string[];
}

function readAnew(source: Source, scope: Scope): Reading {
  const { coordinates, firstOrder = NONE } = scope;
  const { names, tree, warnings } = parse(
    source,
    (name) => isAmong(coordinates, name) || isAmong(firstOrder, name),
  );
  const meaning = (name: string): Meaning =>
    name === "E" && isEulersNumber(tree, scope)
      ? { kind: "constant", value: Math.E }
      : meaningOf(name, scope);
  return { tree, uses: names.map((use) => Object.assign(meaning(use.name), use)), warnings };
}

/** The checks and each stage of the compiler ask for the same sources. */
const lastReadings = new WeakMap<Source, { lists: unknown; reading: Reading }>();

export function readingOf(source: Source, outer: Scope): Reading {
  const scope = scopeOf(source, outer);
  const lists = [scope.coordinates, scope.firstOrder ?? NONE, scope.given];
  const last = lastReadings.get(source);
  const reading = last && isSameData(last.lists, lists) ? last.reading : readAnew(source, scope);
  lastReadings.set(source, { lists, reading });
  return reading;
}

export function namesIn(source: Source, scope: Scope): Reading["uses"] {
  return readingOf(source, scope).uses;
}
