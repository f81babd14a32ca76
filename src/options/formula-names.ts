// Checks the names in a job's formulas. The outcome depends on no value, so it is kept for the next call.

import { cached } from "../cache.js";
import { formulaError, type Source } from "../formula/text/error.js";
import { MAX_PARTS, type NameUse, parseIn, type Reading, tooManyParts } from "../formula/text/expand.js";
import { type Meaning, type Scope, variableNames } from "../formula/text/names.js";
import { readingsOf } from "../formula/text/reading.js";
import { isFunction } from "../formula/text/spellings.js";
import { isAmong, listed } from "../name-lists.js";
import { DEFAULTS } from "../potentials/built-ins.js";
import { suggestion } from "./check.js";

export interface Texts extends Scope {
  firstOrder: readonly string[];
  potential?: Source;
  hamiltonian?: Source;
  lagrangian?: Source;
  forces: readonly (Source | null)[];
  rates: readonly Source[];
}

/** The formulas that do not decide the motion's equations, by their option. */
export type OtherTexts = Readonly<Record<string, readonly (Source | null | undefined)[]>>;

export interface CheckedTexts {
  /** As they first came. The compiler knows them by their identity, and so reads none of them again. */
  texts: Texts;
  others: OtherTexts;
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

const NO_STATE = {
  position: "a coordinate, which only p0 and v0 can start from",
  "first-order": "a variable, which only p0 and v0 can start from",
  velocity: "the velocity, which has no value yet",
  momentum: "the momentum, which has no value yet",
};
const NO_MASS = { ...NO_STATE, mass: "the mass, which has no value yet" };

/** By option: the names that it cannot use, and what to do. */
const MISPLACED: Record<string, Partial<Record<Meaning["kind"], string>>> = {
  potential: {
    velocity: "the velocity, which a potential cannot use. Put such terms in force, or give a lagrangian",
    momentum: "the momentum, which a potential cannot use. Give H as hamiltonian",
  },
  force: { momentum: "the momentum, which a force cannot use. Write it with the velocity" },
  hamiltonian: { velocity: "the velocity, which a hamiltonian cannot use. Write it with the momentum" },
  lagrangian: { momentum: "the momentum, which a lagrangian cannot use. Write it with the velocity" },
  params: { ...NO_MASS, time: "the time, and a parameter is constant. Give it in define" },
  mass: { ...NO_MASS, time: "the time, and a mass is constant. Give a lagrangian" },
  x0: NO_STATE,
  p0: { velocity: "the velocity, which p0 cannot use. Write it with the momentum" },
  v0: { momentum: "the momentum, which v0 cannot use. Write it with the velocity" },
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

function problemWith(use: NameUse, option: string, texts: Texts, hasOneMass: boolean): string | undefined {
  const { name, kind } = use;
  const whole = texts.lagrangian ?? texts.hamiltonian;
  const misplaced =
    kind === "mass" && whole ? `the mass, which a ${whole.label} has none of` : MISPLACED[option]?.[kind];
  const isVariable = kind === "position" || kind === "first-order";
  if (misplaced) return `"${name}" is ${misplaced}${isVariable ? "" : "; or give it a value in params"}`;
  if (use.kind === "mass" && use.index === undefined && !hasOneMass)
    return `each coordinate has its own mass; write ${name}_${texts.coordinates[0]}`;
  if (kind !== "parameter" || isAmong(texts.given, name)) return undefined;
  if (use.isIndexed) return `this is "${name}", which is no name of x0, params or define`;
  return `the parameter "${name}" has no value in params${hintForName(name, texts) || suggestion(name, [...texts.given, ...(texts.definitions?.names ?? [])])}`;
}

function checkAnew(texts: Texts, others: OtherTexts, hasOneMass: boolean): CheckedTexts {
  const { potential, hamiltonian, lagrangian, forces, rates, definitions, tables = [] } = texts;
  const all = new Set<Reading>();
  let parts = 0;
  /** Returns the kinds of name that an option's formulas read, and the functions that they call. */
  function check(option: string, sources: OtherTexts[string]): Set<string> {
    const read = new Set<string>();
    for (const [source, reading] of readingsOf(
      sources.flatMap((one) => (one && !one.isOwn ? one : [])),
      texts,
    )) {
      parts += all.has(reading) ? 0 : reading.parts;
      if (parts > MAX_PARTS) throw tooManyParts(source, 0);
      all.add(reading);
      for (const use of reading.uses.values()) {
        const problem = problemWith(use, option, texts, hasOneMass);
        if (problem) throw formulaError(problem, use.source, use.position);
        read.add(use.kind);
      }
      for (const name of reading.functions) read.add(`${name}()`);
    }
    return read;
  }
  const ofEnergy = check((lagrangian ?? hamiltonian)?.label ?? "potential", [
    potential,
    hamiltonian,
    lagrangian,
  ]);
  const ofForces = check("force", forces);
  for (const [option, sources] of Object.entries({ rates, ...others })) check(option, sources);
  // One that is not used must still be a formula.
  for (const { source } of definitions?.entries ?? []) parseIn(source, texts);

  const used = new Set([...all].flatMap(({ uses }) => [...uses.keys()]));
  const idle = tables.filter(({ name }) => ![...all].some(({ functions }) => functions.has(name)));
  return {
    texts,
    others,
    unused: texts.given.find((name) => !used.has(name)),
    usesNames: used.size > 0,
    readsTime: ofEnergy.has("time"),
    readsFirstOrder: ofEnergy.has("first-order"),
    readsVelocity: ofForces.has("velocity"),
    spellsJump: ofEnergy.has("sign()") || ofEnergy.has("heaviside()"),
    warnings: [
      ...new Set([...all].flatMap(({ warnings }) => [...warnings])),
      ...idle.map(({ name }) => `No formula uses the table "${name}". Call it, as in ${name}(t)`),
    ],
  };
}

export const checkTexts: typeof checkAnew = cached(checkAnew);
