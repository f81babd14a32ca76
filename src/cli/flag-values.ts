// The text after a flag → its value.
import { InvalidArgumentError } from "commander";
import type { Crossing } from "../options/types.js";
import { splitOutsideBrackets } from "./brackets.js";
import { constantValue, PendingNumber } from "./constants.js";
import { UNNAMED } from "./entries.js";
import { DELIMITERS, type Delimiter } from "./input/cells.js";
import { type Axis, sizeOf } from "./input/grid.js";
import { parseNumber } from "./input/numbers.js";
import { stepHint } from "./ranges.js";

const MULTIPLE_OF_PI = /^([+-]?)(?:([^*]+?)\*?)?(?:pi|π)$/;
const DEGREES = /^(.*[\d.])\s*(?:deg|°)\s*$/;

/** Thousands are not grouped here, since commas separate the values of a list. */
function plainNumber(text: string): number | undefined {
  return /,|\d\s+\d/.test(text) ? undefined : parseNumber(text);
}

/** An angle in degrees; or a number or a multiple of π, which may be divided by a number: 1/100, -3pi/4. */
function literalValue(text: string): number | undefined {
  const degrees = plainNumber(DEGREES.exec(text)?.[1] ?? "");
  if (degrees !== undefined) return degrees * (Math.PI / 180);
  const [, dividend, divisor = "1"] = /^(.*?)(?:\/(.*))?$/s.exec(text) ?? [];
  const [multiple, sign, factor = "1"] = MULTIPLE_OF_PI.exec(dividend.trim()) ?? [];
  const [above, below] = [multiple ? factor : dividend, divisor].map(plainNumber);
  if (above === undefined || below === undefined) return undefined;
  return (multiple ? (sign === "-" ? -1 : 1) * above * Math.PI : above) / below;
}

/** A formula would skip the "a =" of a = 1, and would read the next flag as a name with two signs. */
function mayBeFormula(text: string): boolean {
  return !/^\s*$|^--|=/.test(text);
}

/** A literal, or a formula in numbers, pi and deg. */
export function numberValue(text: string): number {
  let value = literalValue(text);
  try {
    if (mayBeFormula(text)) value ??= constantValue({ text, label: "" });
  } catch {
    // Whatever is wrong with it, the examples say what is wanted.
  }
  if (value !== undefined) return value;
  throw new InvalidArgumentError(
    "Expected a number, such as -1.5, 2e-3 or 120deg, or a formula in numbers alone, such as 2*pi/sqrt(3).",
  );
}

/** A number, unless it is a formula with names, which only `define` can give values. */
export function numberOrFormula(text: string): number | PendingNumber {
  try {
    return numberValue(text);
  } catch (error) {
    if (mayBeFormula(text) && /\p{L}/u.test(text)) return new PendingNumber(text);
    throw error;
  }
}

export function countValue(text: string): number {
  const value = numberValue(text);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InvalidArgumentError("Expected a whole number from 0 up.");
}

/** A number, a list a,b,c, or a range from:to:count. */
export function axisValue(text: string): Axis {
  if (!text.includes(":")) return splitOutsideBrackets(text, ",").map(numberValue);
  const parts = text.split(":").map(numberValue);
  const [from, to, count] = parts;
  if (parts.length === 3 && Number.isFinite(to - from) && Number.isSafeInteger(count) && count >= 2)
    return { from, to, count };
  const hint = parts.length === 3 ? stepHint({ from, to, count }) : "";
  throw new InvalidArgumentError(
    `Expected FROM:TO:COUNT with a whole COUNT from 2 up, such as 0:1:11.${hint}`,
  );
}

/** An axis, or the text of a formula, whose names are not known yet. */
export function memberValue(text: string): Axis | string {
  const isOneValue = !text.includes(":") && splitOutsideBrackets(text, ",").length === 1;
  return isOneValue && literalValue(text) === undefined && mayBeFormula(text) ? text : axisValue(text);
}

export function isSingle(axis: Axis): axis is readonly [number] {
  return sizeOf(axis) === 1;
}

export function splitName(text: string): [name: string, value: string] {
  const [name, ...rest] = splitOutsideBrackets(text, "=");
  return rest.length > 0 && name.trim() !== "" ? [name.trim(), rest.join("=")] : [UNNAMED, text];
}

/** a=1,2,b=3 is a=1,2 and b=3. */
export function splitAssignments(text: string): string[] {
  const assignments: string[][] = [];
  for (const item of splitOutsideBrackets(text, ",")) {
    if (assignments.length === 0 || splitName(item)[0] !== UNNAMED) assignments.push([]);
    assignments[assignments.length - 1].push(item);
  }
  return assignments.map((items) => items.join());
}

export function choiceValue(choices: readonly string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text)) return text;
    throw new InvalidArgumentError(`Expected one of ${choices.join(", ")}.`);
  };
}

export function delimiterValue(text: string): Delimiter {
  const wanted = text === "\\t" ? "\t" : text;
  const entry = Object.entries(DELIMITERS).find((names) => names.includes(wanted));
  if (entry) return entry[1];
  throw new InvalidArgumentError(`Expected one of ${Object.keys(DELIMITERS).join(", ")}.`);
}

/** A level of x or p, a formula, or an equation of two formulas. */
export function crossingValue(text: string): Crossing {
  const [left, right] = splitName(text.replace("==", "="));
  if (left === UNNAMED) return { when: text };
  const level = literalValue(right);
  if (level !== undefined && left === "x") return { x: level };
  if (level !== undefined && left === "p") return { p: level };
  return { when: `${left} - (${right.trim()})` };
}

export function encodingValue(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    throw new InvalidArgumentError(
      "Expected an encoding such as utf-8, windows-1252, macintosh, shift_jis or gbk.",
    );
  }
}

export function pathValue(text: string): string {
  if (text === "" || text.startsWith("--"))
    throw new InvalidArgumentError("Expected a file's name. Write ./ before one that begins with --.");
  return text;
}
