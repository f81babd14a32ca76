// Cost and memory against the size of the system. Each has a process of its own, for its first step and its peak memory.
import { cubicChain } from "../models/lattices.ts";
import { starWithBodies } from "../models/particles.ts";
import { rounded, table } from "../support/report.ts";
import { inFreshProcess } from "./fresh-process.ts";
import type { SystemCost, SystemRequest } from "./one-system.ts";

const STEP = 0.02;
const STEPPINGS = { series: { tolerance: 1e-10 }, "locally-exact": { dt: STEP } };

/** Each kind, from small to large. */
const KINDS = [
  [100, 1000].map((length) => ({
    title: `Chain of ${rounded(length)}`,
    terms: length + 1,
    system: cubicChain(length, 1),
  })),
  [10, 100].map((count) => ({
    title: `${count} bodies`,
    terms: (count * (count - 1)) / 2,
    system: starWithBodies(count),
  })),
];

export function largeTable(): string {
  const rows = Object.entries(STEPPINGS).flatMap(([method, stepping]) =>
    KINDS.flatMap((sizes) => {
      const costs = sizes.map(({ system }) =>
        inFreshProcess<SystemCost>("one-system.ts", {
          system,
          stepping,
          firstSpan: STEP,
        } satisfies SystemRequest),
      );
      const termNs = costs.map(({ stepMs }, k) => (1e6 * stepMs) / sizes[k].terms);
      return sizes.map(({ title, terms }, k) => [
        `\`${method}\``,
        title,
        rounded(terms, 4),
        rounded(termNs[k]),
        (termNs[k] / termNs[0]).toFixed(2),
        rounded(costs[k].firstMs, 2),
        (costs[k].peakBytes / 1e6).toFixed(0),
      ]);
    }),
  );
  return table(
    [
      "Method",
      "System",
      "Terms",
      "A term and step, ns",
      "Against the smaller",
      "To the first step, ms",
      "Peak memory, MB",
    ],
    rows,
  );
}
