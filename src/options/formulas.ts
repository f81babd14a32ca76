// Checks the formulas of a job against each other and against `params`, and finds the values of their parameters.

import type { SystemText } from "../formula/system/system-reader.js";
import type { Source } from "../formula/text/error.js";
import type { Scope } from "../formula/text/names.js";
import { isAmong } from "../name-lists.js";
import { type CheckedPotential, checkPotential, type Parameter } from "../potentials/resolve.js";
import { objectOf } from "../trees.js";
import { checkFormula, checkObject, checkPerMember, type Given, mismatch, show } from "./check.js";
import type { CheckedCrossing } from "./crossing.js";
import { checkTexts } from "./formula-names.js";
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
  const params = given.params === undefined ? {} : checkObject("params", given.params);
  const scope = {
    coordinates,
    firstOrder,
    given: Object.keys(params).filter((name) => params[name] !== undefined),
  };
  const shared = scope.given.find((name) => isAmong(coordinates, name) || isAmong(firstOrder, name));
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
  const { texts, unused, usesNames, readsTime, readsFirstOrder, readsVelocity, spellsJump, warnings } =
    checkTexts(
      { coordinates, firstOrder, given: scope.given, potential: source, hamiltonian, forces, rates },
      crossing?.when,
      hasOneMass,
    );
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
  const parameter = (name: string): Parameter => ({
    name: `params.${name}`,
    values: checkPerMember(`params.${name}`, params[name]),
    factor: 1,
  });
  return {
    text: {
      ...texts,
      booksWork: hasForce || readsTime || readsFirstOrder,
      unitMasses: masses.map(({ values }) => values === 1),
    },
    potential:
      potential?.kind === "formula" ? { ...potential, source: texts.potential as Source } : potential,
    values: {
      "": objectOf(scope.given, parameter),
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
    warnings: [...massWarnings(given, scope), ...warnings],
    spellsJump,
    readsVelocity,
  };
}
