// Drives the kernel through one loaded tile, in slices between which the run may pause.
import { Column } from "../kernel/contract.js";
import { columnIndex, type Kernel, SLICE, type Tile } from "../kernel/kernel.js";
import type { Job, StepControl } from "../options/job.js";
import { locateSample } from "../options/schedule.js";
import type { Samples } from "../results.js";

/** How far a tile has come with fixed steps. Variable steps keep theirs in the columns, by member. */
export interface Cursor {
  step: number;
  sample: number;
}

/** Without `dt`, a variable step is at most this share of the span, so that flat stretches are still sampled. */
const LARGEST_SHARE = 1 / 32;

function takeSample(
  kernel: Kernel,
  { members }: Job,
  samples: Samples,
  tile: Tile,
  index: number,
  rest: number,
): void {
  kernel.exports.sampleAfter(rest, tile.count);
  const { heap } = kernel;
  for (let slot = 0, at = index * members + tile.first; slot < tile.count; slot++, at++) {
    samples.x[at] = heap[columnIndex(Column.SampleX) + slot];
    samples.p[at] = heap[columnIndex(Column.SampleP) + slot];
  }
}

function stepEqually(
  kernel: Kernel,
  job: Job,
  tile: Tile,
  cursor: Cursor,
  samples: Samples | undefined,
  shouldPause: () => boolean,
): boolean {
  kernel.exports.beginFixedSteps(job.schedule.dt, cursor.step);
  for (;;) {
    const due =
      samples && cursor.sample < samples.t.length ? locateSample(job.schedule, cursor.sample) : undefined;
    if (samples && due && due.steps <= cursor.step) {
      takeSample(kernel, job, samples, tile, cursor.sample++, due.rest);
      continue;
    }
    const steps = due ? Math.min(SLICE, due.steps - cursor.step) : SLICE;
    if (kernel.exports.advance(steps) === 0) return true;
    cursor.step += steps;
    if (shouldPause()) return false;
  }
}

function stepVariably(
  kernel: Kernel,
  { schedule }: Job,
  control: StepControl,
  wantsSamples: boolean,
  shouldPause: () => boolean,
): boolean {
  const largest = Math.abs(Number.isFinite(schedule.dt) ? schedule.dt : schedule.span * LARGEST_SHARE);
  kernel.exports.beginVariableSteps(
    control.tolerance,
    largest,
    control.maxSteps,
    +wantsSamples,
    kernel.listener.onStep ? 1 : 0,
  );
  while (kernel.exports.advanceVariably(SLICE / 8) > 0) {
    if (shouldPause()) return false;
  }
  return true;
}

/** Steps the admitted members. Returns false if paused, with the running members still in their lanes. */
export function stepTile(
  kernel: Kernel,
  job: Job,
  tile: Tile,
  cursor: Cursor,
  samples: Samples | undefined,
  shouldPause: () => boolean,
): boolean {
  if (job.control) return stepVariably(kernel, job, job.control, samples !== undefined, shouldPause);
  return stepEqually(kernel, job, tile, cursor, samples, shouldPause);
}
