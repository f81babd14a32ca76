// Cost and memory against the size of the batch. Each size has a process of its own, for its peak memory.
import { rounded, table } from "../support/report.ts";
import { inFreshProcess } from "./fresh-process.ts";
import type { SizeCost, SizeRequest } from "./one-size.ts";

const SIZES = [1e3, 1e4, 1e5, 1e6, 1e7];
const JOBS = {
  "locally-exact": { dt: 0.02, steps: 20 },
  series: { tolerance: 1e-10, tEnd: 0.1 },
};

export function scaleTable(): string {
  const rows = Object.entries(JOBS).flatMap(([method, job]) => {
    const runs = SIZES.map((members) =>
      inFreshProcess<SizeCost>("one-size.ts", { members, job } satisfies SizeRequest),
    );
    return [
      [
        `\`${method}\`: relative time a member`,
        ...runs.map(({ msEach }) => (msEach / runs[0].msEach).toFixed(2)),
      ],
      [`\`${method}\`: memory, MB`, ...runs.map(({ extraBytes }) => (extraBytes / 1e6).toFixed(0))],
    ];
  });
  return table(["Members", ...SIZES.map((members) => rounded(members))], rows);
}
