// The arrays that a run fills, and the result made of them.

import type { Input } from "../formula/calculations/calculation.js";
import { Status } from "../kernel/contract.js";
import { EVENTS, type Result } from "../options/fields.js";
import type { Job } from "../options/job.js";
import type { Layout, Shaped } from "../options/layout.js";
import type { BatchResult, Crossings, Failures, Samples } from "../results.js";
import { arraysIn, type NumberList } from "../trees.js";
import { withStartTime } from "./pace.js";
import { placesOfEvents, placesOfMembers, placesOfSamples, withReadouts } from "./readouts.js";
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

export function failuresIn(job: Job, records: Records): Failures {
  const failures = withStartTime(toTable<Failures>(job.layout, EVENTS.failures, records), job.schedule.t0);
  return withReadouts(job, failures, placesOfEvents(failures.index, failures.t));
}

function crossingsIn(job: Job, records: Records): Crossings {
  const crossings = toTable<Crossings>(job.layout, EVENTS.crossings, records);
  return withReadouts(job, crossings, placesOfEvents(crossings.member, crossings.t));
}

/** A member that was stopped ends at its last crossing. */
function endTimesOf({ t, status, crossings }: BatchResult): Input {
  if (!crossings) return t;
  const times = new Float64Array(status.length).fill(t);
  for (const [row, member] of crossings.member.entries())
    if (status[member] === Status.Stopped) times[member] = crossings.t[row];
  return (member) => times[member];
}

export function toResult(job: Job, { members, failures, samples, crossings }: Output): BatchResult {
  const count = arraysIn(members.status)[0].length;
  const result = Object.assign(
    {} as BatchResult,
    members,
    { t: job.schedule.tEnd, failures: failuresIn(job, failures) },
    samples && { samples: withReadouts(job, { ...samples }, placesOfSamples(samples.t, count)) },
    crossings && { crossings: crossingsIn(job, crossings) },
  );
  return job.readouts ? withReadouts(job, result, placesOfMembers(count, endTimesOf(result))) : result;
}
