// `lexgrad/queue`: one job on many machines, through BullMQ and Redis.

import type { PerMember } from "../options/per-member.js";
import type { AnyRates, Rates, Start } from "../options/shapes.js";
import type { ForAnySystem } from "../options/types.js";
import { distribute } from "../parallel/distribute.js";
import { checkRemoteJob, type ForAnyRemoteSystem, type RemoteOptions } from "../parallel/options.js";
import type { Answered, Asking, BatchResult, BatchResultFor } from "../results.js";
import { ADDRESS_KEYS } from "./address.js";
import { checkFits } from "./arrivals.js";
import { checkSettings, createQueueExecutor, type QueueSettings } from "./queue-executor.js";

export { type QueueWorker, startWorker, type WorkerOptions } from "./worker.js";

/** The options of `integrateOnQueue`. */
export interface QueueOptions extends RemoteOptions, QueueSettings {}

/**
 * `integrateBatch` on the workers of a queue, with the same bits in the result. Workers may come, go and die meanwhile.
 * Rejects with a TypeError or RangeError for a bad option, before it connects.
 *
 * @example
 * const { x, p } = await integrateOnQueue({ redis: url, potential: pendulum(), x0: 0, p0: momenta, dt: 0.02, tEnd: 1000 });
 */
export function integrateOnQueue<X0 extends Start = PerMember, R extends Rates = undefined, Asked = unknown>(
  options: ForAnyRemoteSystem<QueueOptions, X0, R> & Asking<Asked>,
): Promise<Answered<BatchResultFor<X0, R>, Asked>>;
export async function integrateOnQueue(
  options: ForAnySystem<QueueOptions, Start, AnyRates>,
): Promise<BatchResult<unknown>> {
  checkSettings(options);
  const remote = checkRemoteJob(options, [...ADDRESS_KEYS, "timeoutMs"]);
  checkFits(remote.job, 1);
  return distribute(remote, () => createQueueExecutor(options));
}
