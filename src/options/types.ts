import type { Potential } from "../potentials/types.js";
import type { PerMember } from "./per-member.js";
import type { AnyRates, ByCoordinate, OnlyNamesOf, Rates, Start, Value } from "./shapes.js";

/** The stepping scheme. All keep energy to rounding error but `"leapfrog"`, `"explicit-predictor"` and the midpoint rules. */
export type Method =
  | "locally-exact"
  | "series"
  | "locally-exact-midpoint"
  | "implicit-midpoint"
  | "discrete-gradient"
  | "modified-discrete-gradient"
  | "leapfrog"
  | "explicit-predictor"
  | "locally-exact-symmetric"
  | "locally-exact-6"
  | "locally-exact-8";

/** A function of one argument, by its points. */
export interface Table {
  /** Rising. */
  at: ArrayLike<number>;
  values: ArrayLike<number>;
  /** `"cubic"` by default: the not-a-knot spline. */
  interpolation?: "cubic" | "linear";
  /** What it is beyond its ends. By default, a member that goes there fails. */
  outside?: "fail" | "zero" | "hold" | "periodic";
}

/** An ensemble of systems H = p²/2m + V(x), and where each starts. Inputs are never changed. */
export interface SystemOptions {
  /** A built-in, a formula in `x`, or JavaScript functions. */
  potential: Potential;
  /** A formula's parameters by name. */
  params?: Readonly<Record<string, PerMember>>;
  /** Names and functions for every formula of the call, as in `{ r: "hypot(x, y)", "lj(s)": "s^-12 - s^-6", N: 32 }`. */
  define?: Readonly<Record<string, string | number>>;
  /** Functions that are given by their points, for use as `F(t)` or `U(x)`. */
  tables?: Readonly<Record<string, Table>>;
  /** The initial position. */
  x0: PerMember;
  /** The initial momentum. */
  p0: PerMember;
  /** Positive; 1 by default. */
  mass?: PerMember;
  /** The period of V in x, which tells rotation from escape. `pendulum` knows its own. */
  spatialPeriod?: number;
}

/** A system and the scheme that steps it. */
export interface SchemeOptions extends SystemOptions {
  /** `"locally-exact"` by default; with `tolerance`, `"series"`, or `"locally-exact-8"` for JavaScript functions. */
  method?: Method;
  /** Where `"modified-discrete-gradient"` takes its frequency; 0 by default. */
  equilibrium?: PerMember;
}

/** A level of `x` or of `p`, or a formula `when`, whose crossings of zero are wanted. One exactly at `t0` does not count. */
export type Crossing = (
  | { x: number; p?: never; when?: never }
  | { p: number; x?: never; when?: never }
  | { when: string; x?: never; p?: never }
) & {
  /** Crossings before this time are ignored. */
  after?: number;
  /** Whether the quantity rises or falls with t, also in a backward run; `"both"` by default. */
  direction?: "up" | "down" | "both";
  /** End each member at its first crossing. */
  stop?: boolean;
};

/** The options of `integrateBatch`. Give exactly one of `steps` and `tEnd`. */
export interface BatchOptions extends SchemeOptions {
  /** The step. With `steps`, a negative one runs backward. With `tolerance`, optional, and the largest step. */
  dt?: number;
  /** The start time; 0 by default. */
  t0?: number;
  /** How many steps to take. */
  steps?: number;
  /** The final time, before or after `t0`. A shorter last step lands on it. */
  tEnd?: number;
  /** Sample every k-th step, and the first and last state. */
  saveEvery?: number;
  /** Sample at these times, in the order of the run. Saving never changes the trajectory. */
  saveAt?: ArrayLike<number>;
  /** Turns on variable steps: the error allowed in a step, relative to the step's own motion. Needs `tEnd`. */
  tolerance?: number;
  /** With `tolerance`: the most steps that a member may take; 10⁸ by default. */
  maxSteps?: number;
  /** Report where the members cross a level. */
  crossing?: Crossing;
  /** Jump over whole periods of periodic members, so that the cost does not grow with `tEnd`. */
  skipPeriods?: boolean;
  /** Adds `error` to the result, from a second, finer run. */
  estimateError?: boolean;
}

/** The options of `createEnsemble`. */
export interface EnsembleOptions extends SchemeOptions {
  /** The step; a negative one runs backward. With `tolerance`, the time that `advance(1)` covers. */
  dt: number;
  /** Turns on variable steps, as for `integrateBatch`. */
  tolerance?: number;
  /** With `tolerance`: the most steps that a member may take in all; 10⁸ by default. */
  maxSteps?: number;
  /** The start time; 0 by default. */
  t0?: number;
}

/** The options of `measurePeriod`. */
export interface PeriodOptions extends SchemeOptions {
  /** The step. */
  dt: number;
  /** How many periods to average over; 100 by default. */
  periods?: number;
  /** A member whose true periods span more steps than this is not measured; 10⁸ by default. */
  maxSteps?: number;
}

/**
 * The system ẋ = ∂H/∂p, ṗ = −∂H/∂x + force, with H = Σp²/2m + V unless `hamiltonian` is given.
 * `R` is the type of `rates`, which add first-order variables.
 */
export interface MechanicsOptions<X0 extends Start = Start, R extends Rates = undefined> {
  /** A built-in, a formula in the coordinates and `t`, or JavaScript functions. Optional with `force`, `hamiltonian`, `lagrangian` or `rates`. */
  potential?: Potential;
  /** A formula in the coordinates, the velocities (`v`, or `v_NAME`) and `t`. A coordinate that is left out has none. */
  force?: string | Partial<ByCoordinate<X0, R, string>>;
  /** A formula in the coordinates, the momenta (`p`, or `p_NAME`) and `t`, in place of `potential` and `mass`. */
  hamiltonian?: string;
  /** A formula in the coordinates, the velocities and `t`, at most quadratic in the velocities, in place of `potential` and `mass`. */
  lagrangian?: string;
  /** A formula's parameters by name. One may be a formula in the others. */
  params?: Readonly<Record<string, Value>>;
  /** First-order variables: each of these names of `x0` follows ż = its formula, and has no momentum. */
  rates?: R & OnlyNamesOf<X0, R>;
  /** The initial position; or an object of them, whose keys name the coordinates and the first-order variables. */
  x0: X0;
  /** The initial momentum: one for all coordinates, or one for each. */
  p0?: Value | ByCoordinate<X0, R, Value>;
  /** The initial velocity, in place of `p0`. */
  v0?: Value | ByCoordinate<X0, R, Value>;
  /** Positive; 1 by default. */
  mass?: Value | ByCoordinate<X0, R, Value>;
}

/** A function's options, for any system. */
export type ForAnySystem<Options, X0 extends Start = Start, R extends Rates = undefined> = Omit<
  Options,
  keyof MechanicsOptions
> &
  MechanicsOptions<X0, R>;

export type AnySchemeOptions = ForAnySystem<SchemeOptions, Start, AnyRates>;
export type AnyBatchOptions = ForAnySystem<BatchOptions, Start, AnyRates>;
export type AnyEnsembleOptions = ForAnySystem<EnsembleOptions, Start, AnyRates>;
