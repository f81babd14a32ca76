// Checks the formulas of a job against each other, and against its parameters, definitions and tables.

import { START_OPTIONS, type StartsText } from "../formula/calculations/starts.js";
import type { SystemText } from "../formula/system/system-reader.js";
import type { Source } from "../formula/text/error.js";
import { definitionOf, type Scope } from "../formula/text/names.js";
import { isAmong } from "../name-lists.js";
import { type CheckedPotential, checkPotential } from "../potentials/resolve.js";
import { objectOf } from "../trees.js";
import { checkFormula, type Given, mismatch, show } from "./check.js";
import { checkTexts, type OtherTexts, type Texts } from "./formula-names.js";
import { entriesByCoordinate, entriesOf, type Rows } from "./inputs.js";
import { isByCoordinate, type Variables } from "./variables.js";

export interface Formulas {
  text: SystemText;
  starts: StartsText;
  /** Some input must be worked out by a formula. */
  needsStarts: boolean;
  watched: OtherTexts;
  /** Absent if it is left out. */
  potential?: CheckedPotential;
  /** Why the system is not H = p²/2m + V(x), if it is not. */
  generality?: string;
  /** A `hamiltonian` or `lagrangian` says outright that it jumps. One that another function brings along may never be met. */
  spellsJump: boolean;
  /** A force reads a velocity. */
  readsVelocity: boolean;
  warnings: string[];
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

/** A hamiltonian or a lagrangian. */
function checkWhole(given: Given, option: string, rivals: readonly string[]): Source | undefined {
  if (given[option] === undefined) return undefined;
  const rival = rivals.find((name) => given[name] !== undefined);
  if (rival) throw new TypeError(`${option} is the whole of ${option[0].toUpperCase()}; got ${rival} too`);
  return checkFormula(option, given[option]);
}

/** A potential m·g·x with the parameter m, and the mass left at 1, falls m times too fast. */
function massWarnings(
  { mass, hamiltonian, lagrangian }: Given,
  { given, coordinates, definitions }: Scope,
): string[] {
  const name = ["m", "M", "mass"].find((one) => isAmong(given, one) || definitionOf(one, { definitions }));
  if (!name || (mass ?? hamiltonian ?? lagrangian) !== undefined || coordinates.length === 0) return [];
  return [
    `The parameter "${name}" is not the mass, which is 1 here. If it is meant to be, give mass too; a formula reads that as m`,
  ];
}

/** A name has one meaning in a call. */
function checkDistinct({ coordinates, firstOrder = [], given, definitions, tables = [] }: Scope): void {
  const lists = [
    ["a coordinate", [...coordinates, ...firstOrder]],
    ["params", given],
    ["define", definitions?.names ?? []],
    ["tables", tables.map(({ name }) => name)],
  ] as const;
  for (const [k, [option, names]] of lists.entries())
    for (const [other, taken] of lists.slice(0, k)) {
      const shared = names.find((name) => isAmong(taken, name));
      if (shared)
        throw new TypeError(
          `${option} has ${show(shared)}, which is ${other.includes(" ") ? other : `in ${other} too`}. Rename one of them`,
        );
    }
}

function checkEnergy(
  given: Given,
  { coordinates, firstOrder }: Variables,
): Pick<Texts, "hamiltonian" | "lagrangian"> & Pick<Formulas, "potential"> {
  const lagrangian = checkWhole(given, "lagrangian", ["potential", "mass", "hamiltonian"]);
  const hamiltonian = checkWhole(given, "hamiltonian", ["potential", "mass"]);
  const idle = ["potential", "hamiltonian", "lagrangian"].find(
    (name) => coordinates.length === 0 && given[name] !== undefined,
  );
  if (idle)
    throw new TypeError(`${idle} needs a coordinate, but every name of x0 has a rate. Leave one of them out`);
  const isOptional = hamiltonian || lagrangian || given.force !== undefined || firstOrder.length > 0;
  const potential = isOptional && given.potential === undefined ? undefined : checkPotential(given.potential);
  if (potential && potential.kind !== "formula" && coordinates.length > 1)
    throw new TypeError(
      mismatch("potential", "a formula when there are several coordinates", given.potential),
    );
  return { potential, hamiltonian, lagrangian };
}

/** `rows` has the inputs and the parameters. `watched` are the formulas that only look at the motion, by their option. */
export function checkFormulas(
  given: Given,
  variables: Variables,
  scope: Scope,
  rows: Rows,
  watched: OtherTexts,
): Formulas {
  const { coordinates, firstOrder, names = ["x"] } = variables;
  checkDistinct(scope);
  const forces = checkForces(given.force, variables);
  const rates = entriesOf("rates", given.rates, firstOrder).map(([label, text]) => checkFormula(label, text));
  const { potential, hamiltonian, lagrangian } = checkEnergy(given, variables);
  const source = potential?.kind === "functions" ? undefined : potential?.source;
  const options = START_OPTIONS.filter((option) => rows[option]);
  const needsStarts =
    !!(lagrangian || (hamiltonian && rows.v0)) ||
    options.some((option) => rows[option].some(({ formula }) => formula));
  const formulasOf = (option: string): (Source | null)[] =>
    needsStarts ? rows[option].map(({ formula }) => formula ?? null) : [];
  const checked = checkTexts(
    { ...scope, firstOrder, potential: source, hamiltonian, lagrangian, forces, rates },
    { ...watched, ...objectOf(options, formulasOf) },
    rows.mass.every(({ name }) => name === "mass"),
  );
  const {
    texts,
    others,
    unused,
    usesNames,
    readsTime,
    readsFirstOrder,
    readsVelocity,
    spellsJump,
    warnings,
  } = checked;
  if (
    unused !== undefined &&
    potential &&
    potential.kind !== "formula" &&
    (!usesNames || Object.hasOwn(potential.values, unused))
  )
    throw new TypeError(
      "params is for formulas only; give a built-in its parameters directly, as in pendulum({ k: 2 })",
    );
  if (unused !== undefined) throw new TypeError(`params has ${show(unused)}, which the formula does not use`);

  const hasForce = given.force !== undefined;
  return {
    text: {
      ...texts,
      booksWork: hasForce || readsTime || readsFirstOrder,
      unitMasses: rows.mass.map(({ values }) => values === 1),
    },
    starts: { ...texts, names, formulas: objectOf(options, (option) => others[option] as (Source | null)[]) },
    needsStarts,
    watched: others,
    potential:
      potential?.kind === "formula" ? { ...potential, source: texts.potential as Source } : potential,
    generality:
      (rates.length > 0 && "rates") ||
      (coordinates.length > 1 && "several coordinates") ||
      (hasForce && "a force") ||
      (hamiltonian && "a hamiltonian") ||
      (lagrangian && "a lagrangian") ||
      (readsTime && "t in the potential") ||
      undefined,
    warnings: [...massWarnings(given, scope), ...warnings],
    spellsJump: spellsJump && !potential,
    readsVelocity,
  };
}
