// The entries of an option that has names, from a model file and from flags, as one entry for each name.
import type { Source } from "../formula/text/error.js";
import type { Definitions } from "../formula/text/names.js";
import { RangeFormula } from "../options/check.js";
import { isRangeKey, writtenOut } from "../options/ranges.js";

/** The key of a value that is given with no name. */
export const UNNAMED = "";

export interface Entry<Value> {
  /** As it was written: a name, a range such as q[i = 1..N], or `UNNAMED`. */
  key: string;
  value: Value;
  isFromModel?: boolean;
  /** A parameter of the model file that only a formula which is not in force may have needed. */
  mayBeIdle?: boolean;
  /** All of the flag's text, in which what looks like a name may be the "F =" before a formula. */
  text?: string;
  /** Once a range is written out: the values of its indices for this name. */
  indices?: Source["indices"];
}

export type Entries<Value> = ReadonlyMap<string, Entry<Value>>;

/** What the library's messages call it. */
export function labelOf(option: string, key: string): string {
  return key === UNNAMED ? option : `${option}.${key.replace(/^([^[]*?)\s*\(.*/s, "$1")}`;
}

function byName<Value>(
  option: string,
  entries: readonly Entry<Value>[],
  definitions: Definitions | undefined,
): [string, Entry<Value>][] {
  if (!entries.some(({ key }) => isRangeKey(key))) return entries.map((entry) => [entry.key, entry]);
  // The library gives a formula the indices of each name, so an entry's place goes through it as one.
  const places = Object.fromEntries(entries.map(({ key }, place) => [key, `${place}`]));
  return Object.entries(writtenOut(option, places, definitions)).map(([name, place]) => {
    if (!(place instanceof RangeFormula)) return [name, entries[Number(place)]];
    const entry = entries[Number(place.text)];
    return [name, entry.key.includes("=") ? { ...entry, indices: place.indices } : entry];
  });
}

/** A range for this name alone: q[i = 3..3]. */
function narrowedKey(name: string, { key, indices = {} }: Entry<unknown>): string {
  const base = key.slice(0, key.indexOf("[")).trim();
  const items = name.slice(base.length).split("_");
  for (const [index, value] of Object.entries(indices))
    items[items.indexOf(`${value}`)] = `${index} = ${value}..${value}`;
  return `${base}[${items.join(", ")}]`;
}

/** A flag's entry replaces the model's for each name that it stands for. */
export function writeOut<Value>(
  option: string,
  entries: readonly Entry<Value>[] = [],
  definitions?: Definitions,
): Map<string, Entry<Value>> {
  const [ofModel, ofFlags] = [true, false].map((wanted) =>
    byName(
      option,
      entries.filter(({ isFromModel = false }) => isFromModel === wanted),
      definitions,
    ),
  );
  const all = new Map(ofModel);
  // The library refuses two ranges that share a name.
  const overlapped = new Set(ofFlags.map(([name, { indices }]) => indices && all.get(name)?.key));
  for (const [name, entry] of ofModel)
    if (entry.indices && overlapped.has(entry.key))
      all.set(name, { ...entry, key: narrowedKey(name, entry) });
  for (const [name, entry] of ofFlags) all.set(name, entry);
  return all;
}

export function sourceOf(option: string, { key, value, indices }: Entry<string>): Source {
  return { text: value, label: labelOf(option, key), indices };
}

/** A formula as the library takes it. One with indices keeps its range, which is plain data and so can go to a worker. */
export function keyedFormula(name: string, { key, value, indices }: Entry<string>): [string, string] {
  return [indices ? key : name, value];
}

export function formulasByKey(entries: Entries<string>): Record<string, string> {
  return Object.fromEntries([...entries].map(([name, entry]) => keyedFormula(name, entry)));
}
