// Checks the per-member options.

import type { Source } from "../formula/text/error.js";
import {
  checkFormula,
  checkKeys,
  checkObject,
  checkPerMember,
  checkPositive,
  type Given,
  isFormula,
  mismatch,
} from "./check.js";
import { INPUTS } from "./fields.js";
import { type PerMember, valueFor } from "./per-member.js";
import { isByCoordinate, type Variables } from "./variables.js";

export interface NamedValues {
  /** For messages. */
  name: string;
  /** NaN until its formula has been worked out, if it has one. */
  values: PerMember;
  formula?: Source;
}

/** By option. */
export type Rows = Record<string, NamedValues[]>;

/** `check` is for numbers. */
function namedValues(
  name: string,
  value: unknown,
  check: (name: string, value: unknown) => PerMember,
): NamedValues {
  return isFormula(value)
    ? { name, values: Number.NaN, formula: checkFormula(name, value) }
    : { name, values: check(name, value) };
}

/** An option's entry for each of `keys`, with its name for messages. With no keys there is one. */
export function entriesOf(
  option: string,
  value: unknown,
  keys: readonly string[] | undefined,
): [string, unknown][] {
  if (!keys || !isByCoordinate(value)) return (keys ?? [option]).map(() => [option, value]);
  checkKeys(`coordinate in ${option}`, value, keys);
  return keys.map((name) => [`${option}.${name}`, Object.hasOwn(value, name) ? value[name] : undefined]);
}

/** The same for an option that only coordinates have. Where there are none, nothing but "at rest" may be said of them. */
export function entriesByCoordinate(
  option: string,
  value: unknown,
  { names, coordinates, firstOrder }: Variables,
): [string, unknown][] {
  const saysAtRest = value === 0 && (option === "p0" || option === "v0");
  const isMisplaced = (name: string): boolean =>
    isByCoordinate(value)
      ? Object.hasOwn(value, name) && value[name] !== undefined
      : coordinates.length === 0 && value !== undefined && !saysAtRest;
  const misplaced = firstOrder.find(isMisplaced);
  if (misplaced)
    throw new TypeError(
      `${option} cannot apply to "${misplaced}", which has a rate and so no momentum. Leave it out`,
    );
  return coordinates.length === 0 ? [] : entriesOf(option, value, names && coordinates);
}

/** A NaN or infinite value in a list is one bad member; a value that should be positive and is not is a bad call. */
export function checkValues(name: string, value: unknown, isPositive = false): PerMember {
  const values = checkPerMember(name, value);
  if (!isPositive) return values;
  if (typeof values === "number") return checkPositive(name, values);
  for (let i = 0; i < values.length; i++) {
    if (values[i] <= 0) throw new RangeError(mismatch(`${name}[${i}]`, "positive", values[i]));
  }
  return values;
}

/** Beside `rates`, a name with no p0 may as well be one whose rate was forgotten. */
function checkHasMomenta({ rates, p0, v0 }: Given, { coordinates }: Variables): void {
  if (rates !== undefined && coordinates.length > 0 && p0 === undefined && v0 === undefined)
    throw new TypeError(`"${coordinates[0]}" has no rate, and so needs p0 or v0; got neither`);
}

/** The rows of each input that is given or has a default. */
export function checkInputs(given: Given, variables: Variables): Rows {
  checkHasMomenta(given, variables);
  const checked: Rows = {};
  for (const { name: option, input, shape } of INPUTS) {
    const rival = INPUTS.find((other) => other.input.insteadOf === option && given[other.name] !== undefined);
    if (rival && given[option] !== undefined)
      throw new TypeError(`Give one of ${option} and ${rival.name}; got both`);
    if (rival || (input.insteadOf && given[option] === undefined)) continue;
    const value = given[option];
    const entries =
      shape === "p"
        ? entriesByCoordinate(option, value, variables)
        : entriesOf(option, value, shape ? variables.names : undefined);
    const check = (name: string, entry: unknown): PerMember => checkValues(name, entry, input.isPositive);
    checked[option] = entries.map(([name, own]) => {
      const entry = value === undefined ? input.fallback : own;
      return shape ? namedValues(name, entry, check) : { name, values: check(name, entry) };
    });
  }
  return checked;
}

/** By name. */
export function checkParams(value: unknown): Map<string, NamedValues> {
  const entries = value === undefined ? [] : Object.entries(checkObject("params", value));
  return new Map(
    entries.flatMap(([name, entry]) =>
      entry === undefined ? [] : [[name, namedValues(`params.${name}`, entry, checkPerMember)]],
    ),
  );
}

export function countMembers(inputs: readonly NamedValues[]): number {
  let first: { name: string; length: number } | undefined;
  for (const { name, values } of inputs) {
    if (typeof values === "number") continue;
    first ??= { name, length: values.length };
    if (values.length !== first.length)
      throw new RangeError(
        mismatch(name, `a number, or a list of ${first.length} like ${first.name}`, values),
      );
  }
  return first?.length ?? 1;
}

export function momentaOf(velocities: PerMember, masses: PerMember, members: number): PerMember {
  if (typeof velocities === "number" && typeof masses === "number") return velocities * masses;
  if (masses === 1) return velocities;
  return new Float64Array(members).map((_, i) => valueFor(velocities, i) * valueFor(masses, i));
}
