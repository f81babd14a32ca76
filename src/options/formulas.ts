// Checks the formulas of a job against each other and against `params`, and finds the values of their parameters.

import type { SystemText } from "../formula/system/system-reader.js";
import { formulaError, type Source } from "../formula/text/error.js";
import { type Meaning, namesIn, type Scope, variableNames } from "../formula/text/names.js";
import { type NameUse, parse } from "../formula/text/parse.js";
import { isFunction } from "../formula/text/spellings.js";
import { callsAny } from "../formula/text/tree.js";
import { DEFAULTS } from "../potentials/built-ins.js";
import { type CheckedPotential, checkPotential, type Parameter } from "../potentials/resolve.js";
import {
  checkFormula,
  checkObject,
  checkPerMember,
  type Given,
  mismatch,
  show,
  suggestion,
} from "./check.js";
import type { CheckedCrossing } from "./crossing.js";
import { entriesByCoordinate, entriesOf, type NamedValues } from "./inputs.js";
import { isByCoordinate, type Variables } from "./variables.js";

export interface Formulas {
  text: SystemText;
  /** Absent if it is left out. */
  potential?: CheckedPotential;
  /** The parameters by their owner: "potential" for a built-in's, "crossing" for its level, and "" for `params`. */
  values: Readonly<Record<string, Readonly<Record<string, Parameter>>>>;
  /** Why the system is not H = p²/2m + V(x), if it is not. */
  generality?: string;
  /** A `hamiltonian` says outright that it jumps. One that another function brings along may never be met. */
  spellsJump: boolean;
  /** A force reads a velocity. */
  readsVelocity: boolean;
  warnings: string[];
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
    return `. If it is a coordinate, name it in x0; so far ${names.length > 1 ? "they are" : "it is"} ${names.join(", ")}`;
  if (Object.hasOwn(DEFAULTS, name)) return `. For the built-in, import ${name} and pass ${name}()`;
  return name.length > 1 && name.endsWith(first)
    ? `. For a product write ${name.slice(0, -first.length)}*${first}`
    : "";
}

/** Returns what the formula's names stand for. */
function checkNames(source: Source, scope: Scope, hasOneMass: boolean): (NameUse & Meaning)[] {
  const uses = namesIn(source, scope);
  for (const use of uses) {
    const { name, kind } = use;
    const misplaced = MISPLACED[source.label.split(".")[0]]?.[kind];
    let problem = misplaced && `"${name}" is ${misplaced}; or give it a value in params`;
    if (kind === "parameter" && !scope.given.includes(name))
      problem = `the parameter "${name}" has no value in params${hintForName(name, scope) || suggestion(name, scope.given)}`;
    if (use.kind === "mass" && use.index === undefined && !hasOneMass)
      problem = `each coordinate has its own mass; write ${name}_${scope.coordinates[0]}`;
    if (problem) throw formulaError(problem, source, use.position);
  }
  return uses;
}

function checkForces(force: unknown, variables: Variables): (Source | null)[] {
  const { coordinates } = variables;
  if (force !== undefined && coordinates.length > 1 && !isByCoordinate(force))
    throw new TypeError(
      mismatch(
        "force",
        `an object of formulas by coordinate, such as { ${coordinates[0]}: "-v_${coordinates[0]}" }`,
        force,
      ),
    );
  return entriesByCoordinate("force", force, variables).map(([label, text]) =>
    text === undefined ? null : checkFormula(label, text),
  );
}

function checkHamiltonian(given: Given): Source | undefined {
  if (given.hamiltonian === undefined) return undefined;
  const rival = ["potential", "mass", "v0"].find((name) => given[name] !== undefined);
  if (rival) throw new TypeError(`hamiltonian is the whole of H, and takes p0; got ${rival} too`);
  return checkFormula("hamiltonian", given.hamiltonian);
}

/** A potential m·g·x with the parameter m, and the mass left at 1, falls m times too fast. */
function massWarnings({ mass, hamiltonian }: Given, { given, coordinates }: Scope): string[] {
  const name = given.find((one) => ["m", "M", "mass"].includes(one));
  if (!name || mass !== undefined || hamiltonian !== undefined || coordinates.length === 0) return [];
  return [
    `The parameter "${name}" is not the mass, which is 1 here. If it is meant to be, give mass too; a formula reads that as m`,
  ];
}

