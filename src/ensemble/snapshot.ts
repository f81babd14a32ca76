// An ensemble's options and state as bytes, and back. The layout is in docs/formats.md.
import { Column, Status } from "../kernel/contract.js";
import type { System } from "../options/system.js";
import type { EnsembleOptions, Method, PerMember } from "../options/types.js";
import type { BuiltInPotential, Potential } from "../potentials/types.js";
import { emptyFailures } from "../run/output.js";
import type { Records } from "../run/records.js";
import { damaged, type StoredFormat, seal, unseal, viewOf } from "./envelope.js";
import { type EnsembleState, readColumn, stateColumns, writeColumn } from "./state.js";

const SNAPSHOT: StoredFormat = { name: "snapshot", signature: "LEXGRADS", version: 1 };

const NUMERIC_OPTIONS = ["dt", "t0", "spatialPeriod", "x0", "p0", "mass", "equilibrium"] as const;

/** Numbers stay out of the JSON, which has no NaN, infinity or −0. */
interface Description {
  members: number;
  steps: number;
  failures: number;
  method: Method;
  potential: { kind: BuiltInPotential["kind"] | "functions" } | { kind: "formula"; text: string };
  options: Entry[];
  params: Entry[];
}

interface Entry {
  name: string;
  perMember: boolean;
}

type Named = [name: string, values: PerMember];

export interface SavedState {
  steps: number;
  columns: [Column, Float64Array][];
  status: Uint8Array;
  failures: Records;
}

export interface Saved {
  /** With no potential if that was JavaScript functions. */
  options: Omit<EnsembleOptions, "potential"> & { potential?: Potential };
  state: SavedState;
}

function describePotential({ potential, params }: EnsembleOptions): [Description["potential"], object] {
  if (typeof potential === "string") return [{ kind: "formula", text: potential }, params ?? {}];
  return "V" in potential ? [{ kind: "functions" }, {}] : [{ kind: potential.kind }, potential.params];
}

export function encodeSnapshot(
  options: EnsembleOptions,
  { members, method }: System,
  state: EnsembleState,
): Uint8Array<ArrayBuffer> {
  const isGiven = (entry: [string, PerMember | undefined]): entry is Named => entry[1] !== undefined;
  const toEntry = ([name, values]: Named): Entry => ({ name, perMember: typeof values !== "number" });
  const [potential, givenParams] = describePotential(options);
  const params = Object.entries(givenParams).filter(isGiven);
  const numeric = NUMERIC_OPTIONS.map((name): [string, PerMember | undefined] => [
    name,
    options[name],
  ]).filter(isGiven);
  const { steps, failures } = state;
  const description: Description = {
    members,
    steps,
    failures: failures.count,
    method,
    potential,
    options: numeric.map(toEntry),
    params: params.map(toEntry),
  };
  const arrays = [
    ...[...numeric, ...params].map(([, values]) => (typeof values === "number" ? [values] : values)),
    ...stateColumns(potential.kind, method).map((column) => readColumn(state, column, members)),
    failures.values.subarray(0, failures.count * failures.width),
  ];
  const statusAt = 8 * arrays.reduce((sum, { length }) => sum + length, 0);
  return seal(SNAPSHOT, description, statusAt + members, (body) => {
    const view = viewOf(body);
    let at = 0;
    for (const values of arrays) {
      // Engines differ in the bits of the NaN that arithmetic makes.
      for (let i = 0; i < values.length; i++, at += 8)
        view.setFloat64(at, Number.isNaN(values[i]) ? Number.NaN : values[i], true);
    }
    body.set(readColumn(state, Column.Status, members), statusAt);
  });
}

/** A sound checksum rules out accidents, but not another program's mistakes. */
function checkDescription(value: unknown, bodyLength: number): Description {
  const description = (value ?? {}) as Description;
  const { members, steps, failures, method, potential, options, params } = description;
  const isWellFormed =
    [members, steps, failures].every((count) => Number.isSafeInteger(count) && count >= 0) &&
    [options, params].every(
      (list) => Array.isArray(list) && list.every((entry) => typeof entry?.name === "string"),
    ) &&
    typeof potential?.kind === "string";
  if (!isWellFormed) throw damaged(SNAPSHOT, "its description lacks a field");
  const inputs = [...options, ...params].reduce((sum, { perMember }) => sum + (perMember ? members : 1), 0);
  const state = stateColumns(potential.kind, method).length * members;
  const expected = 8 * (inputs + state + emptyFailures().width * failures) + members;
  const isCounted = members === 1 || [...options, ...params].some(({ perMember }) => perMember);
  if (bodyLength !== expected || !isCounted)
    throw damaged(SNAPSHOT, "its numbers do not fit its description");
  return description;
}

export function decodeSnapshot(bytes: Uint8Array): Saved {
  const { description, body } = unseal(SNAPSHOT, bytes);
  const { members, steps, failures, method, potential, ...lists } = checkDescription(
    description,
    body.length,
  );
  const view = viewOf(body);
  let at = 0;
  function read(count: number): Float64Array {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++, at += 8) values[i] = view.getFloat64(at, true);
    return values;
  }
  const readAll = (entries: Entry[]): Record<string, PerMember> =>
    Object.fromEntries(entries.map(({ name, perMember }) => [name, perMember ? read(members) : read(1)[0]]));

  const options = { ...readAll(lists.options), method } as Saved["options"];
  const params = readAll(lists.params);
  if (potential.kind === "formula") Object.assign(options, { potential: potential.text, params });
  else if (potential.kind !== "functions") options.potential = { kind: potential.kind, params };

  const columns = stateColumns(potential.kind, method).map((column): [Column, Float64Array] => [
    column,
    read(members),
  ]);
  const { width } = emptyFailures();
  const records = { width, count: failures, values: read(width * failures) };
  const status = new Uint8Array(body.subarray(at));
  if (status.some((code) => !(code in Status))) throw damaged(SNAPSHOT, "it holds an unknown status");
  return { options, state: { steps, columns, status, failures: records } };
}

/** Moves an initial state on to the saved one. */
export function restoreState(state: EnsembleState, { steps, columns, status, failures }: SavedState): void {
  for (const [column, values] of columns) writeColumn(state, column, values);
  writeColumn(state, Column.Status, status);
  writeColumn(state, Column.Retired, status);
  Object.assign(state, { steps, failures });
}
