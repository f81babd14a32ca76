// The text after a flag → its value.
import { InvalidArgumentError } from "commander";
import type { Crossing } from "../options/types.js";
import { type Axis, sizeOf } from "./input/grid.js";
import { parseNumber } from "./input/numbers.js";
import { stepHint } from "./ranges.js";

const MULTIPLE_OF_PI = /^([+-]?)(?:([^*]+?)\*?)?(?:pi|π)$/;

/** A number or a multiple of π, which may be divided by a number: 1/100, -3*pi/4. */
export function numberValue(text: string): number {
  // Thousands are not grouped here, since commas separate the values of a list.
  const plain = (part: string): number => {
    const value = /,|\d\s+\d/.test(part) ? undefined : parseNumber(part);
    if (value === undefined)
      throw new InvalidArgumentError("Expected a number, such as -1.5, 2e-3, 1/100 or pi/2.");
    return value;
  };
  const [, dividend, divisor = "1"] = /^(.*?)(?:\/(.*))?$/s.exec(text) ?? [];
  const [multiple, sign, factor = "1"] = MULTIPLE_OF_PI.exec(dividend.trim()) ?? [];
  return (multiple ? (sign === "-" ? -1 : 1) * plain(factor) * Math.PI : plain(dividend)) / plain(divisor);
}

export function countValue(text: string): number {
  const value = numberValue(text);
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new InvalidArgumentError("Expected a whole number from 0 up.");
}

/** A number, a list a,b,c, or a range from:to:count. */
export function axisValue(text: string): Axis {
  if (!text.includes(":")) return text.split(",").map(numberValue);
  const parts = text.split(":").map(numberValue);
  const [from, to, count] = parts;
  if (parts.length === 3 && Number.isFinite(to - from) && Number.isSafeInteger(count) && count >= 2)
    return { from, to, count };
  const hint = parts.length === 3 ? stepHint({ from, to, count }) : "";
  throw new InvalidArgumentError(
    `Expected FROM:TO:COUNT with a whole COUNT from 2 up, such as 0:1:11.${hint}`,
  );
}

export function isSingle(axis: Axis): axis is readonly [number] {
  return sizeOf(axis) === 1;
}

/** The name of a value that is given with none. */
export const UNNAMED = "";

export function splitName(text: string): [name: string, value: string] {
  const [, name = UNNAMED, value = text] = /^\s*([^=]+?)\s*=(.*)$/s.exec(text) ?? [];
  return [name, value];
}

/** For a flag that is repeated with NAME=VALUE. */
export function namedValues<Value>(
  parse: (text: string) => Value,
  name: "required" | "optional" | "refused" = "required",
): (text: string, earlier?: Map<string, Value>) => Map<string, Value> {
  return (text, earlier = new Map()) => {
    const [key, value] = name === "refused" ? [UNNAMED, text] : splitName(text);
    if (key === UNNAMED && name === "required") throw new InvalidArgumentError("Expected NAME=VALUE.");
    if (earlier.has(key)) throw new InvalidArgumentError(`${key || "The flag"} is given twice.`);
    return earlier.set(key, parse(value));
  };
}

export function repeatedValue(text: string, earlier: string[] = []): string[] {
  earlier.push(text);
  return earlier;
}

export function namesValue(text: string): string[] {
  return text.split(",").map((name) => name.trim());
}

/** A level of x or p, a formula, or an equation of two formulas. */
export function crossingValue(text: string): Crossing {
  const [left, right] = splitName(text.replace("==", "="));
  if (left === UNNAMED) return { when: text };
  try {
    if (left === "x") return { x: numberValue(right) };
    if (left === "p") return { p: numberValue(right) };
  } catch {
    // The level is a formula too.
  }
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