export function checkFormulas(
  given: Given,
  variables: Variables,
  masses: readonly NamedValues[],
  crossing?: CheckedCrossing,
): Formulas {
  const { coordinates, firstOrder } = variables;
  const names = variableNames(variables);
  const params = given.params === undefined ? {} : checkObject("params", given.params);
  const scope = {
    coordinates,
    firstOrder,
    given: Object.keys(params).filter((name) => params[name] !== undefined),
  };
  const shared = scope.given.find((name) => names.includes(name));
  if (shared) throw new TypeError(`params has ${show(shared)}, which is a coordinate. Rename one of them`);

  const hamiltonian = checkHamiltonian(given);
  const forces = checkForces(given.force, variables);
  const rates = entriesOf("rates", given.rates, firstOrder).map(([label, text]) => checkFormula(label, text));
  const idle = ["potential", "hamiltonian"].find(
    (name) => coordinates.length === 0 && given[name] !== undefined,
  );
  if (idle)
    throw new TypeError(`${idle} needs a coordinate, but every name of x0 has a rate. Leave one of them out`);
  const isOptional = hamiltonian || given.force !== undefined || rates.length > 0;
  const potential = isOptional && given.potential === undefined ? undefined : checkPotential(given.potential);
  if (potential && potential.kind !== "formula" && coordinates.length > 1)
    throw new TypeError(
      mismatch("potential", "a formula when there are several coordinates", given.potential),
    );

  const source = potential?.kind === "functions" ? undefined : potential?.source;
  const hasOneMass = masses.every(({ name }) => name === "mass");
  const usesOf = (sources: readonly (Source | null | undefined)[]): (NameUse & Meaning)[] =>
    sources.flatMap((one) => (one && !one.isOwn ? checkNames(one, scope, hasOneMass) : []));
  const [ofEnergy, ofForces, ofOthers] = [
    usesOf([source, hamiltonian]),
    usesOf(forces),
    usesOf([...rates, crossing?.when]),
  ];
  const massInRate = hamiltonian && usesOf(rates).find(({ kind }) => kind === "mass");
  if (massInRate)
    throw new TypeError(
      `rates reads "${massInRate.name}", but a hamiltonian has no mass; give it a value in params`,
    );
  const used = new Set([...ofEnergy, ...ofForces, ...ofOthers].map(({ name }) => name));
  const unused = scope.given.find((name) => !used.has(name));
  if (
    unused !== undefined &&
    potential &&
    potential.kind !== "formula" &&
    (used.size === 0 || Object.hasOwn(potential.values, unused))
  )
    throw new TypeError(
      "params is for formulas only; give a built-in its parameters directly, as in pendulum({ k: 2 })",
    );
  if (unused !== undefined) throw new TypeError(`params has ${show(unused)}, which the formula does not use`);

  const hasForce = given.force !== undefined;
  const readsTime = ofEnergy.some(({ kind }) => kind === "time");
  const parameter = (name: string): [string, Parameter] => [
    name,
    { name: `params.${name}`, values: checkPerMember(`params.${name}`, params[name]), factor: 1 },
  ];
  return {
    text: {
      ...scope,
      potential: source,
      hamiltonian,
      forces,
      rates,
      booksWork: hasForce || readsTime || ofEnergy.some(({ kind }) => kind === "first-order"),
      unitMasses: masses.map(({ values }) => values === 1),
    },
    potential,
    values: {
      "": Object.fromEntries(scope.given.map(parameter)),
      potential: potential?.values ?? {},
      crossing: { level: { name: "level", values: crossing?.level ?? 0, factor: 1 } },
    },
    generality:
      (rates.length > 0 && "rates") ||
      (coordinates.length > 1 && "several coordinates") ||
      (hasForce && "a force") ||
      (hamiltonian && "a hamiltonian") ||
      (readsTime && "t in the potential") ||
      undefined,
    warnings: [
      ...massWarnings(given, scope),
      ...[source, hamiltonian, ...forces, ...rates, crossing?.when].flatMap((one) =>
        one ? parse(one, names).warnings : [],
      ),
    ],
    spellsJump: !!hamiltonian && callsAny(parse(hamiltonian, names).tree, ["sign", "heaviside"]),
    readsVelocity: ofForces.some(({ kind }) => kind === "velocity"),
  };
}
