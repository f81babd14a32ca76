// Every quantity that a member has, listed once. Checking, copying, pausing, merging, snapshots, the queue and the
// command's flags and columns all read this list.
import type { Label } from "../formula/system/outline.js";
import { Column } from "../kernel/contract.js";

/** What decides which fields a job has. */
export interface Features {
  /** The keys of `x0`, if it has any. */
  names?: readonly string[];
  /** The System's variables, by row. */
  labels: readonly Label[];
  hasEnergy?: boolean;
  hasVariableSteps?: boolean;
  /** Each member keeps its own time. */
  hasOwnClocks?: boolean;
  isGeneral?: boolean;
  switches?: number;
  /** The places among them of those that are breaks, if any are. */
  breaks?: readonly number[];
  /** The potential carries V′ and V″ from step to step. */
  carriesForce?: boolean;
  estimatesError?: boolean;
}

export interface InputRules {
  /** For the command's help. */
  about: string;
  /** Left out if it is required. */
  fallback?: number;
  /** The state starts at this value. */
  isStart?: boolean;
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
  /** It has a value for each of the System's variables that show in this field of the result. */
  shape?: string;
  /** The feature that a job must have; left out if every job has this field. */
  needs?: keyof Features;
  input?: InputRules;
  /** It lasts from step to step, and so through a pause. */
  isCarried?: boolean;
  /** One that is not carried is worked out when the energy is measured. */
  result?: ResultRules;
}

export type Input = Field & { input: InputRules };
export type Result = Field & { result: ResultRules };

/** The branches of the switches that are breaks. Snapshots keep them apart from the others, since version 2 has none. */
export const BREAKS = "breaks";

/** Each of these has a row for every variable, and a field takes the rows of its shape. */
export const VECTOR_COLUMNS: readonly Column[] = [
  Column.X,
  Column.XLow,
  Column.EndX,
  Column.StartX,
  Column.SampleX,
];

export const INPUTS: readonly Input[] = [
  {
    name: "x0",
    column: Column.StartX,
    shape: "x",
    input: { about: "the initial position", isStart: true, alias: "x" },
  },
  {
    name: "p0",
    column: Column.StartX,
    shape: "p",
    input: { about: "the initial momentum", isStart: true, alias: "p" },
  },
  {
    name: "v0",
    column: Column.StartX,
    shape: "p",
    input: { about: "the initial velocity, in place of the momentum", insteadOf: "p0", alias: "v" },
  },
  {
    name: "mass",
    column: Column.Mass,
    shape: "p",
    input: { about: "the mass", fallback: 1, isPositive: true },
  },
  {
    name: "equilibrium",
    column: Column.Equilibrium,
    input: { about: "where the modified scheme takes its frequency", fallback: 0, isOfScheme: true },
  },
];

// Rounding the high and low parts into one would change the bits.
const highPart = (shape: string): Field => ({
  name: `${shape}High`,
  column: Column.X,
  shape,
  isCarried: true,
});
const lowPart = (shape: string): Field => ({
  name: `${shape}Low`,
  column: Column.XLow,
  shape,
  isCarried: true,
});
const shown = (shape: string): Field => ({
  name: shape,
  column: Column.EndX,
  shape,
  isCarried: true,
  result: { header: shape },
});

/** A snapshot knows it by the name of its column. */
function carried(column: Column, needs?: keyof Features): Field {
  return {
    name: Column[column].replace(/./, (first) => first.toLowerCase()),
    column,
    isCarried: true,
    needs,
  };
}

/** Snapshots keep the order of those that are carried, and the command's columns that of the results. */
export function fieldsWith(integrals: readonly string[]): Field[] {
  const ofGeneralEngine = Array.from(
    { length: Column.StartX - Column.GridSteps },
    (_, k) => Column.GridSteps + k,
  );
  return [
    ...INPUTS,
    ...["x", "p"].map(highPart),
    ...["x", "p"].map(lowPart),
    ...[Column.Slope, Column.Curvature].map((column) => carried(column, "carriesForce")),
    ...[Column.Retired, Column.SafeStep, Column.Elapsed].map((column) => carried(column)),
    ...[Column.ElapsedLow, Column.NextStep, Column.NextSample].map((column) =>
      carried(column, "hasOwnClocks"),
    ),
    ...ofGeneralEngine.map((column) => carried(column, "isGeneral")),
    ...integrals.flatMap((shape) => [highPart(shape), lowPart(shape)]),
    ...[Column.Branches, Column.LastSwitch, Column.Crawls].map((column) => carried(column, "switches")),
    { ...carried(Column.Branches, "breaks"), name: BREAKS },

    // The state that goes with a sample or a crossing.
    { name: "sampleX", column: Column.SampleX, shape: "x" },
    { name: "sampleP", column: Column.SampleX, shape: "p" },

    ...["x", "p"].map(shown),
    { name: "energy", column: Column.Energy, needs: "hasEnergy", result: { header: "energy" } },
    {
      name: "energyError",
      column: Column.EnergyError,
      needs: "hasEnergy",
      result: { header: "energy_error" },
    },
    { name: "error", column: Column.Error, needs: "estimatesError", result: { header: "error" } },
    ...integrals.map(shown),
    {
      ...carried(Column.StepCount, "hasVariableSteps"),
      name: "stepCounts",
      result: { header: "step_count", type: "integer" },
    },
    { ...carried(Column.Status), result: { header: "status", type: "status" } },
  ];
}

export function inputsOf(isOfScheme: boolean): Input[] {
  return INPUTS.filter(({ input }) => isOfScheme === (input.isOfScheme ?? false));
}

/** The lists of events, by the names of their columns. The first says whose event it is. */
export const EVENTS = {
  failures: ["index", "t", "x", "p", "safeStep"],
  crossings: ["member", "t", "x", "p"],
} as const;
