// `lexgrad/parallel` under Node. Browsers get browser.ts, with the same interface.

import type { PerMember } from "../options/per-member.js";
import type { AnyRates, Rates, Start } from "../options/shapes.js";
import type { ForAnySystem } from "../options/types.js";
import type { Answered, Asking, BatchResult, BatchResultFor } from "../results.js";
import { usableCores } from "./cores.js";
import { distribute } from "./distribute.js";
import { checkRemoteJob, checkWorkers, type ForAnyRemoteSystem, type ParallelOptions } from "./options.js";
import { createThreadExecutor } from "./thread-executor.js";

export type { ParallelOptions };

/**
 * `integrateBatch` on a pool of threads, with the same bits in the result. The threads end with the call.
 * Rejects with a TypeError or RangeError for a bad option, before any thread starts.
 *
 * @example
 * const { x, p } = await integrateParallel({ potential: pendulum(), x0: 0, p0: momenta, dt: 0.02, tEnd: 1000 });
 */
export function integrateParallel<X0 extends Start = PerMember, R extends Rates = undefined, Asked = unknown>(
  options: ForAnyRemoteSystem<ParallelOptions, X0, R> & Asking<Asked>,
): Promise<Answered<BatchResultFor<X0, R>, Asked>>;
export async function integrateParallel(
  options: ForAnySystem<ParallelOptions, Start, AnyRates>,
): Promise<BatchResult<unknown>> {
  const remote = checkRemoteJob(options, ["workers"]);
  const workers = checkWorkers(options.workers, usableCores());
  return distribute(remote, () => createThreadExecutor(workers));
}
