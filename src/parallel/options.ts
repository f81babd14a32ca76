// Checks a call that will run elsewhere, and takes its own copy of the options.
import { calculateInKernel } from "../kernel/calculate.js";
import { checkKeys, checkNumber, checkObject, mismatch } from "../options/check.js";
import { ownCopy, pick } from "../options/copy.js";
import { BATCH_KEYS, checkJob, type Job } from "../options/job.js";
import type { Rates, Start } from "../options/shapes.js";
import type { BatchOptions, ForAnySystem } from "../options/types.js";
import type { BuiltInPotential, FunctionPotential } from "../potentials/types.js";

/** The options of `integrateBatch` for a job that runs elsewhere, with the means to watch and stop it. */
export interface RemoteOptions extends BatchOptions {
  /** A built-in or a formula. JavaScript functions cannot be sent to a worker. */
  potential: BuiltInPotential | string;
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called up to ten times a second with the share that is done. It never falls, and only the last is 1. */
  onProgress?: (fraction: number) => void;
}

/** The options of `integrateParallel`. */
export interface ParallelOptions extends RemoteOptions {
  /** How many threads to use at most; one for each core by default. */
  workers?: number;
}

/** The same for any system. */
export type ForAnyRemoteSystem<Options, X0 extends Start, R extends Rates> = ForAnySystem<Options, X0, R> &
  Partial<Pick<RemoteOptions, "potential">>;

export interface RemoteJob extends Pick<RemoteOptions, "signal" | "onProgress"> {
  job: Job;
  /** Plain data that shares nothing with the caller's, who may change that while the job runs. */
  options: BatchOptions;
}

const MAX_WORKERS = 1024;

export function checkWorkers(workers: unknown, cores: number): number {
  if (workers === undefined) return cores;
  return checkNumber(
    "workers",
    workers,
    `a whole number from 1 to ${MAX_WORKERS}`,
    (n) => Number.isInteger(n) && n >= 1 && n <= MAX_WORKERS,
  );
}

/** `ownKeys` are further options, which the caller checks. */
export function checkRemoteJob(value: unknown, ownKeys: readonly string[]): RemoteJob {
  const given = checkObject("options", value);
  checkKeys("option", given, [...BATCH_KEYS, "signal", "onProgress", ...ownKeys]);
  const { signal, onProgress } = given as Partial<RemoteOptions>;
  if (signal !== undefined && typeof signal?.throwIfAborted !== "function")
    throw new TypeError(mismatch("signal", "an AbortSignal", signal));
  if (onProgress !== undefined && typeof onProgress !== "function")
    throw new TypeError(mismatch("onProgress", "a function", onProgress));
  const options = pick<BatchOptions>(given, BATCH_KEYS);
  if (typeof (given.potential as Partial<FunctionPotential> | undefined)?.V === "function") {
    throw new TypeError(
      "potential must be a built-in or a formula; got JavaScript functions, which cannot be sent to a worker. " +
        "Write it as a formula, or use integrateBatch",
    );
  }
  return { job: checkJob(options, calculateInKernel), options: ownCopy(options), signal, onProgress };
}
