// Checks the options that say what the members are and how they are stepped, and chooses the engine.

import { type CompiledSystem, compileObservers, compileSystem } from "../formula/compile.js";
import type { ObserverPlugin } from "../formula/plugins/observers.js";
import type { RowContent } from "../formula/system/formula-reader.js";
import type { Label } from "../formula/system/outline.js";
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
import { checkFormulas, type Formulas } from "./formulas.js";
import { checkInputs, countMembers, momentaOf } from "./inputs.js";
import { type Layout, layoutFor } from "./layout.js";
import { checkMethod, METHODS } from "./methods.js";
import type { PerMember } from "./per-member.js";
import type { Method } from "./types.js";
import { checkVariables } from "./variables.js";

const inputKeys = (isOfScheme: boolean): string[] => inputsOf(isOfScheme).map(({ name }) => name);

export const SYSTEM_KEYS: readonly string[] = [
  "potential",
  "force",
  "hamiltonian",
  "rates",
  "params",
  ...inputKeys(false),
  "spatialPeriod",
];
export const SCHEME_KEYS: readonly string[] = [...SYSTEM_KEYS, "method", ...inputKeys(true)];

export type Observers = ObserverPlugin & { values: Parameter[] };

/** A system, its members and its method. */
export interface Problem {
  /** For the scalar engine and the analyses. */
  potential?: ResolvedPotential;
  /** For the general engine, if it is the one that steps. */
  system?: CompiledSystem;
  /** Those of the engine that steps, in the order of their rows. */
  parameters: readonly Parameter[];
  /** The function of `crossing`, with its parameters in the rows from `firstRow` on. */
  observersAt?(firstRow: number): Observers;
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

export type ScalarProblem = Problem & { potential: ResolvedPotential };

export interface Use {
  /** Names a use that needs H = p²/2m + V(x). */
  scalarFor?: string;
  /** The scalar engine is to step it if it can, though the general one would land on its jumps. */
  staysScalar?: boolean;
}

function compileChecked({ text, spellsJump }: Formulas): CompiledSystem {
  const system = compileSystem(text);
  // The impulse at a wall is known only for H = Σp²/2m + V.
  if (spellsJump && system.outline.hasWallsInSpace)
    throw new TypeError(
      "hamiltonian may jump only in t; give potential and mass instead, or smooth the jump with tanh",
    );
  return system;
}

/** Any option that is not in `keys` is refused. */
export function checkProblem(
  options: unknown,
  keys: readonly string[],
  { scalarFor, staysScalar }: Use = {},
): Problem {
  const given: Given = checkObject("options", options);
  checkKeys("option", given, keys);
  const variables = checkVariables(given);
  const crossing = given.crossing === undefined ? undefined : checkCrossing(given.crossing, variables);
  const rows = checkInputs(given, variables);
  const formulas = checkFormulas(given, variables, rows.mass, crossing);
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
  const { isScalar, general, leavesSecant } = METHODS[method];
  const potential =
    scalarFor || (isScalar && !generality)
      ? resolvePotential(formulas.potential as CheckedPotential, scope, valuesOf)
      : undefined;
  const landsOnJumps =
    general && !staysScalar && potential?.kind === "formula" && potential.formula.needsLandings;
  const system = generality || !isScalar || landsOnJumps ? compileChecked(formulas) : undefined;
  const outline = system?.outline;
  const scalarLabels = (): Label[] => ["x", "p"].map((field) => ({ field, name: text.coordinates[0] }));
  function observersAt(firstRow: number): Observers {
    const plugin = compileObservers(
      { ...text, when: crossing?.when },
      { firstRow, firstBranchRow: outline?.parameters.length },
    );
    return { ...plugin, values: plugin.parameters.map(valuesOf) };
  }
  const { spatialPeriod } = given;
  return {
    potential,
    system,
    parameters: outline?.parameters.map(valuesOf) ?? (potential as ResolvedPotential).parameters,
    observersAt: crossing && observersAt,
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
      names: variables.names,
      labels: outline?.labels ?? scalarLabels(),
      hasEnergy: outline?.hasEnergy ?? true,
      hasVariableSteps: given.tolerance !== undefined,
      hasOwnClocks: given.tolerance !== undefined || system !== undefined,
      isGeneral: system !== undefined,
      estimatesError: checkFlag("estimateError", given.estimateError),
      switches: outline?.switches,
      breaks: outline?.breaks.length ? outline.breaks : undefined,
      carriesForce: !system && potential?.canCarryForce && leavesSecant,
    }),
  };
}

/** Tries a potential's JavaScript functions. It comes after the other checks, so that a bad call runs no code of the user's. */
export function withFunctionsChecked<Checked extends Problem>(problem: Checked): Checked {
  const { potential, inputs, members, warnings } = problem;
  if (potential?.kind !== "functions") return problem;
  return { ...problem, warnings: [...warnings, ...checkAgreement(potential.functions, inputs, members)] };
}

export function checkScalarProblem(options: unknown, keys: readonly string[], use: string): ScalarProblem {
  return withFunctionsChecked(
    checkProblem(options, keys, { scalarFor: use, staysScalar: true }) as ScalarProblem,
  );
}

export function withWarnings<Result extends object>(result: Result, { warnings }: Problem): Result {
  return warnings.length > 0 ? Object.assign(result, { warnings: [...warnings] }) : result;
}
