// Every quantity that a member has, listed once. Checking, copying, pausing, merging, snapshots, the queue and the
// command's flags and columns all read this list.
import { Column } from "../kernel/contract.js";

/** What decides which fields a job has. */
export interface Features {
  /** Their names, if `x0` gives any. */
  coordinates?: readonly string[];
  hasVariableSteps?: boolean;
  /** Each member keeps its own time. */
  hasOwnClocks?: boolean;
  isGeneral?: boolean;
  /** A force or the time puts energy in. */
  isDriven?: boolean;
  switches?: number;
  /** The potential carries V′ and V″ from step to step. */
  carriesForce?: boolean;
  estimatesError?: boolean;
}

export interface InputRules {
  /** For the command's help. */
  about: string;
  /** Left out if it is required. */
  fallback?: number;
  /** The column that starts at this value. */
  starts?: Column;
  /** Another name for its column in a file. */
  alias?: string;
  /** It may be given in place of this one, and has no rows of its own. */
  insteadOf?: string;
  isPositive?: boolean;
  /** Only a scheme reads it, so `analyzeOrbits` does not take it. */
  isOfScheme?: boolean;
}

export interface ResultRules {
  /** The command's column. */
  header: string;
  /** float64 unless it is a count or a `Status`. */
  type?: "integer" | "status";
}

export interface Field {
  /** Its option, its name in a result, or its name in a snapshot. */
  name: string;
  column: Column;
  /** It has a value for each coordinate, and the shape of `x0`. */
  perCoordinate?: boolean;
  /** The feature that a job must have; left out if every job has this field. If it is a count, that is the field's rows. */
  needs?: keyof Features;
  input?: InputRules;
  /** It lasts from step to step, and so through a pause. */
  isCarried?: boolean;
  /** One that is not carried is worked out when the energy is measured. */
  result?: ResultRules;
}

const ofState = { perCoordinate: true, isCarried: true };

export const FIELDS: readonly Field[] = [
  {
    name: "x0",
    column: Column.StartX,
    perCoordinate: true,
    input: { about: "the initial position", starts: Column.X, alias: "x" },
  },
  {
    name: "p0",
    column: Column.StartP,
    perCoordinate: true,
    input: { about: "the initial momentum", starts: Column.P, alias: "p" },
  },
  {
    name: "v0",
    column: Column.StartP,
    perCoordinate: true,
    input: { about: "the initial velocity, in place of the momentum", insteadOf: "p0", alias: "v" },
  },
  {
    name: "mass",
    column: Column.Mass,
    perCoordinate: true,
    input: { about: "the mass", fallback: 1, isPositive: true },
  },
  {
    name: "equilibrium",
    column: Column.Equilibrium,
    input: { about: "where the modified scheme takes its frequency", fallback: 0, isOfScheme: true },
  },

  // Rounding the high and low parts into one would change the bits.
  { name: "xHigh", column: Column.X, ...ofState },
  { name: "pHigh", column: Column.P, ...ofState },
  { name: "xLow", column: Column.XLow, ...ofState },
  { name: "pLow", column: Column.PLow, ...ofState },
  { name: "slope", column: Column.Slope, isCarried: true, needs: "carriesForce" },
  { name: "curvature", column: Column.Curvature, isCarried: true, needs: "carriesForce" },
  { name: "retired", column: Column.Retired, isCarried: true },
  { name: "safeStep", column: Column.SafeStep, isCarried: true },
  { name: "elapsed", column: Column.Elapsed, isCarried: true },
  { name: "elapsedLow", column: Column.ElapsedLow, isCarried: true, needs: "hasOwnClocks" },
  { name: "nextStep", column: Column.NextStep, isCarried: true, needs: "hasOwnClocks" },
  { name: "nextSample", column: Column.NextSample, isCarried: true, needs: "hasOwnClocks" },
  { name: "gridSteps", column: Column.GridSteps, isCarried: true, needs: "isGeneral" },
  { name: "workHigh", column: Column.Work, isCarried: true, needs: "isDriven" },
  { name: "workLow", column: Column.WorkLow, isCarried: true, needs: "isDriven" },
  { name: "branches", column: Column.Branches, isCarried: true, needs: "switches" },
  { name: "lastSwitch", column: Column.LastSwitch, isCarried: true, needs: "switches" },
  { name: "crawls", column: Column.Crawls, isCarried: true, needs: "switches" },

  // The state that goes with a sample or a crossing.
  { name: "sampleX", column: Column.SampleX, perCoordinate: true },
  { name: "sampleP", column: Column.SampleP, perCoordinate: true },

  // In the order of the command's columns.
  { name: "x", column: Column.EndX, ...ofState, result: { header: "x" } },
  { name: "p", column: Column.EndP, ...ofState, result: { header: "p" } },
  { name: "energy", column: Column.Energy, result: { header: "energy" } },
  { name: "energyError", column: Column.EnergyError, result: { header: "energy_error" } },
  { name: "error", column: Column.Error, needs: "estimatesError", result: { header: "error" } },
  { name: "work", column: Column.EndWork, isCarried: true, needs: "isDriven", result: { header: "work" } },
  {
    name: "stepCounts",
    column: Column.StepCount,
    isCarried: true,
    needs: "hasVariableSteps",
    result: { header: "step_count", type: "integer" },
  },
  { name: "status", column: Column.Status, isCarried: true, result: { header: "status", type: "status" } },
];

export type Input = Field & { input: InputRules };
export type Result = Field & { result: ResultRules };

export const INPUTS: readonly Input[] = FIELDS.filter((field): field is Input => field.input !== undefined);

export function inputsOf(isOfScheme: boolean): Input[] {
  return INPUTS.filter(({ input }) => isOfScheme === (input.isOfScheme ?? false));
}

/** The lists of events, by the names of their columns. The first says whose event it is. */
export const EVENTS = {
  failures: ["index", "t", "x", "p", "safeStep"],
  crossings: ["member", "t", "x", "p"],
} as const;
