// Checks the option `tables`.
import type { TableForm } from "../formula/text/names.js";
import { numbersOf, OUTSIDES, type Points } from "../tables/pieces.js";
import { checkChoice, checkKeys, checkNumbers, checkObject, mismatch } from "./check.js";
import { checkOwnName } from "./definitions.js";

const TABLE_KEYS: readonly string[] = ["at", "values", "interpolation", "outside"];

/** A table takes 72 bytes a point in the kernel. */
const MAX_POINTS = 2 ** 22;

export interface CheckedTables {
  forms: readonly TableForm[];
  numbers: Float64Array;
}

function checkColumn(name: string, value: unknown): Float64Array {
  const given = checkNumbers(name, value);
  if (given.length < 2 || given.length > MAX_POINTS)
    throw new RangeError(mismatch(name, `a list of 2 to ${MAX_POINTS} numbers`, value));
  const column = Float64Array.from(given);
  const bad = column.findIndex((entry) => !Number.isFinite(entry));
  if (bad >= 0) throw new RangeError(mismatch(`${name}[${bad}]`, "a finite number", column[bad]));
  return column;
}

function checkPoints(label: string, value: unknown): Points {
  const given = checkObject(label, value);
  checkKeys(`option of ${label}`, given, TABLE_KEYS);
  const [at, values] = ["at", "values"].map((key) => checkColumn(`${label}.${key}`, given[key]));
  if (values.length !== at.length)
    throw new RangeError(mismatch(`${label}.values`, `a list of ${at.length} like ${label}.at`, values));
  const back = at.findIndex((knot, k) => knot <= at[k - 1]);
  if (back >= 0)
    throw new RangeError(
      mismatch(`${label}.at[${back}]`, `above the one before it, ${at[back - 1]}`, at[back]),
    );
  const { interpolation = "cubic", outside = "fail" } = given;
  const points = {
    at,
    values,
    isLinear: checkChoice(`${label}.interpolation`, interpolation, ["cubic", "linear"]) === "linear",
    outside: checkChoice(`${label}.outside`, outside, OUTSIDES),
  };
  // A whole turn of a sine comes back to its first value only to rounding error. That is no jump.
  const rounding = 16 * Number.EPSILON * values.reduce((most, entry) => Math.max(most, Math.abs(entry)), 0);
  if (outside === "periodic" && Math.abs(values[at.length - 1] - values[0]) <= rounding)
    values[at.length - 1] = values[0];
  return points;
}

function formOf(name: string, { values, isLinear, outside }: Points): TableForm {
  const [first, last] = [values[0], values[values.length - 1]];
  return {
    name,
    isLinear,
    isPeriodic: outside === "periodic",
    isBounded: outside === "fail",
    hasJump: outside === "periodic" ? first !== last : outside === "zero" && (first !== 0 || last !== 0),
  };
}

export function checkTables(value: unknown): CheckedTables | undefined {
  if (value === undefined) return undefined;
  const entries = Object.entries(checkObject("tables", value)).filter(([, table]) => table !== undefined);
  const points = entries.map(([name, table]) => checkPoints(`tables.${checkOwnName("tables", name)}`, table));
  return { forms: entries.map(([name], k) => formOf(name, points[k])), numbers: numbersOf(points) };
}
