// Runs slices on a workerpool of threads, and again where a thread dies.
import type { Pool } from "workerpool";
import { flattenError, type RemoteError, reviveError } from "./remote-error.js";
import type { Executor, Slice, SliceOutcome, SliceProgress } from "./slice.js";

/** A slice that takes down this many workers is given up. */
export const MAX_ATTEMPTS = 3;

type Reply = SliceOutcome | { error: RemoteError };

/** `advice` says what to do on this platform when workers keep dying or do not start. */
export function createPoolExecutor(pool: Pool, advice: string): Executor {
  let isClosed = false;

  async function untilReply(slice: Slice, on?: SliceProgress): Promise<Reply> {
    for (let attempt = 1; !isClosed; attempt++) {
      try {
        // The slice is copied, not transferred: another attempt needs it.
        return await pool.exec("runSlice", [slice], { on: on ?? (() => {}) });
      } catch (cause) {
        if (attempt < MAX_ATTEMPTS || isClosed) continue;
        const [reason] = flattenError(cause).message.split("\n");
        throw new Error(
          `A worker died or failed to start ${attempt} times on the same members (${reason}). ${advice}`,
          { cause },
        );
      }
    }
    throw new Error("The workers were closed");
  }

  return {
    concurrency: pool.maxWorkers as number,
    async run(slice, onProgress) {
      const reply = await untilReply(slice, onProgress);
      if ("error" in reply) throw reviveError(reply.error);
      return reply;
    },
    async close() {
      isClosed = true;
      // Not awaited: workerpool waits for ever for the exit of a thread that died while idle.
      pool.terminate(true).catch(() => {});
    },
  };
}
