// The table of docs/choosing.md: every method on one large swing of the pendulum.
import { type BatchResult, integrateBatch, type Method, type PerMember } from "lexgrad";
import { pendulumPeriod } from "../../test/support/exact.ts";
import { largestError } from "../support/accuracy.ts";
import { scientific, table } from "../support/report.ts";
import { periodError, potential, stateOrder } from "./experiments.ts";

const P0 = 1.5;
const STEPS_PER_PERIOD = [20, 50, 200];
/** Each method's order is fitted on steps short enough to show it, and long enough to stay clear of rounding. */
const SHORTEST_FITTED_STEP: [method: Method, step: number][] = [
  ["leapfrog", 0.005],
  ["discrete-gradient", 0.005],
  ["modified-discrete-gradient", 0.005],
  ["explicit-predictor", 0.005],
  ["locally-exact", 0.005],
  ["locally-exact-symmetric", 0.005],
  ["locally-exact-6", 0.025],
  ["locally-exact-8", 0.04],
];

function thereAndBack(method: Method): number {
  const run = (x0: PerMember, p0: PerMember, dt: number): BatchResult =>
    integrateBatch({ potential, method, x0, p0, dt, steps: 100 });
  const there = run(1, 0, 0.1);
  return largestError(run(there.x, there.p, -0.1), [{ x: 1, p: 0 }]);
}

function energyError(method: Method): number {
  return Math.abs(integrateBatch({ potential, method, x0: 0, p0: P0, dt: 0.1, steps: 1e5 }).energyError[0]);
}

export function methodsTable(): string {
  const rows = SHORTEST_FITTED_STEP.map(([method, step]) => [
    `\`${method}\``,
    stateOrder(method, [4 * step, 2 * step, step]).toFixed(1),
    ...STEPS_PER_PERIOD.map((steps) =>
      scientific(Math.abs(periodError(method, P0, pendulumPeriod(P0) / steps))),
    ),
    scientific(energyError(method)),
    scientific(thereAndBack(method)),
  ]);
  const periodColumns = STEPS_PER_PERIOD.map((steps) => `Period, ${steps} steps`);
  return table(["Method", "Order", ...periodColumns, "Energy", "There and back"], rows);
}
