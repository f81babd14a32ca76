// The option `define`, from a model file and from flags.
import type { Definitions } from "../formula/text/names.js";
import { checkDefinitions } from "../options/definitions.js";
import { isRangeKey } from "../options/ranges.js";
import { type Entry, formulasByKey, writeOut } from "./entries.js";

export function definitionsOf(entries: readonly Entry<string>[] | undefined): {
  define?: Record<string, string>;
  definitions?: Definitions;
} {
  if (!entries) return {};
  // The ends of a range may use the definitions that are none.
  const plain = writeOut(
    "define",
    entries.filter(({ key }) => !isRangeKey(key)),
  );
  const define = formulasByKey(writeOut("define", entries, checkDefinitions(formulasByKey(plain))));
  return { define, definitions: checkDefinitions(define) };
}
