// What the search for crossings and switches adds to a run.
import { integrateBatch } from "lexgrad";
import { rounded, table } from "../support/report.ts";
import { bestTimesInTurns } from "../support/timing.ts";
import { completed } from "./completed.ts";

const MEMBERS = 64;
/** The members stay within a radius of 1. */
const FAR_CIRCLE = "hypot(x, y) - 5";

export function watchingTable(): string {
  const plain = {
    potential: "(x^2 + y^2)/2 + x^2*y - y^3/3",
    x0: { x: 0, y: 0.1 },
    p0: { x: Float64Array.from({ length: MEMBERS }, (_, i) => 0.05 + (0.33 * i) / (MEMBERS - 1)), y: 0 },
    tolerance: 1e-9,
    tEnd: 500,
  };
  const wall = `1e3*heaviside(${FAR_CIRCLE})`;
  const jobs = Object.entries({
    Nothing: plain,
    'The section `when: "x"`, upward': { ...plain, crossing: { when: "x", direction: "up" as const } },
    [`\`when: "${FAR_CIRCLE}"\`, never met`]: { ...plain, crossing: { when: FAR_CIRCLE } },
    [`The wall \`${wall}\`, never met`]: { ...plain, potential: `${plain.potential} + ${wall}` },
  });
  const crossings = jobs.map(([, job]) => completed(integrateBatch(job)).crossings?.t.length ?? 0);
  const times = bestTimesInTurns(
    jobs.map((entry) => () => integrateBatch(entry[1])),
    { rounds: 15 },
  );
  return table(
    ["Watched", "Crossings", "ms", "Against the plain run"],
    jobs.map(([name], i) => [
      name,
      rounded(crossings[i], 6),
      rounded(times[i]),
      (times[i] / times[0]).toFixed(2),
    ]),
  );
}
