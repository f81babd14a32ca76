// An ensemble's options and state as bytes, and back. The format is in docs/formats.md.

import { Column, Status } from "../kernel/contract.js";
import { BREAKS } from "../options/fields.js";
import type { Job } from "../options/job.js";
import { type PerMember, valueFor } from "../options/per-member.js";
import type { AnyEnsembleOptions } from "../options/types.js";
import { mapLeaves } from "../trees.js";
import { damaged, seal, unseal, viewOf } from "./envelope.js";
import { eachTile, emptyRun, type PausedRun, readFields } from "./paused-run.js";
import { BodyReader, checkCounts, misfit, type Saved, SNAPSHOT } from "./saved.js";
import { decodeVersion1 } from "./snapshot-v1.js";

/** The one number of all the values, if they have the same bits. */
function compacted(values: Float64Array): PerMember {
  return values.length > 0 && values.every((value) => Object.is(value, values[0])) ? values[0] : values;
}

function carriedFields(job: Job, run: PausedRun): Saved["carried"] {
  const { layout, members } = job;
  return Object.fromEntries(
    layout.carried.map((field) => {
      const values = new Float64Array(field.rows.length * members);
      const lists = field.rows.map((_, k) => values.subarray(k * members, (k + 1) * members));
      readFields(job, run, [[field, lists]]);
      return [field.name, compacted(values)];
    }),
  );
}

const KEYS_OF_VERSION_2 =
  "potential force hamiltonian rates params x0 p0 v0 mass spatialPeriod method equilibrium dt t0 tolerance maxSteps".split(
    " ",
  );

/** Its options are those of version 2, with no formula for an input, no range as a key, and no stair. */
function isOfVersion2(options: AnyEnsembleOptions, { isWrittenPlainly, system }: Job): boolean {
  const isOld = ([key, value]: [string, unknown]): boolean =>
    value === undefined || KEYS_OF_VERSION_2.includes(key);
  return isWrittenPlainly && !system?.outline.hasStairs && Object.entries(options).every(isOld);
}

export function encodeSnapshot(
  options: AnyEnsembleOptions,
  job: Job,
  run: PausedRun,
): Uint8Array<ArrayBuffer> {
  const potential = job.potential?.kind === "functions" ? { kind: "functions" } : options.potential;
  // Numbers stay out of the JSON, which has no NaN, infinity or −0.
  const lists: ArrayLike<number>[] = [];
  const outline = mapLeaves(
    { options: { ...options, potential, method: job.method }, carried: carriedFields(job, run) },
    (leaf) => {
      if (typeof leaf !== "number" && !ArrayBuffer.isView(leaf)) return leaf;
      const list = typeof leaf === "number" ? [leaf] : (leaf as Float64Array);
      lists.push(list);
      return typeof leaf === "number" ? 1 : [list.length];
    },
  );
  const description = { members: job.members, steps: run.steps, ...(outline as object) };
  // An ensemble that needs nothing of version 3 stays readable by the release before it.
  const version =
    isOfVersion2(options, job) && !job.layout.carried.some(({ name }) => name === BREAKS)
      ? 2
      : SNAPSHOT.version;
  return seal(
    { ...SNAPSHOT, version },
    description,
    8 * lists.reduce((sum, { length }) => sum + length, 0),
    (body) => {
      const view = viewOf(body);
      let at = 0;
      for (const list of lists)
        for (let i = 0; i < list.length; i++, at += 8)
          view.setFloat64(at, Number.isNaN(list[i]) ? Number.NaN : list[i], true);
    },
  );
}

export function decodeSnapshot(bytes: Uint8Array): Saved {
  const { version, description, body } = unseal(SNAPSHOT, bytes);
  if (version === 1) return decodeVersion1(description, body);
  const { members, steps, options, carried } = (description ?? {}) as Saved;
  checkCounts(
    [members, steps],
    [options, carried].every((tree) => typeof tree === "object" && tree !== null),
  );
  const reader = new BodyReader(body);
  const numbers = mapLeaves({ options, carried }, (leaf) => {
    if (Array.isArray(leaf)) return reader.take(leaf[0]);
    return typeof leaf === "number" ? reader.take(1)[0] : leaf;
  });
  reader.finish(0);
  return { version, members, steps, ...(numbers as Pick<Saved, "options" | "carried">) };
}

/** What an earlier version left out. The kernel finds a branch that is NaN from the member's state. */
function beforeBreaks(name: string, { layout }: Job): number | undefined {
  if (name === BREAKS) return Number.NaN;
  const isOfSwitches = ["branches", "lastSwitch", "crawls"].includes(name);
  return isOfSwitches && layout.rowsOf("branches").length === 0 ? 0 : undefined;
}

export function restoreRun(job: Job, saved: Saved): PausedRun {
  const { layout, members } = job;
  const run = { ...emptyRun(job), steps: saved.steps };
  if (saved.members !== members) throw misfit();
  for (const { name, rows: places, column } of layout.carried) {
    const [width, at] = [places.length, layout.at(column)];
    const values = saved.carried[name] ?? (saved.version < 3 ? beforeBreaks(name, job) : undefined);
    if (typeof values !== "number" && !(values instanceof Float64Array && values.length === width * members))
      throw misfit();
    eachTile(job, run, ({ first, count }, rows) => {
      for (let k = 0; k < width; k++)
        for (let slot = 0; slot < count; slot++)
          rows[places[k] + slot] = valueFor(values, k * members + first + slot);
      if (column === Column.Status && rows.subarray(at, at + count).some((code) => !(code in Status)))
        throw damaged(SNAPSHOT, "it holds an unknown status");
    });
  }
  return run;
}
