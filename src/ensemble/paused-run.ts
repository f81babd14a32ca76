// An ensemble is a run with no end, in which every tile is paused at the same time.

import { NO_LIMITS } from "../engine/engine.js";
import { TILE } from "../kernel/contract.js";
import { type Tile, tileAt } from "../kernel/kernel.js";
import { EVENTS, type Field } from "../options/fields.js";
import type { Job } from "../options/job.js";
import type { Place } from "../options/layout.js";
import type { Failures } from "../results.js";
import { emptyTable, failuresIn } from "../run/output.js";
import { withStepper } from "../run/stepper.js";
import { readFailures, readResult } from "../run/unload.js";
import type { NumberList } from "../trees.js";

export interface PausedRun {
  /** How many times `dt` the clock has moved. */
  steps: number;
  /** Each tile's carried rows, one tile after another. */
  carried: Float64Array;
}

export function emptyRun({ members, layout }: Job): PausedRun {
  return { steps: 0, carried: new Float64Array(Math.ceil(members / TILE) * layout.carriedLength) };
}

export function eachTile(
  { members, layout }: Job,
  { carried }: PausedRun,
  visit: (tile: Tile, rows: Float64Array) => void,
): void {
  const { carriedLength } = layout;
  for (let first = 0, at = 0; first < members; first += TILE, at += carriedLength)
    visit(tileAt(first, members), carried.subarray(at, at + carriedLength));
}

/** Moves the run on in place. With `isFresh` it starts from the job's inputs. */
export function advanceRun(job: Job, run: PausedRun, steps: number, isFresh = false): void {
  const limits = { ...NO_LIMITS, untilStep: run.steps + steps };
  withStepper(job, (stepper) =>
    eachTile(job, run, (tile, rows) => {
      stepper.load(tile, isFresh ? undefined : rows);
      stepper.advance(tile, { step: run.steps, sample: 0 }, isFresh, limits);
      rows.set(stepper.kernel.carried);
    }),
  );
  run.steps += steps;
}

/** Fills the lists of some fields, one list for each row. The kernel is asked only for those that are not carried. */
export function readFields(
  job: Job,
  run: PausedRun,
  wanted: readonly (readonly [Field & Place, NumberList[]])[],
): void {
  const read = (rowsOf: (tile: Tile, carried: Float64Array) => Float64Array): void =>
    eachTile(job, run, (tile, carried) => {
      const rows = rowsOf(tile, carried);
      for (const [field, lists] of wanted) readResult(field, rows, lists, tile);
    });
  if (wanted.every(([{ isCarried }]) => isCarried)) read((_, carried) => carried);
  else
    withStepper(job, (stepper) =>
      read((tile, carried) => {
        stepper.load(tile, carried);
        return stepper.measure(tile, run.steps * job.schedule.dt);
      }),
    );
}

export function failuresOf(job: Job, run: PausedRun): Failures {
  const records = emptyTable(job.layout, EVENTS.failures);
  eachTile(job, run, (tile, rows) => readFailures(job, rows, records, tile));
  return failuresIn(job, records);
}
