// How many steps `tolerance` saves against a fixed step of equal error.
import { largestError } from "../support/accuracy.mjs";
import { rounded, scientific, table } from "../support/report.mjs";
import { coarsestSetting } from "./search.mjs";
import { fixedSteps, variableSteps } from "./solvers.mjs";

const TOLERANCE = 1e-6;
const ORDERS = {
  "locally-exact": 3,
  "locally-exact-symmetric": 4,
  "locally-exact-6": 6,
  "locally-exact-8": 8,
};

export function stepSavings(problem) {
  return Object.entries(ORDERS).map(([method, order]) => {
    const run = variableSteps(method).solve(problem, TOLERANCE);
    const error = largestError(run, problem.exact);
    const fixed = coarsestSetting(fixedSteps(method, order), problem, error).setting;
    return { method, error, variable: run.stepCounts[0], fixed, ratio: fixed / run.stepCounts[0] };
  });
}

export function stepSavingsTable(savings) {
  return table(
    ["Method", "Error", `Steps with \`tolerance: ${TOLERANCE.toExponential()}\``, "Fixed steps", "Ratio"],
    savings.map(({ method, error, variable, fixed, ratio }) => [
      `\`${method}\``,
      scientific(error),
      rounded(variable),
      rounded(fixed),
      rounded(ratio),
    ]),
  );
}
