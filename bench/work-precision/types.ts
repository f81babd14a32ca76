// What the problems, the solvers and the reports share.
import type { ForAnySystem, PerMember, SystemOptions } from "lexgrad";
import type { State } from "../../test/support/exact.ts";

/** An `x` or a `p` in any shape that lexgrad takes or gives. */
export type Coordinates = PerMember | Readonly<Record<string, PerMember>>;

export interface Solution {
  x: Coordinates;
  p: Coordinates;
}

export type Force = (x: number) => number;
/** Writes the rates of the member whose state (x, pₓ, y, pᵧ) starts at y[i]. */
export type Rates = (out: number[], y: number[], i: number, t: number, member: number) => void;
/** Adds h times the force on the member whose position starts at x[i] to its momentum. */
export type Kick = (x: Float64Array, p: Float64Array, i: number, h: number) => void;

export interface Problem {
  title: string;
  /** As lexgrad takes it. */
  system: ForAnySystem<SystemOptions> & { x0: Coordinates; p0: Coordinates; tEnd: number };
  /** The peers get this in one conservative dimension, and otherwise `rates`. */
  force?: Force;
  rates?: Rates;
  /** For a force in the plane that depends on position alone. */
  kick?: Kick;
  /** The true final states. */
  exact: State[];
  /** In the order of `exact`. */
  start: State[];
  members: number;
  fewestSteps: number;
}

/** The settings to try: from `first`, each `factor` times the one before, as far as `last`. */
export interface Knob {
  unit: "steps" | "tolerance";
  first: (problem: Problem) => number;
  factor: number;
  last: number;
}

export type SolverKind = "series" | "scheme" | "odex" | "peer";

export interface Solver {
  name: string;
  kind: SolverKind;
  knob: Knob;
  /** Settings are tried until a run takes this many ms. */
  patience: number;
  compilesEachSetting?: boolean;
  takes: (problem: Problem) => boolean;
  solve: (problem: Problem, setting: number) => Solution;
}

export interface Trial {
  setting: number;
  ms: number;
  error: number;
}

export interface MeasuredCost extends Trial {
  outcome: "measured";
}

/** What it takes a solver to reach a target error. */
export type Cost = MeasuredCost | { outcome: "slower than"; ms: number } | { outcome: "out of reach" };

export interface SolverResult {
  name: string;
  kind: SolverKind;
  trials: Trial[];
  /** One for each target. */
  costs: Cost[];
}

export interface ContestRequest {
  problemName: string;
  targets: number[];
  /** The solvers to run; all by default. */
  kinds?: SolverKind[];
}

export interface Contest {
  title: string;
  results: SolverResult[];
}
