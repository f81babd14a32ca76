// Writes out the keys that are ranges, such as "q[i = 1..N]".
import type { Source } from "../formula/text/error.js";
import { constantOf } from "../formula/text/indices.js";
import type { Definitions } from "../formula/text/names.js";
import { readingOf } from "../formula/text/reading.js";
import { isName } from "../formula/text/tokens.js";
import { objectOf } from "../trees.js";
import { type Given, RangeFormula, show } from "./check.js";

const MAX_NAMES = 100_000;

const INDEXED = /^\s*([^\s[\]]+)\s*\[(.*)\]\s*$/s;
const RANGE = /^\s*([^\s=]+)\s*=(.+?)\.\.(.+)$/s;

export function isRangeKey(key: string): boolean {
  return key.includes("[");
}

/** At the commas outside any brackets. */
function itemsOf(list: string): string[] {
  const items = [""];
  let depth = 0;
  for (const character of list) {
    depth += +"([".includes(character) - +")]".includes(character);
    if (character === "," && depth === 0) items.push("");
    else items[items.length - 1] += character;
  }
  return items;
}

function indexOf(source: Source, definitions: Definitions | undefined, least: number): number {
  const scope = { coordinates: [], given: [], definitions };
  const value = constantOf(readingOf(source, scope).tree, (definition) => readingOf(definition, scope).tree);
  if (typeof value === "number" && Number.isSafeInteger(value) && value >= least) return value;
  throw new RangeError(
    `In ${source.label}, ${source.text.trim()} must be a whole constant from 0 up${typeof value === "number" ? `; got ${value}` : `, but ${value}`}`,
  );
}

/** Each name that a key stands for, with the values of its indices. */
export function namesOfKey(
  option: string,
  key: string,
  definitions?: Definitions,
): [string, Source["indices"]][] {
  const label = `${option}.${key}`;
  const [, base = "", list] = INDEXED.exec(key) ?? [];
  const items = isName(base) ? itemsOf(list) : [];
  if (items.length === 0 || items.some((item) => item.includes("=") && !isName(RANGE.exec(item)?.[1] ?? "")))
    throw new TypeError(
      `${option} has the key ${show(key)}. Write a range as "q[i = 1..N]" or "w[i = 1..N, j = 1..N]"`,
    );
  let found: [string, Source["indices"]][] = [[base, {}]];
  for (const [place, item] of items.entries()) {
    const [, index, first = item, last = item] = RANGE.exec(item) ?? [];
    let count = 0;
    found = found.flatMap(([name, indices]) => {
      const from = indexOf({ text: first, label, indices }, definitions, 0);
      const length = Math.max(indexOf({ text: last, label, indices }, definitions, -MAX_NAMES) - from + 1, 0);
      count += length;
      if (count > MAX_NAMES)
        throw new RangeError(`${label} must stand for at most ${MAX_NAMES} names; it has more`);
      return Array.from({ length }, (_, k): [string, Source["indices"]] => [
        `${name}${place > 0 ? "_" : ""}${from + k}`,
        index ? { ...indices, [index]: from + k } : indices,
      ]);
    });
  }
  return found;
}

/** A name that has a key of its own takes that value, wherever a range holds it too. */
export function writtenOut(option: string, given: Given, definitions?: Definitions): Given {
  const entries = new Map<string, { key: string; value: unknown }>();
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined) continue;
    for (const [name, indices] of isRangeKey(key) ? namesOfKey(option, key, definitions) : [[key] as const]) {
      const rival = entries.get(name)?.key;
      if (rival !== undefined && rival.includes("=") === key.includes("="))
        throw new TypeError(`${option} gives ${show(name)} twice: in ${show(rival)} and in ${show(key)}`);
      if (rival !== undefined && key.includes("=")) continue;
      const isFormula = indices && typeof value === "string";
      entries.set(name, {
        key,
        value: isFormula ? new RangeFormula(value, `${option}.${key}`, indices) : value,
      });
    }
  }
  return objectOf([...entries.keys()], (name) => entries.get(name)?.value);
}

const OPTIONS_BY_NAME = ["x0", "p0", "v0", "mass", "force", "rates", "params", "outputs", "statistics"];

export function withRangesWrittenOut(given: Given, definitions?: Definitions): Given {
  let options = given;
  for (const option of OPTIONS_BY_NAME) {
    const value = given[option];
    if (
      typeof value !== "object" ||
      value === null ||
      Symbol.iterator in value ||
      !Object.keys(value).some(isRangeKey)
    )
      continue;
    // The checks also read inherited options.
    options = Object.create(options, {
      [option]: { value: writtenOut(option, value as Given, definitions) },
    });
  }
  return options;
}
