// A worker's part in one job: check the slice, run it on a thread, and reply to its owner.
import type { Redis } from "ioredis";
import { checkObject, mismatch } from "../options/check.js";
import { flattenError } from "../parallel/remote-error.js";
import type { Executor } from "../parallel/slice.js";
import type { Address } from "./address.js";
import { checkRequest } from "./arrivals.js";
import { pack } from "./packing.js";
import { type Answer, OWNER_TTL_MS, ownerKeys, type Request } from "./protocol.js";

/** One step in Redis, so that no reply is left behind for an owner that has just gone. */
const REPLY_IF_WANTED = `
if redis.call("EXISTS", KEYS[1]) == 1 then
  redis.call("RPUSH", KEYS[2], ARGV[1])
  redis.call("PEXPIRE", KEYS[2], ARGV[2])
end`;

export interface Workplace {
  redis: Redis;
  address: Address;
  threads: Executor;
  /** Aborts when the worker is closing. */
  closing: AbortSignal;
}

/** Resolves to false if the worker closed first. Throws if there is no way to reply. */
export async function serve(
  { redis, address, threads, closing }: Workplace,
  id: string,
  data: unknown,
): Promise<boolean> {
  const { owner } = checkObject("The job's data", data);
  if (typeof owner !== "string" || !/^[\w-]{1,64}$/.test(owner))
    throw new TypeError(mismatch("The job's owner", "an identifier", owner));
  const keys = ownerKeys(address, owner);
  if (!(await redis.exists(keys.alive))) return true;
  const send = (reply: Buffer): Promise<unknown> =>
    redis.eval(REPLY_IF_WANTED, 2, keys.alive, keys.replies, reply, OWNER_TTL_MS);
  const replyOf = (answer: Answer): Buffer => pack({ id, ...answer });

  let reply: Buffer;
  try {
    const outcome = await threads.run(checkRequest(data as Request), (membersDone) => {
      if (redis.status === "ready") send(replyOf({ membersDone })).catch(() => {});
    });
    reply = replyOf({ outcome });
  } catch (error) {
    if (closing.aborted) return false;
    reply = replyOf({ error: flattenError(error) });
  }
  await send(reply);
  return true;
}
