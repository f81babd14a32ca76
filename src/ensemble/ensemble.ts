import { calculateInKernel } from "../kernel/calculate.js";
import { checkCount, type Given } from "../options/check.js";
import { ownCopy, pick } from "../options/copy.js";
import type { Result } from "../options/fields.js";
import { checkEndlessJob, ENSEMBLE_KEYS } from "../options/job.js";
import type { Place } from "../options/layout.js";
import type { PerMember } from "../options/per-member.js";
import { withWarnings } from "../options/problem.js";
import type { Like, LikeMomenta, Rates, Start, WithEnergyIfAny } from "../options/shapes.js";
import type { AnyEnsembleOptions, EnsembleOptions, ForAnySystem } from "../options/types.js";
import type { Answered, Asking, Failures, Warned } from "../results.js";
import { emptyResult } from "../run/output.js";
import { placesOfMembers, readoutNames, type States, withReadouts } from "../run/readouts.js";
import { arraysIn } from "../trees.js";
import { advanceRun, emptyRun, failuresOf, readFields } from "./paused-run.js";
import type { Saved } from "./saved.js";
import { encodeSnapshot, restoreRun } from "./snapshot.js";

/**
 * Members that are stepped a little at a time, with the bits of one `integrateBatch` call.
 * Its arrays are made when first read after an `advance`, and are the caller's to keep.
 */
export interface Ensemble<State = Float64Array, Momenta = State> extends Warned {
  /** Moves the clock on by `steps` times `dt`. */
  advance(steps: number): void;
  /** The current time. */
  readonly t: number;
  /** The current positions and first-order variables; NaN for a failed member. */
  readonly x: State;
  /** The current momenta; NaN for a failed member. */
  readonly p: Momenta;
  /** With `lagrangian`: the current velocities. */
  readonly v?: Momenta;
  /** A `Status` for each member. */
  readonly status: Uint8Array;
  readonly failures: Failures<State, Momenta>;
  /** H at the start. */
  readonly energy: Float64Array;
  /** With a force, or with `t` or a first-order variable in H: the energy that was put in. */
  readonly work?: Float64Array;
  /** With `tolerance`: the steps that each member has completed. */
  readonly stepCounts?: Float64Array;
  /** H now minus H at the start, and minus `work`. */
  readonly energyError: Float64Array;
  /** The options and the whole state as versioned bytes, which `restoreEnsemble` continues from. */
  snapshot(): Uint8Array<ArrayBuffer>;
}

/** An ensemble that owns `options`, as it was `saved` or at its initial state. */
export function openEnsemble(options: AnyEnsembleOptions, saved?: Saved): Ensemble {
  // A run goes on in the engine that began it.
  const job = checkEndlessJob(options, {
    calculate: calculateInKernel,
    staysScalar: saved && !("gridSteps" in saved.carried),
  });
  const { layout, schedule } = job;
  let run = saved ? restoreRun(job, saved) : emptyRun(job);
  if (!saved) advanceRun(job, run, 0, true);

  const made = new Map<string, unknown>();
  function read(fields: readonly (Result & Place)[]): unknown[] {
    const values = fields.map((one) => emptyResult(layout, one, job.members));
    readFields(
      job,
      run,
      fields.map((one, k) => [one, arraysIn(values[k])]),
    );
    return values;
  }
  function result(field: Result & Place): unknown {
    if (made.has(field.name)) return made.get(field.name);
    // One measurement gives all that are not carried.
    const fields = field.isCarried ? [field] : layout.results.filter(({ isCarried }) => !isCarried);
    const values = read(fields);
    for (const [k, { name }] of fields.entries()) made.set(name, values[k]);
    return made.get(field.name);
  }

  const ensemble = {
    advance(steps: number): void {
      if (checkCount("steps", steps, 0) === 0) return;
      // A potential's own function may throw halfway, and must then lose nothing.
      const next = job.potential?.kind === "functions" ? { ...run, carried: run.carried.slice() } : run;
      advanceRun(job, next, steps);
      run = next;
      made.clear();
    },
    get t(): number {
      return schedule.t0 + run.steps * schedule.dt;
    },
    get failures(): unknown {
      if (!made.has("failures")) made.set("failures", failuresOf(job, run));
      return made.get("failures");
    },
    snapshot: () => encodeSnapshot(options, job, run),
  };
  function readout(name: string): unknown {
    if (!made.has(name)) {
      // The caller may have changed the lists that it has.
      const [x, p] = ["x", "p"].map((own) => read(layout.results.filter((field) => field.name === own))[0]);
      const states = withReadouts(job, { x, p } as States, placesOfMembers(job.members, ensemble.t));
      for (const own of readoutNames(job)) made.set(own, (states as unknown as Given)[own]);
    }
    return made.get(name);
  }
  const show = (name: string, get: () => unknown): unknown =>
    Object.defineProperty(ensemble, name, { get, enumerable: true, configurable: true });
  for (const field of layout.results) show(field.name, () => result(field));
  for (const name of readoutNames(job)) show(name, () => readout(name));
  return withWarnings(ensemble as Ensemble, job);
}

/**
 * Creates an ensemble for animation or a long job. The inputs are copied.
 *
 * @throws TypeError or RangeError for a bad option.
 */
export function createEnsemble<X0 extends Start = PerMember, R extends Rates = undefined, Asked = unknown>(
  options: ForAnySystem<EnsembleOptions, X0, R> & Asking<Asked>,
): Answered<
  WithEnergyIfAny<Ensemble<Like<X0, Float64Array>, LikeMomenta<X0, R, Float64Array>>, X0, R>,
  Asked
>;
export function createEnsemble(options: AnyEnsembleOptions): Ensemble<unknown> {
  // Only checked options can be copied. The copy is checked again, so that the job reads it and not the caller's.
  checkEndlessJob(options, { calculate: calculateInKernel });
  return openEnsemble(ownCopy(pick(options, ENSEMBLE_KEYS)));
}
