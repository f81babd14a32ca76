// The list of a queue's living workers, of every build. Times are Redis's own, since machines' clocks differ.
import type { Redis } from "ioredis";
import type { Address } from "./address.js";
import { BUILD, prefixOf } from "./protocol.js";

/** A worker that has been silent for this long is taken for dead, and its slices go to the others. */
export const SILENCE_MS = 8000;

export interface Roster {
  /** In all workers of this build. */
  threads: number;
  otherBuilds: string[];
}

function rosterKey(address: Address): string {
  return `${prefixOf(address)}:workers`;
}

async function redisNow(redis: Redis): Promise<number> {
  const [seconds, microseconds] = await redis.time();
  return Number(seconds) * 1000 + Number(microseconds) / 1000;
}

export function rosterEntry(id: string, threads: number): string {
  return `${BUILD} ${threads} ${id}`;
}

export async function signIn(redis: Redis, address: Address, entry: string): Promise<void> {
  const key = rosterKey(address);
  const now = await redisNow(redis);
  await Promise.all([
    redis.zadd(key, now, entry),
    redis.zremrangebyscore(key, 0, now - SILENCE_MS),
    redis.pexpire(key, SILENCE_MS),
  ]);
}

export async function signOut(redis: Redis, address: Address, entry: string): Promise<void> {
  await redis.zrem(rosterKey(address), entry);
}

export async function readRoster(redis: Redis, address: Address): Promise<Roster> {
  const entries = await redis.zrangebyscore(rosterKey(address), (await redisNow(redis)) - SILENCE_MS, "+inf");
  const workers = entries.map((entry) => entry.split(" "));
  return {
    threads: workers.reduce((sum, [build, threads]) => sum + (build === BUILD ? Number(threads) || 0 : 0), 0),
    otherBuilds: [...new Set(workers.map(([build]) => build))].filter((build) => build !== BUILD),
  };
}
