// Takes one set of members from slice to slice until they are done.
import type { BatchOptions } from "../options/types.js";
import type { BatchResult } from "../results.js";
import { withStartTime } from "../run/pace.js";
import type { Run } from "../run/run.js";
import { unlessAborted } from "./abort.js";
import type { Executor, SliceProgress } from "./slice.js";

/** The length of a slice, and so about the work that is lost when a worker dies. */
const BUDGET_MS = 500;

export interface RunToEndOptions {
  /** Where to go on from. */
  run?: Run;
  /** Called between slices. The run is not changed afterwards, so it can be kept as a checkpoint. */
  onPause?: (run: Run, membersDone: number) => unknown;
  /** Called several times a second, also within a slice. It must not throw. */
  onProgress?: SliceProgress;
  signal?: AbortSignal;
}

/** `options` must be plain data that has passed `checkJob`. */
export async function runToEnd(
  executor: Executor,
  options: BatchOptions,
  { run, onPause, onProgress, signal }: RunToEndOptions = {},
): Promise<BatchResult> {
  for (;;) {
    signal?.throwIfAborted();
    const outcome = await unlessAborted(
      executor.run({ options, run, budgetMs: BUDGET_MS }, onProgress),
      signal,
    );
    if ("result" in outcome) {
      withStartTime(outcome.result.failures, options.t0 ?? 0);
      return outcome.result;
    }
    run = outcome.run;
    onProgress?.(outcome.membersDone);
    await onPause?.(run, outcome.membersDone);
  }
}
