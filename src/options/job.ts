// Checks the options of `integrateBatch`, once, into a job that the rest of the library can trust.
import type { Calculate } from "../formula/calculations/calculation.js";
import { checkCount, checkFlag, checkNumber, checkObject, type Given } from "./check.js";
import { checkProblem, type Problem, SCHEME_KEYS, type Use, withFunctionsChecked } from "./problem.js";
import { checkEndlessSchedule, checkSchedule, type Schedule } from "./schedule.js";

export const BATCH_KEYS: readonly string[] = [
  ...SCHEME_KEYS,
  ...["dt", "t0", "steps", "tEnd", "saveEvery", "saveAt", "tolerance", "maxSteps", "crossing", "skipPeriods"],
  "estimateError",
];

export const ENSEMBLE_KEYS: readonly string[] = [...SCHEME_KEYS, "dt", "t0", "tolerance", "maxSteps"];

const DEFAULT_MAX_STEPS = 1e8;

export interface StepControl {
  tolerance: number;
  maxSteps: number;
}

export interface Job extends Problem {
  schedule: Schedule;
  control?: StepControl;
  skipPeriods: boolean;
  estimatesError?: boolean;
  /** The pieces into which switches cut a fixed step are each taken in two. */
  halvesPieces?: boolean;
}

export function checkMaxSteps(value: unknown): number {
  return value === undefined ? DEFAULT_MAX_STEPS : checkCount("maxSteps", value, 1);
}

function checkControl({ tolerance, maxSteps }: Given): StepControl | undefined {
  if (tolerance === undefined) {
    if (maxSteps !== undefined)
      throw new TypeError("maxSteps needs tolerance; with a fixed step, give steps");
    return undefined;
  }
  return {
    tolerance: checkNumber("tolerance", tolerance, "a number above 0 and below 1", (n) => n > 0 && n < 1),
    maxSteps: checkMaxSteps(maxSteps),
  };
}

export function checkJob(options: unknown, calculate: Calculate): Job {
  const given = checkObject("options", options);
  const skipPeriods = checkFlag("skipPeriods", given.skipPeriods);
  const problem = checkProblem(given, BATCH_KEYS, {
    scalarFor: skipPeriods ? "skipPeriods" : undefined,
    calculate,
  });
  const control = checkControl(given);
  if (skipPeriods && problem.crossing)
    throw new TypeError("Give at most one of skipPeriods and crossing: skipped periods hold crossings too");
  const schedule = checkSchedule(given, problem.members * problem.layout.dimension, control !== undefined);
  // V8 is many times slower to spread an object and add to it, which a short run would notice.
  return withFunctionsChecked(
    Object.assign(problem, { schedule, control, skipPeriods, estimatesError: given.estimateError === true }),
  );
}

/** The job of `createEnsemble`, which has no end. */
export function checkEndlessJob(options: unknown, use: Use): Job {
  const problem = checkProblem(options, ENSEMBLE_KEYS, use);
  const control = checkControl(options as Given);
  return withFunctionsChecked({
    ...problem,
    schedule: checkEndlessSchedule(options as Given, control !== undefined),
    control,
    skipPeriods: false,
  });
}
