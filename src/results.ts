// What the integrators return: plain data, in arrays that the caller owns.

/** The failed members, in order, each with its last good state. */
export interface Failures {
  /** The member's place in the batch. */
  index: Uint32Array;
  t: Float64Array;
  x: Float64Array;
  p: Float64Array;
  /** For `StepTooLarge`, a step that would do at that state; otherwise NaN. */
  safeStep: Float64Array;
}

/** Member `i` at time `t[k]` is `x[k * members + i]`; NaN once it has failed or stopped. */
export interface Samples {
  t: Float64Array;
  x: Float64Array;
  p: Float64Array;
}

/** Crossings by member, then in the order in which the run met them. */
export interface Crossings {
  member: Uint32Array;
  t: Float64Array;
  x: Float64Array;
  p: Float64Array;
}

/** The result of `integrateBatch`. */
export interface BatchResult {
  /** The final positions: NaN for a failed member, and the crossing for a stopped one. */
  x: Float64Array;
  /** The final momenta, likewise. */
  p: Float64Array;
  /** The final time. */
  t: number;
  /** H at the start. */
  energy: Float64Array;
  /** H at the end minus H at the start; NaN for a failed member. */
  energyError: Float64Array;
  /** A `Status` for each member. */
  status: Uint8Array;
  failures: Failures;
  /** With `saveEvery` or `saveAt`. */
  samples?: Samples;
  /** With `crossing`. */
  crossings?: Crossings;
  /** With `tolerance`: the steps that each member took. */
  stepCounts?: Float64Array;
}

/** The result of `integrate`: the state at each time. */
export interface Trajectory extends Samples {
  /** With `crossing`. */
  crossings?: Crossings;
}
