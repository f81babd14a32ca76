// `skipPeriods`: a periodic member is stepped only over what is left of the span after its whole periods.
import { analyzeTile } from "../analysis/analyze-orbits.js";
import { NO_LIMITS } from "../engine/engine.js";
import { useScalarSystem } from "../engine/scalar.js";
import { Column, OrbitKind } from "../kernel/contract.js";
import type { Tile } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { valueFor } from "../options/per-member.js";
import type { ScalarProblem } from "../options/problem.js";
import { onGrid } from "../options/schedule.js";
import type { Samples } from "../results.js";
import { type Output, stateLists } from "./output.js";
import type { Stepper } from "./stepper.js";

/** A member whose period is shorter than the span. In each period x advances by `advance`. */
export interface Cycle {
  slot: number;
  period: number;
  advance: number;
}

export function findCycles(stepper: Stepper, tile: Tile): Cycle[] {
  const { kernel } = stepper;
  const job = stepper.job as Job & ScalarProblem;
  useScalarSystem(kernel, job);
  analyzeTile(kernel, job, tile);
  const [kinds, periods] = [kernel.column(Column.Kind), kernel.column(Column.Period)];
  const cycles: Cycle[] = [];
  for (let slot = 0; slot < tile.count; slot++) {
    const [kind, period] = [kinds[slot], periods[slot]];
    const repeats =
      kind === OrbitKind.Libration || kind === OrbitKind.Rotation || kind === OrbitKind.Equilibrium;
    if (!repeats) continue;
    const advance =
      kind === OrbitKind.Rotation
        ? Math.sign(valueFor(job.inputs.p0[0], tile.first + slot)) * job.spatialPeriod
        : 0;
    // A member at rest repeats after any time; the least positive number leaves no remainder.
    const cycle = { slot, advance, period: kind === OrbitKind.Equilibrium ? Number.MIN_VALUE : period };
    if (cycle.period <= Math.abs(job.schedule.span)) cycles.push(cycle);
  }
  stepper.configure();
  return cycles;
}

/** Shortens the loaded tile's schedule to the remainders of `span`. */
export function foldSchedule(stepper: Stepper, cycles: readonly Cycle[], span: number): void {
  const { kernel, job } = stepper;
  stepper.resetSchedule();
  for (const { slot, period } of cycles) {
    const { steps, rest } = job.control
      ? { steps: 0, rest: span % period }
      : onGrid(span % period, job.schedule.dt);
    kernel.column(Column.WholeSteps)[slot] = steps;
    kernel.column(Column.Rest)[slot] = rest;
  }
}

function skippedDistance({ period, advance }: Cycle, span: number): number {
  return advance === 0 ? 0 : Math.round((span - (span % period)) / period) * advance;
}

/** Each sample of a periodic member is a short run of its own. */
function sampleCycles(
  stepper: Stepper,
  tile: Tile,
  cycles: readonly Cycle[],
  samples: Samples,
  index: number,
): void {
  const { kernel, job } = stepper;
  const span =
    samples.t[index] === job.schedule.tEnd ? job.schedule.span : samples.t[index] - job.schedule.t0;
  stepper.load(tile);
  const retired = kernel.column(Column.Retired).fill(1);
  for (const { slot } of cycles) retired[slot] = 0;
  foldSchedule(stepper, cycles, span * job.schedule.span > 0 ? span : 0);
  stepper.advance(tile, { step: 0, sample: 0 }, true, NO_LIMITS);
  const [x, p] = stateLists(samples);
  const [endX, endP] = [kernel.column(Column.EndX), kernel.column(Column.EndP)];
  for (const cycle of cycles) {
    const at = index * job.members + tile.first + cycle.slot;
    x[at] = endX[cycle.slot] + skippedDistance(cycle, span);
    p[at] = endP[cycle.slot];
  }
}

/** Completes the output of a finished tile with what the skipped periods held. */
export function unfoldCycles(
  stepper: Stepper,
  tile: Tile,
  cycles: readonly Cycle[],
  { members, samples }: Output,
): void {
  const [x] = stateLists(members);
  const surviving = cycles.filter(({ slot }) => !Number.isNaN(x[tile.first + slot]));
  for (const cycle of surviving)
    x[tile.first + cycle.slot] += skippedDistance(cycle, stepper.job.schedule.span);
  for (let k = 0; samples && surviving.length > 0 && k < samples.t.length; k++)
    sampleCycles(stepper, tile, surviving, samples, k);
}
