// Finds what an error costs: a sweep over a solver's settings, then bisection for the cheapest that is good enough.
import { bestTime } from "../support/timing.ts";
import { errorOf } from "./states.ts";
import type { Problem, Solver, Trial } from "./types.ts";

const TRIAL_MS = 10;
/** The series has its own code for each order, which the engine optimises only once it has run. */
const COMPILE_MS = 40;
const BISECTIONS = 4;

function trial(solver: Solver, problem: Problem, roughSetting: number): Trial {
  const setting =
    solver.knob.unit === "steps" ? Math.round(roughSetting) : Number(roughSetting.toPrecision(2));
  const work = () => solver.solve(problem, setting);
  if (solver.compilesEachSetting) bestTime(work, COMPILE_MS);
  const { ms, value } = bestTime(work, TRIAL_MS);
  return { setting, ms, error: errorOf(value, problem.exact) };
}

/** Trials at ever finer settings, until two in a row are within `goal`, or time or the settings run out. */
export function sweep(solver: Solver, problem: Problem, goal: number): Trial[] {
  const { first, factor, last } = solver.knob;
  const trials: Trial[] = [];
  for (let setting = first(problem); (last / setting) ** Math.sign(factor - 1) > 0.99; setting *= factor) {
    const latest = trial(solver, problem, setting);
    trials.push(latest);
    const settled = trials.length > 1 && trials.slice(-2).every(({ error }) => error <= goal);
    if (settled || latest.ms > solver.patience) break;
  }
  return trials;
}

/** The trial at the coarsest setting within `target`, or undefined if the sweep never got there. */
export function cheapest(
  solver: Solver,
  problem: Problem,
  trials: Trial[],
  target: number,
): Trial | undefined {
  // A setting counts only if the next finer one is good too: otherwise its errors cancelled by luck.
  const isGood = (candidate: Trial | undefined): boolean =>
    candidate === undefined || candidate.error <= target;
  const index = trials.findIndex((candidate, i) => isGood(candidate) && isGood(trials[i + 1]));
  if (index < 0) return undefined;
  let fine = trials[index];
  let coarse = trials[index - 1] ?? trial(solver, problem, fine.setting / solver.knob.factor);
  if (isGood(coarse)) return coarse;
  const budget = 4 * solver.patience;
  for (let round = 0, spent = 0; round < BISECTIONS && spent + fine.ms < budget; round++) {
    const middle = trial(solver, problem, Math.sqrt(coarse.setting * fine.setting));
    spent += middle.ms;
    if (isGood(middle)) fine = middle;
    else coarse = middle;
  }
  return fine;
}
