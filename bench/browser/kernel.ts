// The kernel beside lexgrad/reference, in a page.
import type { BatchOptions, BatchResult, Potential } from "lexgrad";
import type { Page } from "playwright-core";
import type { HeadedRow } from "../support/report.ts";

type Modules = [kernel: typeof import("lexgrad"), reference: typeof import("lexgrad/reference")];

interface Comparison {
  name: string;
  members: number;
  /** Of a step, by the kernel and by the reference. */
  nanoseconds: number[];
  difference: number;
}

/** Runs in the page. The two take turns, and the best time of each counts, so that noise hits both alike. */
function compare([kernel, reference]: Modules): Comparison[] {
  const ROUNDS = 7;
  const CASES: [name: string, potential: Potential, members: number][] = [
    ["pendulum()", kernel.pendulum(), 1024],
    ["pendulum()", kernel.pendulum(), 1],
    ["duffing()", kernel.duffing(), 1024],
    ['"-cos(x)"', "-cos(x)", 1024],
    ['"(1 - exp(-x))^2"', "(1 - exp(-x))^2", 1024],
  ];
  const solvers: ((options: BatchOptions) => BatchResult)[] = [
    kernel.integrateBatch,
    reference.integrateBatch,
  ];
  return CASES.map(([name, potential, members]) => {
    const p0 = Float64Array.from({ length: members }, (_, i) => 1.3 - (1.2 * i) / members);
    const steps = 2 ** 19 / members;
    const best = [Infinity, Infinity];
    const results: BatchResult[] = [];
    for (let round = 0; round < ROUNDS; round++) {
      for (const [k, integrateBatch] of solvers.entries()) {
        const start = performance.now();
        results[k] = integrateBatch({ potential, x0: 0, p0, dt: 0.02, steps });
        best[k] = Math.min(best[k], performance.now() - start);
      }
    }
    const difference = Math.max(...results[0].x.map((x, i) => Math.abs(x - results[1].x[i])));
    return { name, members, nanoseconds: best.map((time) => (time * 1e6) / (members * steps)), difference };
  });
}

/** `page` is served from dist/. */
export async function measureKernel(page: Page): Promise<HeadedRow[]> {
  const modules = await page.evaluateHandle<Modules>(
    'Promise.all([import("./index.js"), import("./reference.js")])',
  );
  const rows = await page.evaluate(compare, modules);
  return rows.map(({ name, members, nanoseconds: [kernel, reference], difference }) => ({
    Potential: `\`${name}\``,
    Members: members,
    "Kernel, ns a step": kernel.toFixed(1),
    "Reference, ns a step": reference.toFixed(1),
    Ratio: (reference / kernel).toFixed(1),
    "Largest difference in x": difference.toExponential(0),
  }));
}
