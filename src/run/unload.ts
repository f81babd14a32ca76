// Reads results out of a tile's rows: the kernel's, or the copy that a paused run keeps.

import { Column, Status } from "../kernel/contract.js";
import type { Tile } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import type { Place } from "../options/layout.js";
import type { Samples } from "../results.js";
import { arraysIn, type NumberList } from "../trees.js";
import { isFailure, type Output, stateLists } from "./output.js";
import { append, type Records } from "./records.js";

/** `lists` has one for each of the field's rows. */
export function readResult(
  place: Place,
  rows: Float64Array,
  lists: readonly NumberList[],
  { first, count }: Tile,
): void {
  for (let k = 0; k < lists.length; k++)
    lists[k].set(rows.subarray(place.rows[k], place.rows[k] + count), first);
}

/** Appends each failed member, with its last good state. */
export function readFailures(
  { layout, schedule }: Job,
  rows: Float64Array,
  failures: Records,
  tile: Tile,
): void {
  const statuses = layout.at(Column.Status);
  for (let slot = 0; slot < tile.count; slot++) {
    if (!isFailure(rows[statuses + slot])) continue;
    const get = (column: Column): number => rows[layout.at(column) + slot];
    const lows = layout.rowsOf("xLow", "pLow");
    append(failures, [
      tile.first + slot,
      schedule.t0 + get(Column.Elapsed),
      // Subtracting keeps a −0 that was given.
      ...layout.rowsOf("xHigh", "pHigh").map((high, k) => rows[high + slot] - (0 - rows[lows[k] + slot])),
      get(Column.Status) === Status.StepTooLarge ? get(Column.SafeStep) : Number.NaN,
    ]);
  }
}

/** A sample is taken before the step around it, so it may lie past the point where that step ended the member. */
function blankLateSamples(
  { layout, schedule, members }: Job,
  rows: Float64Array,
  samples: Samples,
  tile: Tile,
): void {
  const [statuses, times] = [layout.at(Column.Status), layout.at(Column.Elapsed)];
  const lists = stateLists(samples);
  for (let slot = 0; slot < tile.count; slot++) {
    if (rows[statuses + slot] === Status.Ok) continue;
    const endTime = schedule.t0 + rows[times + slot];
    for (let k = samples.t.length - 1; k >= 0 && (samples.t[k] - endTime) * Math.sign(schedule.dt) > 0; k--)
      for (const list of lists) list[k * members + tile.first + slot] = Number.NaN;
  }
}

export function unloadTile(job: Job, rows: Float64Array, output: Output, tile: Tile): void {
  for (const field of job.layout.results) readResult(field, rows, arraysIn(output.members[field.name]), tile);
  readFailures(job, rows, output.failures, tile);
  if (output.samples) blankLateSamples(job, rows, output.samples, tile);
}
