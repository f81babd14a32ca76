// Connections to Redis: the first attempt fails fast, and a connection that once worked is restored for ever.
import type { Redis } from "ioredis";
import { unlessAborted } from "../parallel/abort.js";
import { type Address, redisError } from "./address.js";
import type { Peers } from "./peers.js";

const CONNECT_TIMEOUT_MS = 5000;
export const RECONNECT_DELAY_MS = 500;

/** Rejects if `work` takes longer than `ms`. A command waits without end while Redis is away. */
export async function within<Value>(ms: number, work: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`no answer in ${ms / 1000} s`)), ms);
  });
  return Promise.race([work, late]).finally(() => clearTimeout(timer));
}

export async function connect({ ioredis }: Peers, address: Address, signal?: AbortSignal): Promise<Redis> {
  const redis = new ioredis.Redis({
    ...address.server,
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_DELAY_MS,
    // By default a socket that is already dead keeps the process alive for two seconds more.
    disconnectTimeout: 100,
  });
  // The listener stays: without one, ioredis prints each failed attempt to reconnect.
  const refused = new Promise<never>((_, reject) => redis.on("error", reject));
  try {
    const greeted = redis.connect().then(() => redis.ping());
    await unlessAborted(within(CONNECT_TIMEOUT_MS, Promise.race([refused, greeted])), signal);
    return redis;
  } catch (error) {
    redis.disconnect();
    signal?.throwIfAborted();
    throw redisError(address, "cannot be used", error);
  }
}

/** One more connection to the same server. Its troubles show on the first one as well. */
export function connectAgain(redis: Redis): Redis {
  return redis.duplicate({ lazyConnect: false }).on("error", () => {});
}
