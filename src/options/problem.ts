// Checks the options that say what the members are and how they are stepped, and chooses the engine.

import type { Calculate, Calculation } from "../formula/calculations/calculation.js";
import { type CompiledSystem, compileObservers, compileReadouts, compileSystem } from "../formula/compile.js";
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
import { objectOf } from "../trees.js";
import { checkFlag, checkKeys, checkObject, checkPositive } from "./check.js";
import { type CheckedCrossing, checkCrossing } from "./crossing.js";
import { checkDefinitions } from "./definitions.js";
import { inputsOf } from "./fields.js";
import { checkFormulas, type Formulas } from "./formulas.js";
import { checkInputs, checkParams, countMembers, type NamedValues, type Rows } from "./inputs.js";
import { type Layout, layoutFor } from "./layout.js";
import { checkMethod, METHODS } from "./methods.js";
import type { PerMember } from "./per-member.js";
import { withRangesWrittenOut } from "./ranges.js";
import { checkStart } from "./schedule.js";
import { workOutStarts } from "./starts.js";
import { checkTables } from "./tables.js";
import type { Method } from "./types.js";
import { checkVariables } from "./variables.js";

const inputKeys = (isOfScheme: boolean): string[] => inputsOf(isOfScheme).map(({ name }) => name);

export const SYSTEM_KEYS: readonly string[] = [
  "potential",
  "force",
  "hamiltonian",
  "lagrangian",
  "rates",
  "params",
  "define",
  "tables",
  ...inputKeys(false),
  "spatialPeriod",
];
export const SCHEME_KEYS: readonly string[] = [...SYSTEM_KEYS, "method", ...inputKeys(true)];

/** What is read from each state that the caller gets. */
export interface Readouts {
  calculation: Calculation;
  /** The names of its outputs: first the coordinates whose velocities they are, and then those of `outputs`. */
  velocities: readonly string[];
  outputs: readonly string[];
  valuesOf(row: RowContent): Parameter;
  calculate: Calculate;
}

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
  /** The numbers of all the tables, if there are any. */
  tables?: Float64Array;
  readouts?: Readouts;
  /** No key is a range, and no input had to be worked out. */
  isWrittenPlainly: boolean;
  /** About a legal call that is probably not what was meant. */
  warnings: readonly string[];
}

export type ScalarProblem = Problem & { potential: ResolvedPotential };

export interface Use {
  /** Works out the formulas that need no stepping. */
  calculate: Calculate;
  /** Names a use that needs H = p²/2m + V(x). */
  scalarFor?: string;
  /** The scalar engine is to step it if it can, though the general one would land on its jumps. */
  staysScalar?: boolean;
}

function compileChecked({ text, spellsJump }: Formulas): CompiledSystem {
  const system = compileSystem(text);
  const { hasWallsInSpace, isSeparable } = system.outline;
  // The impulse at a wall is known only for H = Σp²/2m + V.
  if (spellsJump && hasWallsInSpace && !isSeparable)
    throw new TypeError(
      `${(text.lagrangian ?? text.hamiltonian)?.label} may jump only in t; give potential and mass instead, or smooth the jump with tanh`,
    );
  return system;
}

/** Any option that is not in `keys` is refused. */
export function checkProblem(options: unknown, keys: readonly string[], use: Use): Problem {
  const { scalarFor, staysScalar, calculate } = use;
  const typed = checkObject("options", options);
  checkKeys("option", typed, keys);
  const definitions = checkDefinitions(typed.define);
  const given = withRangesWrittenOut(typed, definitions);
  const tables = checkTables(given.tables);
  const variables = checkVariables(given);
  const crossing = given.crossing === undefined ? undefined : checkCrossing(given.crossing, variables);
  const params = checkParams(given.params);
  const rows: Rows = { ...checkInputs(given, variables), params: [...params.values()] };
  const scope = {
    coordinates: variables.coordinates,
    firstOrder: variables.firstOrder,
    given: [...params.keys()],
    definitions,
    tables: tables?.forms,
  };
  const formulas = checkFormulas(given, variables, scope, rows, { crossing: [crossing?.when] });
  const { text, generality } = formulas;
  if (scalarFor && generality)
    throw new TypeError(`${scalarFor} needs one coordinate, no force and no t; got ${generality}`);
  const method = checkMethod(given, formulas);

  const ofPotential = formulas.potential?.values ?? {};
  const members = countMembers([...Object.values(rows).flat(), ...Object.values(ofPotential)]);
  const setting = { members, t0: checkStart(given), tables: tables?.numbers, calculate };
  const p0 = workOutStarts(rows, formulas, setting);
  const inputs = {
    ...objectOf(["x0", "mass", "equilibrium"], (name) => rows[name].map(({ values }) => values)),
    p0,
  };
  function valuesOf(row: RowContent): Parameter {
    if ("mass" in row) return { ...rows.mass[row.mass], factor: 1 };
    if (row.owner === "crossing") return { name: row.name, values: crossing?.level ?? 0, factor: 1 };
    return row.owner ? ofPotential[row.name] : { ...(params.get(row.name) as NamedValues), factor: 1 };
  }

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
    tables: setting.tables,
    isWrittenPlainly: given === typed && !formulas.needsStarts,
    readouts: text.lagrangian && {
      calculation: compileReadouts(text, []),
      velocities: text.coordinates,
      outputs: [],
      valuesOf,
      calculate,
    },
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

export function checkScalarProblem(
  options: unknown,
  keys: readonly string[],
  scalarFor: string,
  calculate: Calculate,
): ScalarProblem {
  return withFunctionsChecked(
    checkProblem(options, keys, { scalarFor, staysScalar: true, calculate }) as ScalarProblem,
  );
}

export function withWarnings<Result extends object>(result: Result, { warnings }: Problem): Result {
  return warnings.length > 0 ? Object.assign(result, { warnings: [...warnings] }) : result;
}
