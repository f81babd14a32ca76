// The value of a formula in which nothing varies.
import { compileStarts } from "../formula/compile.js";
import type { Source } from "../formula/text/error.js";
import type { Scope } from "../formula/text/names.js";
import { readingsOf } from "../formula/text/reading.js";
import { calculateInKernel } from "../kernel/calculate.js";
import { calculateFromRows } from "../options/starts.js";

const NO_NAMES: Scope = { coordinates: [], given: [] };

/** Undefined if it reads a parameter, a variable or a table. The kernel works it out, so it has the library's bits. */
export function constantValue(source: Source, scope: Scope = NO_NAMES): number | undefined {
  for (const [, { uses, functions }] of readingsOf([source], scope)) {
    if ([...uses.values()].some(({ kind }) => kind !== "constant")) return undefined;
    if (scope.tables?.some(({ name }) => functions.has(name))) return undefined;
  }
  const calculation = compileStarts({
    ...NO_NAMES,
    firstOrder: [],
    names: [],
    definitions: scope.definitions,
    formulas: { params: [source] },
  });
  return calculateFromRows(calculation, {}, { members: 1, t0: 0, calculate: calculateInKernel })[0] as number;
}
