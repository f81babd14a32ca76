// Checks the options that say what the members are and how they are stepped, and chooses the engine.

import { compileMotion, type Motion } from "../formula/motion/compile.js";
import type { RowContent } from "../formula/reader.js";
import type { Source } from "../formula/text/error.js";
import { parse } from "../formula/text/parse.js";
import { spellsJump } from "../formula/vocabulary.js";
import type { CompiledPlugin } from "../formula/wasm/module.js";
import { compileWatcher } from "../formula/watcher.js";
import { CrossingQuantity } from "../kernel/contract.js";
import { checkAgreement } from "../potentials/agreement.js";
import {
  type CheckedPotential,
  type Parameter,
  type ResolvedPotential,
  resolvePotential,
} from "../potentials/resolve.js";
import { checkFlag, checkKeys, checkObject, checkPositive, type Given } from "./check.js";
import { type CheckedCrossing, checkCrossing } from "./crossing.js";
import { inputsOf } from "./fields.js";
import { checkFormulas } from "./formulas.js";
import { checkCoordinates, checkInputs, countMembers, momentaOf } from "./inputs.js";
import { type Layout, layoutFor } from "./layout.js";
import { checkMethod, METHODS } from "./methods.js";
import type { PerMember } from "./per-member.js";
import type { Method } from "./types.js";

const inputKeys = (isOfScheme: boolean): string[] => inputsOf(isOfScheme).map(({ name }) => name);

export const SYSTEM_KEYS: readonly string[] = [
  "potential",
  "force",
  "hamiltonian",
  "params",
  ...inputKeys(false),
  "spatialPeriod",
];
export const SCHEME_KEYS: readonly string[] = [...SYSTEM_KEYS, "method", ...inputKeys(true)];

export interface System {
  /** For the scalar engine and the analyses. */
  potential?: ResolvedPotential;
  /** For the general engine, if it is the one that steps. */
  motion?: Motion;
  /** Those of the engine that steps, in the order of their rows. */
  parameters: readonly Parameter[];
  /** For the scalar engine: `crossing.when`, with its parameters in the rows from `firstRow` on. */
  watcherAt?(firstRow: number): CompiledPlugin & { values: Parameter[] };
  crossing?: CheckedCrossing;
  members: number;
  /** By the names of the layout's inputs: the values of each of its rows. */
  inputs: Readonly<Record<string, readonly PerMember[]>>;
  /** 0 if V is not known to repeat. */
  spatialPeriod: number;
  method: Method;
  layout: Layout;
  /** About a legal call that is probably not what was meant. */
  warnings: readonly string[];
}

export type ScalarSystem = System & { potential: ResolvedPotential };

/** `scalarFor` names a use that needs H = p²/2m + V(x). Any option that is not in `keys` is refused. */
export function checkSystem(options: unknown, keys: readonly string[], scalarFor?: string): System {
  const given: Given = checkObject("options", options);
  checkKeys("option", given, keys);
  const coordinates = checkCoordinates(given.x0);
  const crossing =
    given.crossing === undefined ? undefined : checkCrossing(given.crossing, coordinates ?? ["x"]);
  const rows = checkInputs(given, coordinates);
  const formulas = checkFormulas(given, coordinates, rows.mass, crossing);
  const { text, values, generality } = formulas;
  if (scalarFor && generality)
    throw new TypeError(`${scalarFor} needs one coordinate, no force and no t; got ${generality}`);
  const method = checkMethod(given, formulas);

  const members = countMembers([
    ...Object.values(rows).flat(),
    ...Object.values(values).flatMap(Object.values),
  ]);
  const inputs = Object.fromEntries(
    Object.entries(rows).map(([name, list]) => [name, list.map((row) => row.values)]),
  );
  inputs.p0 ??= inputs.v0.map((velocities, k) => momentaOf(velocities, inputs.mass[k], members));
  const valuesOf = (row: RowContent): Parameter =>
    "mass" in row ? { ...rows.mass[row.mass], factor: 1 } : values[row.owner ?? ""][row.name];

  const scope = { coordinates: text.coordinates, given: text.given };
  // Only the general engine lands on a jump, and so keeps the method's order.
  const landsOnJumps = (): unknown =>
    METHODS[method].general &&
    (!scalarFor || scalarFor === "skipPeriods") &&
    text.potential &&
    spellsJump(parse(text.potential, text.coordinates).tree);
  const motion = generality || !METHODS[method].isScalar || landsOnJumps() ? compileMotion(text) : undefined;
  const potential =
    !motion || scalarFor
      ? resolvePotential(formulas.potential as CheckedPotential, scope, valuesOf)
      : undefined;
  function watcherAt(firstRow: number): CompiledPlugin & { values: Parameter[] } {
    const watcher = compileWatcher(text.when as Source, scope, firstRow);
    return { ...watcher, values: watcher.parameters.map(valuesOf) };
  }
  const { spatialPeriod } = given;
  return {
    potential,
    motion,
    parameters: motion?.parameters.map(valuesOf) ?? (potential as ResolvedPotential).parameters,
    watcherAt: crossing?.quantity === CrossingQuantity.Formula ? watcherAt : undefined,
    crossing,
    members,
    inputs,
    spatialPeriod:
      spatialPeriod === undefined
        ? (potential?.spatialPeriod ?? 0)
        : checkPositive("spatialPeriod", spatialPeriod),
    method,
    warnings: formulas.warnings,
    layout: layoutFor({
      coordinates,
      hasVariableSteps: given.tolerance !== undefined,
      hasOwnClocks: given.tolerance !== undefined || motion !== undefined,
      isGeneral: motion !== undefined,
      estimatesError: checkFlag("estimateError", given.estimateError),
      isDriven: formulas.isDriven,
      switches: motion?.switches.length,
      carriesForce: !motion && potential?.canCarryForce && METHODS[method].leavesSecant,
    }),
  };
}

/** Tries a potential's JavaScript functions. It comes after the other checks, so that a bad call runs no code of the user's. */
export function withFunctionsChecked<Checked extends System>(system: Checked): Checked {
  const { potential, inputs, members, warnings } = system;
  if (potential?.kind !== "functions") return system;
  return { ...system, warnings: [...warnings, ...checkAgreement(potential.functions, inputs, members)] };
}

export function checkScalarSystem(options: unknown, keys: readonly string[], use: string): ScalarSystem {
  return withFunctionsChecked(checkSystem(options, keys, use) as ScalarSystem);
}

export function withWarnings<Result extends object>(result: Result, { warnings }: System): Result {
  return warnings.length > 0 ? Object.assign(result, { warnings: [...warnings] }) : result;
}
