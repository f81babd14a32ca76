// Checks the names in a job's formulas. The outcome depends on no value, so it is kept for the next call.

import { cached } from "../cache.js";
import { formulaError, type Source } from "../formula/text/error.js";
import {
  type Meaning,
  namesIn,
  type Reading,
  readingOf,
  type Scope,
  variableNames,
} from "../formula/text/names.js";
import { isFunction } from "../formula/text/spellings.js";
import { callsAny } from "../formula/text/tree.js";
import { isAmong, listed } from "../name-lists.js";
import { DEFAULTS } from "../potentials/built-ins.js";
import { suggestion } from "./check.js";

export interface Texts extends Required<Scope> {
  potential?: Source;
  hamiltonian?: Source;
  forces: readonly (Source | null)[];
  rates: readonly Source[];
}

export interface CheckedTexts {
  /** As they first came. The compiler knows them by their identity, and so reads none of them again. */
  texts: Texts;
  /** The first of `params` that no formula uses. */
  unused?: string;
  usesNames: boolean;
  /** What H reads besides the coordinates and momenta. */
  readsTime: boolean;
  readsFirstOrder: boolean;
  /** A force does. */
  readsVelocity: boolean;
  spellsJump: boolean;
  warnings: readonly string[];
}

/** By option: the names that it cannot use, and what to do. */
const MISPLACED: Record<string, Partial<Record<Meaning["kind"], string>>> = {
  potential: {
    velocity: "the velocity, which a potential cannot use. Put such terms in force",
    momentum: "the momentum, which a potential cannot use. Give H as hamiltonian",
  },
  force: { momentum: "the momentum, which a force cannot use. Write it with the velocity" },
  hamiltonian: {
    velocity: "the velocity, which a hamiltonian cannot use. Write it with the momentum",
    mass: "the mass, which a hamiltonian has none of",
  },
};

/** For a name that has no value: a guess at what was meant, to end the message with, or "". */
export function hintForName(name: string, scope: Omit<Scope, "given">): string {
  const { coordinates, firstOrder } = scope;
  const names = variableNames(scope);
  const [first] = names;
  const owner = /^[pv]$/.test(name) && coordinates.length === 0 ? first : /^[pv]_(.+)/.exec(name)?.[1];
  if (owner && firstOrder?.includes(owner))
    return `. "${owner}" has a rate, and so no velocity or momentum. Write that rate out`;
  if (/^e$/i.test(name)) return `. For Euler's number write exp(1), or exp(u) for ${name}^u`;
  if (isFunction(name)) return `. For the function write ${name}(…)`;
  if (
    coordinates.length > 1 &&
    /^[pv]/.test(name) &&
    (name.length === 1 || coordinates.includes(name.slice(1)))
  )
    return `. For a ${name[0] === "p" ? "momentum" : "velocity"} write ${name[0]}_${name.slice(1) || first}`;
  if (["x", "X", "y", "q", "r", "theta", "θ", "phi"].includes(name))
    return `. If it is a coordinate, name it in x0; so far ${names.length > 1 ? "they are" : "it is"} ${listed(names)}`;
  if (Object.hasOwn(DEFAULTS, name)) return `. For the built-in, import ${name} and pass ${name}()`;
  return name.length > 1 && name.endsWith(first)
    ? `. For a product write ${name.slice(0, -first.length)}*${first}`
    : "";
}

/** Returns what the formula's names stand for. */
function checkNames(source: Source, scope: Scope, hasOneMass: boolean): Reading["uses"] {
  const uses = namesIn(source, scope);
  for (const use of uses) {
    const { name, kind } = use;
    const misplaced = MISPLACED[source.label.split(".")[0]]?.[kind];
    let problem = misplaced && `"${name}" is ${misplaced}; or give it a value in params`;
    if (kind === "parameter" && !isAmong(scope.given, name))
      problem = `the parameter "${name}" has no value in params${hintForName(name, scope) || suggestion(name, scope.given)}`;
    if (use.kind === "mass" && use.index === undefined && !hasOneMass)
      problem = `each coordinate has its own mass; write ${name}_${scope.coordinates[0]}`;
    if (problem) throw formulaError(problem, source, use.position);
  }
  return uses;
}

function checkAnew(texts: Texts, when: Source | undefined, hasOneMass: boolean): CheckedTexts {
  const { potential, hamiltonian, forces, rates } = texts;
  const usesOf = (sources: readonly (Source | null | undefined)[]): Reading["uses"] =>
    sources.flatMap((one) => (one && !one.isOwn ? checkNames(one, texts, hasOneMass) : []));
  const [ofEnergy, ofForces, ofRates, ofCrossing] = [[potential, hamiltonian], forces, rates, [when]].map(
    usesOf,
  );
  const massInRate = hamiltonian && ofRates.find(({ kind }) => kind === "mass");
  if (massInRate)
    throw new TypeError(
      `rates reads "${massInRate.name}", but a hamiltonian has no mass; give it a value in params`,
    );
  const used = new Set([...ofEnergy, ...ofForces, ...ofRates, ...ofCrossing].map(({ name }) => name));
  return {
    texts,
    unused: texts.given.find((name) => !used.has(name)),
    usesNames: used.size > 0,
    readsTime: ofEnergy.some(({ kind }) => kind === "time"),
    readsFirstOrder: ofEnergy.some(({ kind }) => kind === "first-order"),
    readsVelocity: ofForces.some(({ kind }) => kind === "velocity"),
    spellsJump: !!hamiltonian && callsAny(readingOf(hamiltonian, texts).tree, ["sign", "heaviside"]),
    warnings: [potential, hamiltonian, ...forces, ...rates, when].flatMap((one) =>
      one && !one.isOwn ? readingOf(one, texts).warnings : [],
    ),
  };
}

export const checkTexts: typeof checkAnew = cached(checkAnew);
