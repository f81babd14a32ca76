// Two ways to orders above 4: the Taylor series of δ, which the kernel has, and composition, which is costed here.
import { integrateBatch } from "lexgrad";
import { rounded, scientific, table } from "../support/report.mjs";
import { bestTimesInTurns } from "../support/timing.mjs";
import { coarsestSetting } from "./search.mjs";
import { fixedSteps } from "./solvers.mjs";

const method = "locally-exact-symmetric";
const GAMMA = 1 / (4 - 4 ** (1 / 5));
const SUZUKI = [GAMMA, GAMMA, 1 - 4 * GAMMA, GAMMA, GAMMA];
const MEAN_WEIGHT = SUZUKI.reduce((sum, weight) => sum + Math.abs(weight), 0) / SUZUKI.length;

/** Gives the composition's error, but not its time: every substep is a call. */
const chained = {
  knob: { unit: "steps", first: (problem) => 8 * problem.fewestSteps, factor: 1.3, last: 1e6 },
  solve({ system: { potential, x0, p0, tEnd } }, steps) {
    let state = { x: x0, p: p0 };
    for (let step = 0; step < steps; step++) {
      for (const weight of SUZUKI) {
        const dt = (weight * tEnd) / steps;
        state = integrateBatch({ potential, method, x0: state.x, p0: state.p, dt, steps: 1 });
      }
    }
    return state;
  },
};

function composed(problem, target) {
  const { setting, error } = coarsestSetting(chained, problem, target);
  const { tEnd, ...system } = problem.system;
  // As many steps as the composition has substeps, of their mean size, so that Newton has the same work.
  const options = { ...system, method, dt: (MEAN_WEIGHT * tEnd) / setting, steps: SUZUKI.length * setting };
  return { route: "Suzuki's composition", solves: options.steps, error, work: () => integrateBatch(options) };
}

function bySeries(problem, target, order) {
  const solver = fixedSteps(`locally-exact-${order}`, order);
  const { setting, error } = coarsestSetting(solver, problem, target);
  const work = () => solver.solve(problem, setting);
  return { route: `Taylor series, order ${order}`, solves: setting, error, work };
}

export function compositionTable(problems, target) {
  const rows = problems.flatMap((problem) => {
    const routes = [composed(problem, target), bySeries(problem, target, 6), bySeries(problem, target, 8)];
    const times = bestTimesInTurns(
      routes.map(({ work }) => work),
      1000,
    );
    return routes.map(({ route, solves, error }, i) => [
      problem.title,
      route,
      rounded(solves),
      scientific(error),
      rounded(times[i]),
      `${rounded(times[0] / times[i], 2)}×`,
    ]);
  });
  return table(
    ["Problem", "Route", "Implicit solves", "Error", "Time (ms)", "Speed against composition"],
    rows,
  );
}
