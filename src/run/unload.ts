// Copies a finished tile from the kernel's columns to the output.
import { Column, Status } from "../kernel/contract.js";
import { columnIndex, type Kernel, type Tile } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import type { Samples } from "../results.js";
import { isFailure, type Output } from "./output.js";
import { append, type Records } from "./records.js";

/** Keeps a −0 that was given. */
export function roundedSum(high: number, low: number): number {
  return low === 0 ? high : high + low;
}

export function slotValue({ heap }: Kernel, high: Column, low: Column, slot: number): number {
  return roundedSum(heap[columnIndex(high) + slot], heap[columnIndex(low) + slot]);
}

export function recordFailure(kernel: Kernel, failures: Records, tile: Tile, slot: number, t0: number): void {
  const { heap } = kernel;
  append(
    failures,
    tile.first + slot,
    t0 + heap[columnIndex(Column.Elapsed) + slot],
    slotValue(kernel, Column.X, Column.XLow, slot),
    slotValue(kernel, Column.P, Column.PLow, slot),
    heap[columnIndex(Column.Status) + slot] === Status.StepTooLarge
      ? heap[columnIndex(Column.SafeStep) + slot]
      : Number.NaN,
  );
}

/** A sample is taken before the step around it, so it may lie past the point where that step ended the member. */
function blankSamplesAfter({ t, x, p }: Samples, job: Job, member: number, endTime: number): void {
  for (let k = t.length - 1; k >= 0 && (t[k] - endTime) * Math.sign(job.schedule.dt) > 0; k--) {
    x[k * job.members + member] = p[k * job.members + member] = Number.NaN;
  }
}

export function unloadTile(kernel: Kernel, job: Job, output: Output, tile: Tile): void {
  const { t0 } = job.schedule;
  kernel.measureEnergy(job, tile);
  kernel.readColumn(Column.Energy, output.energy, tile);
  kernel.readColumn(Column.EnergyError, output.energyError, tile);
  kernel.readColumn(Column.Status, output.status, tile);
  if (output.stepCounts) kernel.readColumn(Column.StepCount, output.stepCounts, tile);
  for (let slot = 0; slot < tile.count; slot++) {
    const member = tile.first + slot;
    output.x[member] = slotValue(kernel, Column.X, Column.XLow, slot);
    output.p[member] = slotValue(kernel, Column.P, Column.PLow, slot);
    if (output.status[member] === Status.Ok) continue;
    if (output.samples)
      blankSamplesAfter(output.samples, job, member, t0 + kernel.heap[columnIndex(Column.Elapsed) + slot]);
    if (!isFailure(output.status[member])) continue;
    recordFailure(kernel, output.failures, tile, slot, t0);
    output.x[member] = output.p[member] = output.energyError[member] = Number.NaN;
    // Engines differ in the bits of the NaN that arithmetic makes.
    if (Number.isNaN(output.energy[member])) output.energy[member] = Number.NaN;
  }
}
