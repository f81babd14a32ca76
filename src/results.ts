// What the integrators return: plain data, in arrays that the caller owns.
// `State` is a Float64Array, or with named coordinates an object of them. `Momenta` is the same, without
// the names that have a rate.
import type { Like, LikeMomenta, Rates, Start, WithEnergyIfAny } from "./options/shapes.js";

export interface Warned {
  /** About a legal call that is probably not what was meant. Absent if there are none. */
  warnings?: string[];
}

/** What is read from a state, wherever there is one. */
export interface Readouts<Momenta = Float64Array> {
  /** With `lagrangian`: the velocities. */
  v?: Momenta;
}

type Question = "lagrangian";

/** The options that add a field. A function infers which of them it is given, and takes any that lack them too. */
export type Asking<Asked> = { [Option in keyof Asked & Question]: Asked[Option] } | object;

type FieldOf<Option> = Option extends "lagrangian" ? "v" : Extract<Option, Question>;

type FieldsOf<Asked> = FieldOf<
  keyof { [Option in keyof Asked as undefined extends Asked[Option] ? never : Option]: 0 }
>;

type Sure<Table, Field> = Required<Pick<Table, Field & keyof Table>>;

/** `Result`, and its tables of states, with the fields that the options in `Asked` make sure of. */
export type Answered<Result, Asked> = [FieldsOf<Asked>] extends [never]
  ? Result
  : Result &
      Sure<Result, FieldsOf<Asked>> & {
        [Table in keyof Result as Extract<Table, "samples" | "crossings" | "failures">]: Sure<
          NonNullable<Result[Table]>,
          FieldsOf<Asked>
        >;
      };

/** The failed members, in order, each with its last good state. */
export interface Failures<State = Float64Array, Momenta = State> extends Readouts<Momenta> {
  /** The member's place in the batch. */
  index: Uint32Array;
  t: Float64Array;
  x: State;
  p: Momenta;
  /** For `StepTooLarge`, a step that would do at that state; otherwise NaN. */
  safeStep: Float64Array;
}

/** Member `i` at time `t[k]` is `x[k * members + i]`; NaN once it has failed or stopped. */
export interface Samples<State = Float64Array, Momenta = State> extends Readouts<Momenta> {
  t: Float64Array;
  x: State;
  p: Momenta;
}

/** Crossings by member, then in the order in which the run met them. */
export interface Crossings<State = Float64Array, Momenta = State> extends Readouts<Momenta> {
  member: Uint32Array;
  t: Float64Array;
  x: State;
  p: Momenta;
}

/** The result of `integrateBatch`. */
export interface BatchResult<State = Float64Array, Momenta = State> extends Readouts<Momenta>, Warned {
  /** The final positions and first-order variables: NaN for a failed member, and the crossing for a stopped one. */
  x: State;
  /** The final momenta, likewise. */
  p: Momenta;
  /** The final time. */
  t: number;
  /** H at the start. */
  energy: Float64Array;
  /** With a force, or with `t` or a first-order variable in H: the energy that was put in; NaN for a failed member. */
  work?: Float64Array;
  /** H at the end minus H at the start, and minus `work`; NaN for a failed member. */
  energyError: Float64Array;
  /** With `estimateError`: an estimate of the largest error in the final `x`; NaN if either run failed. */
  error?: Float64Array;
  /** A `Status` for each member. */
  status: Uint8Array;
  failures: Failures<State, Momenta>;
  /** With `saveEvery` or `saveAt`. */
  samples?: Samples<State, Momenta>;
  /** With `crossing`. */
  crossings?: Crossings<State, Momenta>;
  /** With `tolerance`: the steps that each member took. */
  stepCounts?: Float64Array;
}

/** The result for options with this `x0` and these `rates`. */
export type BatchResultFor<X0 extends Start, R extends Rates> = WithEnergyIfAny<
  BatchResult<Like<X0, Float64Array>, LikeMomenta<X0, R, Float64Array>>,
  X0,
  R
>;

/** The same, where the options ask for `Field`. */
export type BatchResultWith<
  X0 extends Start,
  R extends Rates,
  Field extends keyof BatchResult,
> = BatchResultFor<X0, R> & Required<Pick<BatchResultFor<X0, R>, Field & keyof BatchResultFor<X0, R>>>;

/** The result of `integrate`: the state at each time. */
export interface Trajectory<State = Float64Array, Momenta = State> extends Samples<State, Momenta>, Warned {
  /** With `crossing`. */
  crossings?: Crossings<State, Momenta>;
}
