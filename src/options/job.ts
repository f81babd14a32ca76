// Checks the options of `integrateBatch`, once, into a job that the rest of the library can trust.
import { checkCount, checkFlag, checkNumber, checkObject, type Given } from "./check.js";
import { checkEndlessSchedule, checkSchedule, type Schedule } from "./schedule.js";
import { checkSystem, SCHEME_KEYS, type System, withFunctionsChecked } from "./system.js";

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

export interface Job extends System {
  schedule: Schedule;
  control?: StepControl;
  skipPeriods: boolean;
  estimatesError?: boolean;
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

export function checkJob(options: unknown): Job {
  const given = checkObject("options", options);
  const skipPeriods = checkFlag("skipPeriods", given.skipPeriods);
  const system = checkSystem(given, BATCH_KEYS, skipPeriods ? "skipPeriods" : undefined);
  const control = checkControl(given);
  if (skipPeriods && system.crossing)
    throw new TypeError("Give at most one of skipPeriods and crossing: skipped periods hold crossings too");
  const schedule = checkSchedule(given, system.members * system.layout.dimension, control !== undefined);
  // V8 is many times slower to spread an object and add to it, which a short run would notice.
  return withFunctionsChecked(
    Object.assign(system, { schedule, control, skipPeriods, estimatesError: given.estimateError === true }),
  );
}

/** The job of `createEnsemble`, which has no end. */
export function checkEndlessJob(options: unknown): Job {
  const system = checkSystem(options, ENSEMBLE_KEYS);
  const control = checkControl(options as Given);
  return withFunctionsChecked({
    ...system,
    schedule: checkEndlessSchedule(options as Given, control !== undefined),
    control,
    skipPeriods: false,
  });
}
