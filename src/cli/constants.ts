// The value of a formula in which nothing varies.
import { compileStarts } from "../formula/compile.js";
import type { Source } from "../formula/text/error.js";
import type { Definitions, Scope } from "../formula/text/names.js";
import { readingsOf } from "../formula/text/reading.js";
import { calculateInKernel } from "../kernel/calculate.js";
import { show } from "../options/check.js";
import { calculateFromRows } from "../options/starts.js";
import { CommandError } from "./errors.js";
import { flagOf } from "./wording.js";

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

/** The formula of a flag such as --t-end, until the definitions are known. */
export class PendingNumber {
  constructor(readonly text: string) {}
}

export function withNumbersWorkedOut<Flags extends object>(
  flags: Flags,
  definitions: Definitions | undefined,
): Flags {
  const entries = Object.entries(flags).map(([label, given]) => {
    if (!(given instanceof PendingNumber)) return [label, given];
    const value = constantValue({ text: given.text, label }, { ...NO_NAMES, definitions });
    if (value !== undefined) return [label, value];
    throw new CommandError(
      `${flagOf(label)} is ${show(given.text)}. Expected a number, or a formula in numbers and the constants of define. It is the same for all members, and so cannot read a parameter`,
    );
  });
  return Object.fromEntries(entries);
}
