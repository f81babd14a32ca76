// The one path from a checked job to its result. Members stream through the kernel a tile at a time, and the run can
// pause at any slice as plain data, to go on later or elsewhere with the same bits.
import { Column } from "../kernel/contract.js";
import type { Listener } from "../kernel/exports.js";
import { columnIndex, type Kernel, type Tile, tileAt, withKernel } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { createOutput, type Output } from "./output.js";
import { append, type Records, sortTail } from "./records.js";
import { findCycles, foldSchedule, sampleCycles, skippedDistance } from "./skip-periods.js";
import { type Cursor, stepTile } from "./step-tile.js";
import { unloadTile } from "./unload.js";

/** All that a member carries from one step to the next. */
const CARRIED = {
  x: Column.X,
  xLow: Column.XLow,
  p: Column.P,
  pLow: Column.PLow,
  status: Column.Status,
  retired: Column.Retired,
  elapsed: Column.Elapsed,
  elapsedLow: Column.ElapsedLow,
  safeStep: Column.SafeStep,
  nextStep: Column.NextStep,
  stepCount: Column.StepCount,
  nextSample: Column.NextSample,
  slope: Column.Slope,
  curvature: Column.Curvature,
};

type Carried = Record<keyof typeof CARRIED, Float64Array>;

export interface PausedTile extends Cursor {
  /** Crossings recorded before this tile began. */
  earlierCrossings: number;
  carried: Carried;
}

/** A run in progress. It survives `structuredClone`. */
export interface Run {
  output: Output;
  /** Members before this one are done. */
  finished: number;
  paused?: PausedTile;
}

export interface RunHooks {
  /** Asked between slices of work: at most a few milliseconds apart for built-ins and formulas. */
  shouldPause?: () => boolean;
  /** With variable steps and one member: each step. */
  onStep?: Listener["onStep"];
}

export function beginRun(job: Job): Run {
  return { output: createOutput(job), finished: 0 };
}

function listenerFor(
  { schedule: { t0, span }, members }: Job,
  run: Run,
  onStep: Listener["onStep"],
): Listener {
  const { samples, crossings } = run.output;
  const [earliest, latest] = [Math.min(0, span), Math.max(0, span)];
  return {
    onStep,
    onCrossing: (slot, elapsed, x, p) =>
      append(crossings as Records, run.finished + slot, t0 + elapsed, x, p),
    sampleTime: (index) => Math.min(Math.max((samples?.t[index] ?? Number.NaN) - t0, earliest), latest),
    onSample(slot, index, x, p): void {
      if (!samples) return;
      samples.x[index * members + run.finished + slot] = x;
      samples.p[index * members + run.finished + slot] = p;
    },
  };
}

function saveCarried(kernel: Kernel, { count }: Tile): Carried {
  kernel.exports.collect();
  const entries = Object.entries(CARRIED).map(([name, column]) => [
    name,
    kernel.heap.slice(columnIndex(column), columnIndex(column) + count),
  ]);
  return Object.fromEntries(entries) as Carried;
}

function restoreCarried(kernel: Kernel, carried: Carried): void {
  for (const [name, column] of Object.entries(CARRIED))
    kernel.heap.set(carried[name as keyof Carried], columnIndex(column));
}

function runTile(kernel: Kernel, job: Job, run: Run, tile: Tile, shouldPause: () => boolean): boolean {
  const { output, paused } = run;
  const { end, span } = job.schedule;
  const cycles = job.skipPeriods ? findCycles(kernel, job, tile) : [];
  kernel.loadTile(job, tile);
  kernel.writeColumn(Column.WholeSteps, end.steps, tile);
  kernel.writeColumn(Column.Rest, end.rest, tile);
  foldSchedule(kernel, job, cycles, span);
  if (paused) restoreCarried(kernel, paused.carried);
  kernel.exports.admit(tile.count, paused ? 0 : 1);

  const cursor = { step: paused?.step ?? 0, sample: paused?.sample ?? 0 };
  const earlierCrossings = paused?.earlierCrossings ?? output.crossings?.count ?? 0;
  if (!stepTile(kernel, job, tile, cursor, output.samples, shouldPause)) {
    run.paused = { ...cursor, earlierCrossings, carried: saveCarried(kernel, tile) };
    return false;
  }
  run.paused = undefined;
  unloadTile(kernel, job, output, tile);
  if (output.crossings) sortTail(output.crossings, earlierCrossings);

  const surviving = cycles.filter(({ slot }) => !Number.isNaN(output.x[tile.first + slot]));
  for (const cycle of surviving) output.x[tile.first + cycle.slot] += skippedDistance(cycle, span);
  if (output.samples && surviving.length > 0) {
    for (let k = 0; k < output.samples.t.length; k++)
      sampleCycles(kernel, job, tile, surviving, output.samples, k);
  }
  return true;
}

/** Works on the run until it is complete (true) or `shouldPause` says so (false). Each call makes some progress. */
export function continueRun(
  job: Job,
  run: Run,
  { shouldPause = () => false, onStep }: RunHooks = {},
): boolean {
  return withKernel(job, (kernel) => {
    const { crossing, members } = job;
    kernel.listener = listenerFor(job, run, onStep);
    if (crossing)
      kernel.exports.useCrossing(crossing.quantity, crossing.level, crossing.direction, +crossing.stop);
    while (run.finished < members) {
      const tile = tileAt(run.finished, members);
      if (!runTile(kernel, job, run, tile, shouldPause)) return false;
      run.finished += tile.count;
      if (run.finished < members && shouldPause()) return false;
    }
    return true;
  });
}

/** The work done so far, in members, counting fractions of those under way. */
export function membersDone({ schedule, control }: Job, { finished, paused }: Run): number {
  if (!paused) return finished;
  const { retired, elapsed } = paused.carried;
  const share = (slot: number): number =>
    control ? elapsed[slot] / schedule.span : paused.step / (schedule.end.steps + 1);
  return retired.reduce((sum, isRetired, slot) => sum + (isRetired ? 1 : share(slot)), finished);
}
