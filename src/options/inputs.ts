// Checks the per-member options, and the coordinates that `x0` names.

import { meaningOf } from "../formula/names.js";
import { isName } from "../formula/text/tokens.js";
import { MAX_COORDINATES } from "../kernel/contract.js";
import { checkKeys, checkPerMember, checkPositive, type Given, isList, mismatch, show } from "./check.js";
import { INPUTS, type InputRules } from "./fields.js";
import { type PerMember, valueFor } from "./per-member.js";

export interface NamedValues {
  /** For messages. */
  name: string;
  values: PerMember;
}

/** Whether a value is an object with an entry for each coordinate. One of them may be called "length". */
export function isByCoordinate(value: unknown): value is Given {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) return false;
  return !isList(value) || (value.length > 0 && !(0 in value));
}

export function checkCoordinateNames(names: readonly string[], option: string): readonly string[] {
  if (names.length < 1 || names.length > MAX_COORDINATES)
    throw new RangeError(`${option} must name from 1 to ${MAX_COORDINATES} coordinates; got ${names.length}`);
  for (const name of names) {
    const others = names.filter((other) => other !== name);
    const isTaken =
      name === "t" ||
      (name.includes("_") && meaningOf(name, { coordinates: others, given: [] }).kind !== "parameter");
    if (isName(name) && !isTaken) continue;
    const rule = isTaken
      ? "which a formula reads as something else"
      : "which a formula cannot use: a name has letters, digits and _";
    throw new RangeError(`${option} names the coordinate ${show(name)}, ${rule}`);
  }
  return names;
}

/** The names, if `x0` gives any. */
export function checkCoordinates(x0: unknown): readonly string[] | undefined {
  if (!isByCoordinate(x0)) return undefined;
  return checkCoordinateNames(
    Object.keys(x0).filter((name) => x0[name] !== undefined),
    "x0",
  );
}

/** An option's entry for each coordinate, with its name for messages. */
export function entriesOf(
  option: string,
  value: unknown,
  coordinates: readonly string[] | undefined,
): [string, unknown][] {
  if (!coordinates || !isByCoordinate(value)) return (coordinates ?? [option]).map(() => [option, value]);
  checkKeys(`coordinate in ${option}`, value, coordinates);
  return coordinates.map((name) => [
    `${option}.${name}`,
    Object.hasOwn(value, name) ? value[name] : undefined,
  ]);
}

/** A NaN or infinite value in a list is one bad member; a value that should be positive and is not is a bad call. */
function checkValues(name: string, value: unknown, { isPositive }: InputRules): PerMember {
  const values = checkPerMember(name, value);
  if (!isPositive) return values;
  if (typeof values === "number") return checkPositive(name, values);
  for (let i = 0; i < values.length; i++) {
    if (values[i] <= 0) throw new RangeError(mismatch(`${name}[${i}]`, "positive", values[i]));
  }
  return values;
}

/** The rows of each input that is given or has a default. */
export function checkInputs(
  given: Given,
  coordinates: readonly string[] | undefined,
): Record<string, NamedValues[]> {
  const checked: Record<string, NamedValues[]> = {};
  for (const { name: option, input, perCoordinate } of INPUTS) {
    const rival = INPUTS.find((other) => other.input.insteadOf === option && given[other.name] !== undefined);
    if (rival && given[option] !== undefined)
      throw new TypeError(`Give one of ${option} and ${rival.name}; got both`);
    if (rival || (input.insteadOf && given[option] === undefined)) continue;
    const value = given[option] === undefined ? input.fallback : given[option];
    checked[option] = entriesOf(option, value, perCoordinate ? coordinates : undefined).map(
      ([name, entry]) => ({
        name,
        values: checkValues(name, entry, input),
      }),
    );
  }
  return checked;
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
