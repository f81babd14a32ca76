// What the tests of hard cases share.
import { integrateBatch } from "lexgrad";
import { expectClose, expectStatus, IMPLICIT_METHODS } from "../support.ts";

export const tolerance = 1e-10;

/** Those that take any system, and a tolerance. */
export const GENERAL_METHODS = ["series", ...IMPLICIT_METHODS];
/** Those that take a tolerance for H = p²/2m + V(x). */
export const VARIABLE_METHODS = [
  ...GENERAL_METHODS,
  "locally-exact-6",
  "locally-exact-8",
  "modified-discrete-gradient",
];
export const ALL_METHODS = [...VARIABLE_METHODS, "leapfrog", "explicit-predictor"];

/** For `describe.each`. A force, even of 0, sends one coordinate to the general engine. */
export const ENGINES = [
  ["the scalar engine", {}],
  ["the general engine", { force: "0" }],
];

/** Returns the result, once every member has the status. A run that would never end is a `StepLimit`. */
export function ended(job, status = "Ok") {
  const result = integrateBatch(job.tolerance ? { maxSteps: 100_000, ...job } : job);
  expectStatus(result, status);
  return result;
}

/** Takes numbers, lists, and lists of lists. */
export function expectValues(actual, expected, within = 1e-7) {
  const flat = (values) => (typeof values === "number" ? [values] : [...values].flatMap(flat));
  expectClose(flat(actual), flat(expected), within);
}
