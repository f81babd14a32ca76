import { Column } from "../kernel/contract.js";
import { checkCount, checkFinite, checkStep } from "../options/check.js";
import { mapPerMember } from "../options/per-member.js";
import { checkSystem, SCHEME_KEYS } from "../options/system.js";
import type { EnsembleOptions } from "../options/types.js";
import type { Failures } from "../results.js";
import { toFailures } from "../run/output.js";
import { encodeSnapshot, restoreState, type SavedState } from "./snapshot.js";
import {
  advanceState,
  copyState,
  initialState,
  measureEnergies,
  readColumn,
  readCoordinate,
} from "./state.js";

/**
 * Members that are stepped a little at a time, with the bits of one `integrateBatch` call.
 * Its arrays are made when first read after an `advance`, and are the caller's to keep.
 */
export interface Ensemble {
  /** Takes `steps` more steps. */
  advance(steps: number): void;
  /** The current time. */
  readonly t: number;
  /** The current positions; NaN for a failed member. */
  readonly x: Float64Array;
  /** The current momenta; NaN for a failed member. */
  readonly p: Float64Array;
  /** A `Status` for each member. */
  readonly status: Uint8Array;
  readonly failures: Failures;
  /** H at the start. */
  readonly energy: Float64Array;
  /** H now minus H at the start. */
  readonly energyError: Float64Array;
  /** The options and the whole state as versioned bytes, which `restoreEnsemble` continues from. */
  snapshot(): Uint8Array<ArrayBuffer>;
}

const ENSEMBLE_KEYS = [...SCHEME_KEYS, "dt", "t0"];

/** An ensemble that owns `options`, at `saved` or at its initial state. */
export function openEnsemble(options: EnsembleOptions, saved?: SavedState): Ensemble {
  const system = checkSystem(options, ENSEMBLE_KEYS);
  const clock = {
    dt: checkStep(options.dt),
    t0: options.t0 === undefined ? 0 : checkFinite("t0", options.t0),
  };
  const { members } = system;
  let state = initialState(system);
  if (saved) restoreState(state, saved);
  else advanceState(system, clock, state, 0, true);

  const views = new Map<string, unknown>();
  function view<Value>(name: string, make: () => Value): Value {
    if (!views.has(name)) views.set(name, make());
    return views.get(name) as Value;
  }
  const energies = (): ReturnType<typeof measureEnergies> =>
    view("energies", () => measureEnergies(system, state));

  return {
    advance(steps: number): void {
      checkCount("steps", steps, 0);
      // A potential's own function may throw halfway, and must then lose nothing.
      const next = system.potential.kind === "functions" ? copyState(state) : state;
      advanceState(system, clock, next, steps);
      state = next;
      views.clear();
    },
    get t(): number {
      return clock.t0 + state.steps * clock.dt;
    },
    get x(): Float64Array {
      return view("x", () => readCoordinate(state, Column.X, Column.XLow, members));
    },
    get p(): Float64Array {
      return view("p", () => readCoordinate(state, Column.P, Column.PLow, members));
    },
    get status(): Uint8Array {
      return view("status", () => new Uint8Array(readColumn(state, Column.Status, members)));
    },
    get failures(): Failures {
      return view("failures", () => toFailures(state.failures));
    },
    get energy(): Float64Array {
      return energies().energy;
    },
    get energyError(): Float64Array {
      return energies().energyError;
    },
    snapshot: () => encodeSnapshot(options, system, state),
  };
}

/**
 * Creates an ensemble for animation or a long job. The inputs are copied.
 *
 * @throws TypeError or RangeError for a bad option.
 */
export function createEnsemble(options: EnsembleOptions): Ensemble {
  checkSystem(options, ENSEMBLE_KEYS);
  return openEnsemble(mapPerMember(options, (values) => new Float64Array(values)));
}
