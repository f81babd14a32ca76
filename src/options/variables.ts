// Checks the variables that `x0` names. Each is a coordinate with a momentum, unless `rates` gives it a rate.

import { meaningOf } from "../formula/text/names.js";
import { isName } from "../formula/text/tokens.js";
import { MAX_COORDINATES } from "../kernel/contract.js";
import { isAmong } from "../name-lists.js";
import { checkKeys, type Given, isList, mismatch, show } from "./check.js";

export interface Variables {
  /** The keys of `x0`, if it has any. Else the one variable is x. */
  names?: readonly string[];
  coordinates: readonly string[];
  firstOrder: readonly string[];
}

/** Whether a value is an object with an entry for each coordinate. One of them may be called "length". */
export function isByCoordinate(value: unknown): value is Given {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) return false;
  return !isList(value) || (value.length > 0 && !(0 in value));
}

/** A first-order x has no velocity, so v_x may then be a name of its own. */
export function checkCoordinateNames(
  names: readonly string[],
  option: string,
  firstOrder: readonly string[] = [],
): readonly string[] {
  if (names.length < 1 || names.length > MAX_COORDINATES)
    throw new RangeError(
      `${option} must name from 1 to ${MAX_COORDINATES} coordinates; got ${names.length}${names.length > 0 ? ". Make parts that do not interact the members of a batch" : ""}`,
    );
  const coordinates = names.filter((name) => !isAmong(firstOrder, name));
  for (const name of names) {
    // p_x is the momentum of x, and no other coordinate could give it a meaning.
    const owner = name.slice(name.indexOf("_") + 1);
    const others = isAmong(coordinates, owner) ? [owner] : [];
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

function namesWithRates(rates: unknown, all: readonly string[]): readonly string[] {
  if (rates === undefined) return [];
  if (typeof rates === "string" && all.length === 1) return all;
  if (!isByCoordinate(rates))
    throw new TypeError(
      mismatch("rates", `an object of formulas by name, such as { ${all[0]}: "-${all[0]}" }`, rates),
    );
  checkKeys("name of x0 in rates", rates, all);
  return all.filter((name) => Object.hasOwn(rates, name) && rates[name] !== undefined);
}

export function checkVariables({ x0, rates }: Given): Variables {
  const names = isByCoordinate(x0) ? Object.keys(x0).filter((name) => x0[name] !== undefined) : undefined;
  const all = names ?? ["x"];
  const firstOrder = namesWithRates(rates, all);
  if (names) checkCoordinateNames(names, "x0", firstOrder);
  return { names, coordinates: all.filter((name) => !isAmong(firstOrder, name)), firstOrder };
}
