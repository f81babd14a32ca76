// The one path from a checked job to its result. Members stream through the kernel a tile at a time, and the run can
// pause as plain data, to go on later or elsewhere with the same bits.

import { type Cursor, type Limits, NO_LIMITS } from "../engine/engine.js";
import { Column } from "../kernel/contract.js";
import type { Listener } from "../kernel/exports.js";
import { type Tile, tileAt } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { elapsedAtSample } from "../options/schedule.js";
import { fillErrors, finerRunOf } from "./estimate-error.js";
import { createOutput, type Output, stateLists } from "./output.js";
import { append, type Records, sortTail } from "./records.js";
import { findCycles, foldSchedule, unfoldCycles } from "./skip-periods.js";
import { type Stepper, withStepper } from "./stepper.js";
import { unloadTile } from "./unload.js";

export interface PausedTile extends Cursor {
  /** Crossings recorded before this tile began. */
  earlierCrossings: number;
  /** The layout's carried rows. */
  carried: Float64Array;
}

/** A run in progress. It survives `structuredClone`. */
export interface Run {
  output: Output;
  /** Members before this one are done. */
  finished: number;
  paused?: PausedTile;
  /** With `estimateError`: the second run, once this one is done. */
  finer?: Run;
}

export interface RunHooks {
  shouldPause?: Limits["shouldPause"];
  /** With variable steps and one member: points along the way, and a way to copy out the coordinates and then the momenta. */
  onStep?(elapsed: number, readState: (into: Float64Array, at: number) => void): void;
}

export function beginRun(job: Job): Run {
  return { output: createOutput(job), finished: 0 };
}

function listenerFor({ kernel, job }: Stepper, run: Run, onStep: RunHooks["onStep"]): Listener {
  const { schedule, members, layout } = job;
  const { samples, crossings } = run.output;
  const lists = samples ? stateLists(samples) : [];
  const rows = layout.rowsOf("sampleX", "sampleP");
  function readState(slot: number, into: Float64Array, at: number): void {
    for (let k = 0; k < rows.length; k++) into[at + k] = kernel.rows[rows[k] + slot];
  }
  const crossing = new Float64Array(2 + rows.length);
  return {
    onStep: onStep && ((slot, elapsed) => onStep(elapsed, (into, at) => readState(slot, into, at))),
    onCrossing(slot, elapsed): void {
      crossing[0] = run.finished + slot;
      crossing[1] = schedule.t0 + elapsed;
      readState(slot, crossing, 2);
      append(crossings as Records, crossing);
    },
    sampleTime: (index) => elapsedAtSample(schedule, index, job.control !== undefined),
    onSample(first, index, count): void {
      const [from, at] = [kernel.rows, index * members + run.finished];
      for (let k = 0; k < lists.length; k++)
        for (let slot = first; slot < first + count; slot++) lists[k][at + slot] = from[rows[k] + slot];
    },
  };
}

function runTile(stepper: Stepper, run: Run, tile: Tile, limits: Limits): boolean {
  const { kernel, job } = stepper;
  const { output, paused } = run;
  const cycles = job.skipPeriods ? findCycles(stepper, tile) : [];
  stepper.load(tile, paused?.carried);
  if (job.skipPeriods) foldSchedule(stepper, cycles, job.schedule.span);

  const cursor = { step: paused?.step ?? 0, sample: paused?.sample ?? 0 };
  const earlierCrossings = paused?.earlierCrossings ?? output.crossings?.count ?? 0;
  if (!stepper.advance(tile, cursor, !paused, limits)) {
    run.paused = { ...cursor, earlierCrossings, carried: kernel.carried.slice() };
    return false;
  }
  run.paused = undefined;
  unloadTile(job, stepper.measure(tile), output, tile);
  if (output.crossings) sortTail(output.crossings, earlierCrossings, tile.first, tile.count);
  if (cycles.length > 0) unfoldCycles(stepper, tile, cycles, output);
  return true;
}

function stepMembers(job: Job, run: Run, { shouldPause = NO_LIMITS.shouldPause, onStep }: RunHooks): boolean {
  return withStepper(job, (stepper) => {
    const { members } = job;
    const limits = { ...NO_LIMITS, shouldPause, takesSamples: run.output.samples !== undefined };
    stepper.kernel.listener = listenerFor(stepper, run, onStep);
    while (run.finished < members) {
      const tile = tileAt(run.finished, members);
      if (!runTile(stepper, run, tile, limits)) return false;
      run.finished += tile.count;
      if (run.finished < members && shouldPause()) return false;
    }
    return true;
  });
}

/** Works on the run until it is complete (true) or `shouldPause` says so (false). Each call makes some progress. */
export function continueRun(job: Job, run: Run, hooks: RunHooks = {}): boolean {
  if (!stepMembers(job, run, hooks)) return false;
  if (!job.estimatesError) return true;
  const { finer, gain } = finerRunOf(job);
  run.finer ??= beginRun(finer);
  if (!stepMembers(finer, run.finer, { shouldPause: hooks.shouldPause })) return false;
  fillErrors(run.output, run.finer.output, gain);
  return true;
}

/** The work done so far, in members, counting fractions of those under way. */
export function membersDone(job: Job, run: Run): number {
  const first = membersStepped(job, run);
  return job.estimatesError
    ? (first + (run.finer ? membersStepped(finerRunOf(job).finer, run.finer) : 0)) / 2
    : first;
}

function membersStepped(
  { schedule, control, system, layout, members }: Job,
  { finished, paused }: Run,
): number {
  if (!paused) return finished;
  const row = (column: Column): Float64Array =>
    paused.carried.subarray(layout.at(column)).subarray(0, tileAt(finished, members).count);
  const elapsed = row(Column.Elapsed);
  const share = (slot: number): number =>
    control || system ? elapsed[slot] / schedule.span || 0 : paused.step / (schedule.end.steps + 1);
  return row(Column.Retired).reduce((sum, isRetired, slot) => sum + (isRetired ? 1 : share(slot)), finished);
}
