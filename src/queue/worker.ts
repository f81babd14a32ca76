// A machine's service to a queue. Slices run on threads, which leaves this one free to renew BullMQ's locks.
import { randomUUID } from "node:crypto";
import { availableParallelism } from "node:os";
import type { Job } from "bullmq";
import { checkKeys, checkObject, mismatch } from "../options/check.js";
import { checkWorkers } from "../parallel/options.js";
import { MAX_ATTEMPTS } from "../parallel/pool-executor.js";
import { createThreadExecutor } from "../parallel/thread-executor.js";
import { ADDRESS_KEYS, checkAddress, type QueueAddress, redisError } from "./address.js";
import { connect, RECONNECT_DELAY_MS, within } from "./connect.js";
import { loadPeers } from "./peers.js";
import { BUILD, HEARTBEAT_MS, prefixOf } from "./protocol.js";
import { rosterEntry, SILENCE_MS, signIn, signOut } from "./roster.js";
import { serve } from "./serve.js";

/** The options of `startWorker`. */
export interface WorkerOptions extends QueueAddress {
  /** How many threads to use; one for each core by default. */
  workers?: number;
  /** Told of trouble that the worker outlasts, such as a lost Redis. By default it is printed on standard error. */
  onError?: (error: Error) => void;
}

/** A running worker. It keeps the process alive until it is closed. */
export interface QueueWorker {
  /** Hands the slices under way back to the queue, and disconnects. */
  close(): Promise<void>;
}

/** The same trouble is told no more often than this. */
const REPEAT_MS = 60_000;

function printError({ message }: Error): void {
  console.error(`lexgrad worker: ${message}`);
}

function withoutRepeats(onError: (error: Error) => void): (error: Error) => void {
  const recent = new Set<string>();
  return (error) => {
    if (recent.has(error.message)) return;
    recent.add(error.message);
    setTimeout(() => recent.delete(error.message), REPEAT_MS).unref();
    onError(error);
  };
}

/**
 * Serves the jobs of `integrateOnQueue` and `lexgrad run --redis` with this machine's cores.
 * Rejects if Redis cannot be reached. Once started, the worker waits for a lost Redis to come back.
 */
export async function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  const address = checkAddress(options);
  checkKeys("option", checkObject("options", options), [...ADDRESS_KEYS, "workers", "onError"]);
  const concurrency = checkWorkers(options.workers, availableParallelism());
  const { onError = printError } = options;
  if (typeof onError !== "function") throw new TypeError(mismatch("onError", "a function", onError));

  const peers = await loadPeers();
  const redis = await connect(peers, address);
  const entry = rosterEntry(randomUUID(), concurrency);
  await within(SILENCE_MS, signIn(redis, address, entry)).catch((error) => {
    redis.disconnect();
    throw redisError(address, "cannot be used", error);
  });

  const stop = new AbortController();
  const workplace = { redis, address, threads: createThreadExecutor(concurrency), closing: stop.signal };
  const underWay = new Set<Promise<void>>();
  const tell = withoutRepeats(onError);
  const report = (error: unknown): void => {
    if (!stop.signal.aborted) tell(redisError(address, "failed, and will be tried again", error));
  };

  async function serveOrReturn(job: Job, token?: string): Promise<void> {
    if (await serve(workplace, job.id as string, job.data)) return;
    await job.moveToWait(token);
    throw new peers.bullmq.WaitingError();
  }

  const worker = new peers.bullmq.Worker(
    BUILD,
    (job, token) => {
      const work = serveOrReturn(job, token).finally(() => underWay.delete(work));
      underWay.add(work);
      return work;
    },
    {
      connection: redis,
      prefix: prefixOf(address),
      concurrency,
      lockDuration: SILENCE_MS,
      stalledInterval: HEARTBEAT_MS,
      maxStalledCount: MAX_ATTEMPTS - 1,
      runRetryDelay: RECONNECT_DELAY_MS,
      removeOnComplete: { count: 0 },
      // Kept for their owners to read the reason.
      removeOnFail: { count: 100, age: 3600 },
    },
  );
  worker.on("error", report);
  worker.on("failed", (job, { message }) => tell(new Error(`Job ${job?.id} was given up: ${message}`)));

  let beat: Promise<void> | undefined;
  const heartbeat = setInterval(() => {
    beat ??= signIn(redis, address, entry)
      .catch(report)
      .finally(() => {
        beat = undefined;
      });
  }, HEARTBEAT_MS);

  async function leave(): Promise<void> {
    await beat;
    await signOut(redis, address, entry);
    do {
      await Promise.allSettled(underWay);
      // Lets BullMQ's own last commands through, which may have fetched one more job.
      await redis.ping();
    } while (underWay.size > 0);
  }

  async function close(): Promise<void> {
    stop.abort();
    clearInterval(heartbeat);
    await worker.pause(true);
    await workplace.threads.close();
    // BullMQ's own gentle close would wait for ever on a lost Redis.
    await within(2 * HEARTBEAT_MS, leave()).catch(() => {});
    await within(HEARTBEAT_MS, worker.close(true)).catch(() => {});
    redis.disconnect();
  }

  let closing: Promise<void> | undefined;
  return {
    close() {
      closing ??= close();
      return closing;
    },
  };
}
