// A member may take many minutes to reach --max-steps. Its pace shows at the first pause where it is heading.
import { Column } from "../kernel/contract.js";
import { tileAt } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { roughly, WHY_SO_MANY } from "../run/pace.js";
import type { Run } from "../run/run.js";

/** Fewer steps say little about the pace. */
const LEAST_STEPS = 1000;

/** A warning if a member of the paused run is set to pass the limit. */
export function stepForecast({ layout, schedule, control, crossing }: Job, run: Run): string | undefined {
  const { paused, finished, output } = run;
  if (!paused || !control || crossing?.stop) return undefined;
  const { count } = tileAt(finished, (output.members.status as Uint8Array).length);
  for (let slot = 0; slot < count; slot++) {
    const [isRetired, steps, elapsed] = [Column.Retired, Column.StepCount, Column.Elapsed].map(
      (column) => paused.carried[layout.at(column) + slot],
    );
    const needed = (steps * schedule.span) / elapsed;
    if (!isRetired && steps >= LEAST_STEPS && needed > control.maxSteps)
      return `at its pace so far, a member needs about ${roughly(needed)} steps, and --max-steps is ${roughly(control.maxSteps)}. ${WHY_SO_MANY}`;
  }
  return undefined;
}
