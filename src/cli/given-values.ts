// What flags and a model file give for the starts, the masses and the parameters.
import type { Definitions, Scope } from "../formula/text/names.js";
import { INPUTS } from "../options/fields.js";
import { constantValue } from "./constants.js";
import { type Entries, type Entry, sourceOf, writeOut } from "./entries.js";
import type { JobFlags } from "./flags.js";
import type { Axis } from "./input/grid.js";

/** By option, and then by name. Text is a formula. */
export type GivenValues = Readonly<Record<string, Entries<Axis | string>>>;

const OPTIONS = [...INPUTS.map(({ name }) => name), "params"];

export function isFormula(entry: Entry<Axis | string>): entry is Entry<string> {
  return typeof entry.value === "string";
}

export function givenValuesOf(flags: JobFlags, definitions: Definitions | undefined): GivenValues {
  return Object.fromEntries(
    OPTIONS.map((option) => [option, writeOut(option, flags[option as "params"], definitions)]),
  );
}

/**
 * A formula such as sqrt(2) becomes its number, and so has a column as any other start does. Those of a range are left
 * to the library, which works out all of them at once.
 */
export function withConstantsWorkedOut(given: GivenValues, scope: Scope): GivenValues {
  const withParameters = { ...scope, given: [...given.params.keys()] };
  function workedOut(option: string, entry: Entry<Axis | string>): Entry<Axis | string> {
    if (!isFormula(entry) || entry.indices) return entry;
    const value = constantValue(sourceOf(option, entry), withParameters);
    return value === undefined ? entry : { ...entry, value: [value] };
  }
  return Object.fromEntries(
    OPTIONS.map((option) => [
      option,
      new Map([...given[option]].map(([name, entry]) => [name, workedOut(option, entry)])),
    ]),
  );
}

/** Each with its option. */
export function formulasAmong(given: GivenValues): [string, Entry<string>][] {
  return OPTIONS.flatMap((option) =>
    [...given[option].values()].filter(isFormula).map((entry): [string, Entry<string>] => [option, entry]),
  );
}
