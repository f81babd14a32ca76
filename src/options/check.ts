// Checks of single values. Each error names the option, what was expected and what came.
import type { Source } from "../formula/text/error.js";
import { isAmong, listed } from "../name-lists.js";
import type { PerMember } from "./per-member.js";

export type Given = Readonly<Record<string, unknown>>;

export function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return isList(value) ? `a list of ${value.length}` : "an object";
}

export function mismatch(name: string, expected: string, value: unknown): string {
  return `${name} must be ${expected}; got ${show(value)}`;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== "object" || value === null) return false;
  const { length } = value as { length?: unknown };
  return Number.isSafeInteger(length) && (length as number) >= 0;
}

export function checkObject(name: string, value: unknown): Given {
  if (typeof value !== "object" || value === null || Symbol.iterator in value) {
    throw new TypeError(mismatch(name, "a plain object", value));
  }
  return value as Given;
}

export function checkNumber(
  name: string,
  value: unknown,
  expected: string,
  holds: (value: number) => boolean,
): number {
  if (typeof value !== "number") throw new TypeError(mismatch(name, expected, value));
  if (!Number.isFinite(value) || !holds(value)) throw new RangeError(mismatch(name, expected, value));
  return value;
}

export function checkFinite(name: string, value: unknown): number {
  return checkNumber(name, value, "a finite number", () => true);
}

export function checkPositive(name: string, value: unknown): number {
  return checkNumber(name, value, "a positive finite number", (n) => n > 0);
}

export function checkStep(value: unknown): number {
  return checkNumber("dt", value, "a finite number other than 0", (n) => n !== 0);
}

export function checkCount(name: string, value: unknown, least: number): number {
  return checkNumber(
    name,
    value,
    `a whole number from ${least} to 2^53 - 1`,
    (n) => Number.isSafeInteger(n) && n >= least,
  );
}

export function checkFlag(name: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== "boolean")
    throw new TypeError(mismatch(name, "true or false", value));
  return value === true;
}

export function checkChoice<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  const message = mismatch(name, `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`, value);
  throw typeof value === "string"
    ? new RangeError(message + suggestion(value, choices))
    : new TypeError(message);
}

export function checkNumbers(
  name: string,
  value: unknown,
  expected = "a list of numbers",
): ArrayLike<number> {
  if (!isList(value)) throw new TypeError(mismatch(name, expected, value));
  // A typed array's elements are all of one type.
  const count = ArrayBuffer.isView(value) ? Math.min(value.length, 1) : value.length;
  for (let i = 0; i < count; i++) {
    if (typeof value[i] !== "number") throw new TypeError(mismatch(`${name}[${i}]`, "a number", value[i]));
  }
  return value as ArrayLike<number>;
}

/** What a range's formula becomes for each of its names. */
export class RangeFormula implements Source {
  constructor(
    readonly text: string,
    readonly label: string,
    readonly indices: Source["indices"],
  ) {}
}

export function isFormula(value: unknown): boolean {
  return typeof value === "string" || value instanceof RangeFormula;
}

export function checkFormula(label: string, text: unknown): Source {
  if (text instanceof RangeFormula) return text;
  if (typeof text !== "string") throw new TypeError(mismatch(label, "a formula", text));
  return { text, label };
}

export function checkPerMember(name: string, value: unknown): PerMember {
  return typeof value === "number" ? value : checkNumbers(name, value, "a number or a list of numbers");
}

/** Returns how many members the result has. */
export function checkMember(result: unknown, member: unknown): number {
  const { status } = checkObject("result", result);
  if (!isList(status)) throw new TypeError(mismatch("result.status", "a list", status));
  checkNumber(
    "member",
    member,
    `an index below ${status.length}`,
    (i) => Number.isInteger(i) && i >= 0 && i < status.length,
  );
  return status.length;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length];
}

/** The end of a sentence that offers the nearest known name, or "" if none is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const distances = known.map((name) => editDistance(word.slice(0, 60).toLowerCase(), name.toLowerCase()));
  const least = distances.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
  return least <= Math.max(1, Math.ceil(word.length / 3))
    ? `. Did you mean "${known[distances.indexOf(least)]}"?`
    : "";
}

/** Keys set to `undefined` count as absent. */
export function checkKeys(what: string, given: Given, known: readonly string[]): void {
  for (const key of Object.keys(given)) {
    if (isAmong(known, key) || given[key] === undefined) continue;
    const expected = known.length > 0 ? `expected one of ${listed(known)}` : "there are none";
    throw new TypeError(`Unknown ${what} ${show(key)}: ${expected}${suggestion(key, known)}`);
  }
}
