// `skipPeriods`: a periodic member is stepped only over what is left of the span after its whole periods.
import { analyzeTile } from "../analysis/analyze-orbits.js";
import { Column, OrbitKind } from "../kernel/contract.js";
import { columnIndex, type Kernel, type Tile } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { onGrid } from "../options/schedule.js";
import { valueFor } from "../options/system.js";
import type { Samples } from "../results.js";
import { isFailure } from "./output.js";
import { stepTile } from "./step-tile.js";
import { slotValue } from "./unload.js";

/** A member whose period is shorter than the span. In each period x advances by `advance`. */
export interface Cycle {
  slot: number;
  period: number;
  advance: number;
}

export function findCycles(kernel: Kernel, job: Job, tile: Tile): Cycle[] {
  analyzeTile(kernel, job, tile);
  const cycles: Cycle[] = [];
  for (let slot = 0; slot < tile.count; slot++) {
    const kind = kernel.heap[columnIndex(Column.Kind) + slot];
    const period = kernel.heap[columnIndex(Column.Period) + slot];
    const repeats =
      kind === OrbitKind.Libration || kind === OrbitKind.Rotation || kind === OrbitKind.Equilibrium;
    if (!repeats) continue;
    const advance =
      kind === OrbitKind.Rotation ? Math.sign(valueFor(job.p0, tile.first + slot)) * job.spatialPeriod : 0;
    // A member at rest repeats after any time; the least positive number leaves no remainder.
    const cycle = { slot, advance, period: kind === OrbitKind.Equilibrium ? Number.MIN_VALUE : period };
    if (cycle.period <= Math.abs(job.schedule.span)) cycles.push(cycle);
  }
  return cycles;
}

/** Shortens the loaded tile's schedule to the remainders of `span`. */
export function foldSchedule({ heap }: Kernel, job: Job, cycles: readonly Cycle[], span: number): void {
  for (const { slot, period } of cycles) {
    const { steps, rest } = job.control
      ? { steps: 0, rest: span % period }
      : onGrid(span % period, job.schedule.dt);
    heap[columnIndex(Column.WholeSteps) + slot] = steps;
    heap[columnIndex(Column.Rest) + slot] = rest;
  }
}

export function skippedDistance({ period, advance }: Cycle, span: number): number {
  return advance === 0 ? 0 : Math.round((span - (span % period)) / period) * advance;
}

/** Each sample of a periodic member is a short run of its own. */
export function sampleCycles(
  kernel: Kernel,
  job: Job,
  tile: Tile,
  cycles: readonly Cycle[],
  samples: Samples,
  index: number,
): void {
  const span =
    samples.t[index] === job.schedule.tEnd ? job.schedule.span : samples.t[index] - job.schedule.t0;
  kernel.loadTile(job, tile);
  kernel.writeColumn(Column.Retired, 1, tile);
  for (const { slot } of cycles) kernel.heap[columnIndex(Column.Retired) + slot] = 0;
  foldSchedule(kernel, job, cycles, span * job.schedule.span > 0 ? span : 0);
  kernel.exports.admit(tile.count, 1);
  stepTile(kernel, job, tile, { step: 0, sample: 0 }, undefined, () => false);
  for (const cycle of cycles) {
    const at = index * job.members + tile.first + cycle.slot;
    const failed = isFailure(kernel.heap[columnIndex(Column.Status) + cycle.slot]);
    samples.x[at] = failed
      ? Number.NaN
      : slotValue(kernel, Column.X, Column.XLow, cycle.slot) + skippedDistance(cycle, span);
    samples.p[at] = failed ? Number.NaN : slotValue(kernel, Column.P, Column.PLow, cycle.slot);
  }
}
