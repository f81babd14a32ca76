// Runs every solver on one problem. Each problem has a process, and so a fresh engine that sees a single force
// and can inline it into the peers' loops, as it would in a user's own program.
import { bestTime, bestTimesInTurns } from "../support/timing.ts";
import { PROBLEMS } from "./problems.ts";
import { cheapest, sweep } from "./search.ts";
import { SOLVERS } from "./solvers.ts";
import type { ContestRequest, Cost, MeasuredCost, Solver, SolverResult, Trial } from "./types.ts";

const SMALLEST_ERROR = 1e-10;
const WARM_UP_MS = 100;
const SHORT_MS = 30;
const FINAL_MS = 400;

const { problemName, targets, kinds }: ContestRequest = JSON.parse(process.argv[2]);
const problem = PROBLEMS[problemName];
const solvers = SOLVERS.filter((solver) => solver.takes(problem) && (kinds?.includes(solver.kind) ?? true));

/** The first calls pay for compiling the solver. */
function warmUp(solver: Solver): void {
  const short = { ...problem, system: { ...problem.system, tEnd: problem.system.tEnd / 10 } };
  bestTime(() => solver.solve(short, solver.knob.first(problem)), WARM_UP_MS);
}

/** What can be said of a target that the sweep did not reach. */
function shortfall(solver: Solver, trials: Trial[]): Cost {
  const { ms } = trials[trials.length - 1];
  return ms <= solver.patience ? { outcome: "out of reach" } : { outcome: "slower than", ms };
}

const finalists: { cost: MeasuredCost; work: () => unknown }[] = [];
const results = solvers.map((solver): SolverResult => {
  warmUp(solver);
  const trials = sweep(solver, problem, SMALLEST_ERROR);
  const costs = targets.map((target) => {
    const found = cheapest(solver, problem, trials, target);
    if (!found) return shortfall(solver, trials);
    const cost: MeasuredCost = { outcome: "measured", ...found };
    if (cost.ms < 1.5 * FINAL_MS) finalists.push({ cost, work: () => solver.solve(problem, cost.setting) });
    return cost;
  });
  return { name: solver.name, kind: solver.kind, trials, costs };
});

const works = finalists.map(({ work }) => work);
bestTimesInTurns(works, { rounds: 7, turnMs: 12, budgetMs: FINAL_MS }).forEach((ms, i) => {
  finalists[i].cost.ms = Math.min(finalists[i].cost.ms, ms);
});

// The engine may still have been optimising a solver during its sweep, so the short trials get a second chance.
results.forEach(({ trials }, i) => {
  for (const trial of trials.filter(({ ms }) => ms < SHORT_MS))
    trial.ms = Math.min(trial.ms, bestTime(() => solvers[i].solve(problem, trial.setting), 5).ms);
});
process.send?.(JSON.stringify(results));
