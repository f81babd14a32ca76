import { checkCount, checkFinite, checkStep } from "../options/check.js";
import { mapPerMember } from "../options/per-member.js";
import { checkSystem, SCHEME_KEYS } from "../options/system.js";
import type { EnsembleOptions } from "../options/types.js";
import type { Failures } from "../results.js";
import { isFailure, toFailures } from "../run/output.js";
import { encodeSnapshot } from "./snapshot.js";
import { advanceState, blankState, type EnsembleState, measureEnergies } from "./state.js";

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

function rounded(high: Float64Array, low: Float64Array, status: Uint8Array): Float64Array {
  const values = new Float64Array(high.length);
  for (let i = 0; i < values.length; i++)
    values[i] = isFailure(status[i]) ? Number.NaN : low[i] === 0 ? high[i] : high[i] + low[i];
  return values;
}

/** An ensemble that owns `options`, at `saved` or at its initial state. */
export function openEnsemble(options: EnsembleOptions, saved?: EnsembleState): Ensemble {
  const system = checkSystem(options, ENSEMBLE_KEYS);
  const clock = {
    dt: checkStep(options.dt),
    t0: options.t0 === undefined ? 0 : checkFinite("t0", options.t0),
  };
  let state = saved ?? blankState(system);
  let spare: EnsembleState | undefined;
  if (!saved) advanceState(system, clock, undefined, state, 0);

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
      spare ??= blankState(system);
      advanceState(system, clock, state, spare, steps);
      [state, spare] = [spare, state];
      views.clear();
    },
    get t(): number {
      return clock.t0 + state.steps * clock.dt;
    },
    get x(): Float64Array {
      return view("x", () => rounded(state.x, state.xLow, state.status));
    },
    get p(): Float64Array {
      return view("p", () => rounded(state.p, state.pLow, state.status));
    },
    get status(): Uint8Array {
      return view("status", () => state.status.slice());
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
