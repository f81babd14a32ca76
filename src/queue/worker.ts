// A machine's service to a queue: one session after another, with a growing pause between those that fail.
import { setTimeout as sleep } from "node:timers/promises";
import { checkKeys, checkObject, mismatch } from "../options/check.js";
import { unlessAborted } from "../parallel/abort.js";
import { usableCores } from "../parallel/cores.js";
import { checkWorkers } from "../parallel/options.js";
import { ADDRESS_KEYS, checkAddress, type QueueAddress, redisError } from "./address.js";
import { loadPeers } from "./peers.js";
import { Session, type SessionSettings } from "./session.js";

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

const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 8000;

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

/** Runs until `stop`. Rejects only if the first session never gets ready. */
async function keepServing(
  settings: SessionSettings,
  stop: AbortSignal,
  onStarted: () => void,
  tell: (error: Error) => void,
): Promise<void> {
  const report = (error: unknown): void =>
    tell(redisError(settings.address, "failed, and will be tried again", error));
  let hasStarted = false;
  let pauseMs = FIRST_PAUSE_MS;
  // The error that ended a working session. It is reported only if the next one starts; if not, that error says more.
  let untold: unknown;
  while (!stop.aborted) {
    let readyAt: number | undefined;
    const reason = await new Session(settings).run(stop, () => {
      readyAt = performance.now();
      hasStarted = true;
      onStarted();
      if (untold) report(untold);
    });
    if (stop.aborted) return;
    if (!hasStarted) throw redisError(settings.address, "cannot be used", reason);
    untold = readyAt === undefined ? undefined : reason;
    if (readyAt === undefined) report(reason);
    else if (performance.now() - readyAt > LONGEST_PAUSE_MS) pauseMs = FIRST_PAUSE_MS;
    await sleep(pauseMs, undefined, { signal: stop }).catch(() => {});
    pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS);
  }
}

/** `startWorker`, with a signal that cuts the start short. */
export async function startWorkerUnless(options: WorkerOptions, signal?: AbortSignal): Promise<QueueWorker> {
  const address = checkAddress(options);
  checkKeys("option", checkObject("options", options), [...ADDRESS_KEYS, "workers", "onError"]);
  const threads = checkWorkers(options.workers, usableCores());
  const { onError = printError } = options;
  if (typeof onError !== "function") throw new TypeError(mismatch("onError", "a function", onError));

  // Called apart from the loop, so that an onError that throws cannot pass for an error of Redis.
  const tell = withoutRepeats((error) => queueMicrotask(() => onError(error)));
  const settings = { peers: await loadPeers(), address, threads, onGivenUp: tell };
  const stop = new AbortController();
  let serving: Promise<void>;
  const started = new Promise<void>((resolve, reject) => {
    serving = keepServing(settings, stop.signal, resolve, tell).catch(reject);
  });
  function close(): Promise<void> {
    stop.abort();
    return serving;
  }
  try {
    await unlessAborted(started, signal);
    return { close };
  } catch (error) {
    await close();
    throw error;
  }
}

/**
 * Serves the jobs of `integrateOnQueue` and `lexgrad run --redis` with this machine's cores.
 * Resolves once it can take work, and rejects if Redis cannot be used. Once started, it outlasts any trouble with Redis.
 */
export function startWorker(options: WorkerOptions): Promise<QueueWorker> {
  return startWorkerUnless(options);
}
