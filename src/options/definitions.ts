// Checks the option `define`.
import { cached } from "../cache.js";
import type { Definition, Definitions } from "../formula/text/names.js";
import { isName } from "../formula/text/tokens.js";
import { firstRepeated } from "../name-lists.js";
import { checkFormula, checkObject, type Given, isList, mismatch, RangeFormula, show } from "./check.js";
import { isRangeKey, writtenOut } from "./ranges.js";

const FUNCTION = /^\s*([^\s()]+)\s*\((.*)\)\s*$/s;

/** For a definition, an argument or a table. */
export function checkOwnName(option: string, name: string): string {
  if (isName(name) && name !== "t" && name !== "sum") return name;
  const rule =
    isName(name) || name === "pi"
      ? "which a formula reads as something else"
      : "but a name has only letters, digits and _";
  throw new RangeError(`${option} has the name ${show(name)}, ${rule}`);
}

function definitionsOf(given: Given): Definitions {
  const all = Object.entries(given).map(([key, value]): [string, Definition] => {
    const [, name = key, list] = FUNCTION.exec(key) ?? [];
    const label = `define.${checkOwnName("define", name)}`;
    const args = list?.split(",").map((arg) => arg.trim());
    if (args?.some((arg) => !isName(arg)) || firstRepeated(args ?? []))
      throw new TypeError(
        `define has the key ${show(key)}. Write a function as "f(a, b)", with a name of its own for each argument`,
      );
    if (typeof value === "string" || value instanceof RangeFormula)
      return [name, { source: checkFormula(label, value), args }];
    if (!Number.isFinite(value))
      throw new TypeError(
        mismatch(label, "a formula or a finite number", value) +
          (isList(value) ? ". Give a list in params" : ""),
      );
    return [name, { source: { text: `${value}`, label }, args }];
  });
  const names = all.map(([name]) => name);
  const repeated = firstRepeated(names);
  if (repeated) throw new TypeError(`define gives ${show(repeated)} twice`);
  return { names, entries: all.map(([, definition]) => definition) };
}

/** The ends of a range may use the definitions that are none. */
const definitionsFor = cached((entries: [string, unknown][]): Definitions => {
  const plain = definitionsOf(Object.fromEntries(entries.filter(([key]) => !isRangeKey(key))));
  return entries.some(([key]) => isRangeKey(key))
    ? definitionsOf(writtenOut("define", Object.fromEntries(entries), plain))
    : plain;
});

export function checkDefinitions(value: unknown): Definitions | undefined {
  if (value === undefined) return undefined;
  return definitionsFor(
    Object.entries(checkObject("define", value)).filter(([, entry]) => entry !== undefined),
  );
}
