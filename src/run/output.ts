// The arrays that a run fills, and the result made of them.

import { Status } from "../kernel/contract.js";
import { EVENTS, type Result } from "../options/fields.js";
import type { Job } from "../options/job.js";
import type { Layout, Shaped } from "../options/layout.js";
import type { BatchResult, Failures, Samples } from "../results.js";
import { arraysIn, type NumberList } from "../trees.js";
import { withStartTime } from "./pace.js";
import { emptyRecords, field, type Records } from "./records.js";

export type EventList = keyof typeof EVENTS;

export interface Output {
  /** By the names of the layout's results. */
  members: Record<string, Shaped<NumberList>>;
  failures: Records;
  crossings?: Records;
  samples?: Samples;
}

export function isFailure(status: number): boolean {
  return status > Status.Stopped;
}

export function emptyResult(layout: Layout, { name, result }: Result, members: number): Shaped<NumberList> {
  return layout.shaped(name, () =>
    result.type === "status" ? new Uint8Array(members) : new Float64Array(members),
  );
}

/** For records with the columns `names`. */
export function emptyTable(layout: Layout, names: readonly string[]): Records {
  return emptyRecords(names.reduce((width, name) => width + layout.widthOf(name), 0));
}

export function toTable<Table>(layout: Layout, names: readonly string[], records: Records): Table {
  let next = 0;
  const columnOf = (name: string): Shaped<NumberList> =>
    name === "index" || name === "member"
      ? new Uint32Array(field(records, next++))
      : layout.shaped(name, () => field(records, next++));
  return Object.fromEntries(names.map((name) => [name, columnOf(name)])) as Table;
}

export function createOutput({ layout, members, schedule: { sampleTimes: t }, crossing }: Job): Output {
  const blank = (name: string): Shaped<Float64Array> =>
    layout.shaped(name, () => new Float64Array((t?.length ?? 0) * members).fill(Number.NaN));
  return {
    members: Object.fromEntries(
      layout.results.map((field) => [field.name, emptyResult(layout, field, members)]),
    ),
    failures: emptyTable(layout, EVENTS.failures),
    crossings: crossing && emptyTable(layout, EVENTS.crossings),
    samples: t && ({ t, x: blank("x"), p: blank("p") } as Samples),
  };
}

/** Each coordinate's list, then each momentum's. */
export function stateLists({ x, p }: { x?: unknown; p?: unknown }): NumberList[] {
  return arraysIn([x, p]);
}

export function toResult(
  { layout, schedule }: Job,
  { members, failures, samples, crossings }: Output,
): BatchResult {
  return Object.assign(
    {} as BatchResult,
    members,
    {
      t: schedule.tEnd,
      failures: withStartTime(toTable<Failures>(layout, EVENTS.failures, failures), schedule.t0),
    },
    samples && { samples },
    crossings && { crossings: toTable(layout, EVENTS.crossings, crossings) },
  );
}
