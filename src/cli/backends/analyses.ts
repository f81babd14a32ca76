// Runs the analyses on threads. Each thread loads the command's own script, which then calls `serveAnalyses`.
import { fileURLToPath } from "node:url";
import type { Pool } from "workerpool";
import { analyzeOrbits } from "../../analysis/analyze-orbits.js";
import { measurePeriod } from "../../analysis/measure-period.js";
import type { AnySchemeOptions, PeriodOptions } from "../../options/types.js";
import type { Backend } from "../task.js";
import { INLINE_MS } from "./local-executor.js";

const ANALYSES = { analyzeOrbits, measurePeriod };

type Analyses = typeof ANALYSES;

export async function serveAnalyses(): Promise<void> {
  (await import("workerpool")).default.worker(ANALYSES);
}

/** An analysis cannot pause, so this thread takes only blocks that `isBrief` vouches for. */
export function createAnalysisBackend<Name extends keyof Analyses>(
  name: Name,
  shared: object,
  workers: number,
  isBrief: (options: AnySchemeOptions) => boolean,
): Backend<ReturnType<Analyses[Name]>> {
  let left = INLINE_MS;
  let threads: Promise<Pool> | undefined;
  return {
    concurrency: workers,
    async compute(system) {
      const options = { ...system, ...shared } as PeriodOptions;
      const start = performance.now();
      const result = left > 0 && isBrief(system) && ANALYSES[name](options);
      left -= performance.now() - start;
      if (result) return result;
      threads ??= import("workerpool").then(({ default: workerpool }) =>
        workerpool.pool(fileURLToPath(new URL("./cli.js", import.meta.url)), {
          maxWorkers: workers,
          workerType: "thread",
        }),
      );
      return (await threads).exec(name, [options]);
    },
    async close() {
      (await threads)?.terminate(true).catch(() => {});
    },
  };
}
