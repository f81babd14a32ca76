// An ensemble between two calls of `advance`, and the stepping of it.
import { Column, Status, TILE } from "../kernel/contract.js";
import { type Kernel, SLICE, type Tile, tilesOf, withKernel } from "../kernel/kernel.js";
import type { System } from "../options/system.js";
import type { Method } from "../options/types.js";
import { emptyFailures, isFailure } from "../run/output.js";
import { type Records, sortTail } from "../run/records.js";
import { recordFailure } from "../run/unload.js";

export interface EnsembleState {
  steps: number;
  /** High and low parts: rounding them into one would change the bits of what follows. */
  x: Float64Array;
  xLow: Float64Array;
  p: Float64Array;
  pLow: Float64Array;
  /** Every V′, then every V″, where the kernel carries them from step to step; otherwise empty. */
  forces: Float64Array;
  status: Uint8Array;
  failures: Records;
}

export interface Clock {
  t0: number;
  dt: number;
}

export function forcesLength(kind: string, method: Method, members: number): number {
  return kind === "pendulum" && method === "locally-exact" ? 2 * members : 0;
}

export function blankState({ members, potential, method }: System): EnsembleState {
  const column = (): Float64Array => new Float64Array(members);
  return {
    steps: 0,
    x: column(),
    xLow: column(),
    p: column(),
    pLow: column(),
    forces: new Float64Array(forcesLength(potential.kind, method, members)),
    status: new Uint8Array(members),
    failures: emptyFailures(),
  };
}

type Row = readonly [Column, Float64Array];

function rowsOf({ x, xLow, p, pLow, forces }: EnsembleState): Row[] {
  const rows: Row[] = [
    [Column.X, x],
    [Column.XLow, xLow],
    [Column.P, p],
    [Column.PLow, pLow],
  ];
  if (forces.length > 0)
    rows.push([Column.Slope, forces.subarray(0, x.length)], [Column.Curvature, forces.subarray(x.length)]);
  return rows;
}

/** Gives a function that loads a tile of `state`. A frame of an animation spends as long here as in its step. */
function loaderOf(kernel: Kernel, system: System, state: EnsembleState | undefined): (tile: Tile) => void {
  if (!state) return (tile) => kernel.loadTile(system, tile);
  const rows = rowsOf(state);
  const statuses = state.failures.count > 0 ? state.status : 0;
  return (tile) => {
    kernel.writeColumn(Column.Mass, system.mass, tile);
    kernel.writeColumn(Column.Equilibrium, system.equilibrium, tile);
    kernel.writeParameters(system, tile);
    kernel.writeColumn(Column.Status, statuses, tile);
    kernel.writeColumn(Column.Retired, statuses, tile);
    for (const row of rows) kernel.writeColumn(row[0], row[1], tile);
  };
}

/**
 * Writes into `to` the state `steps` after `from`, or after the initial one. `from` is left whole, so an error thrown
 * by a potential's function loses nothing.
 */
export function advanceState(
  system: System,
  { t0, dt }: Clock,
  from: EnsembleState | undefined,
  to: EnsembleState,
  steps: number,
): void {
  to.steps = (from?.steps ?? 0) + steps;
  // Records are only appended, so the two states can share those that exist.
  to.failures = { ...(from?.failures ?? emptyFailures()) };
  to.status.fill(Status.Ok);
  const rows = rowsOf(to);
  withKernel(system, (kernel) => {
    const load = loaderOf(kernel, system, from);
    kernel.writeColumn(Column.WholeSteps, Number.POSITIVE_INFINITY, { first: 0, count: TILE });
    for (const tile of tilesOf(system.members)) {
      load(tile);
      kernel.exports.admit(tile.count, from ? 0 : 1);
      kernel.exports.beginFixedSteps(dt, to.steps - steps);
      let running = kernel.exports.advance(Math.min(steps, SLICE));
      for (let left = steps - SLICE; left > 0 && running > 0; left -= SLICE)
        running = kernel.exports.advance(Math.min(left, SLICE));
      kernel.exports.collect();
      for (const row of rows) kernel.readColumn(row[0], row[1], tile);
      if (running === tile.count) continue;
      kernel.readColumn(Column.Status, to.status, tile);
      for (let slot = 0, i = tile.first; slot < tile.count; slot++, i++) {
        if (!isFailure(to.status[i])) continue;
        if (!from?.status[i]) recordFailure(kernel, to.failures, tile, slot, t0);
        // What a failed member carried is arbitrary, and would make equal snapshots differ.
        if (to.forces.length > 0) to.forces[i] = to.forces[system.members + i] = 0;
      }
    }
  });
  if (to.failures.count !== from?.failures.count) sortTail(to.failures, 0);
}

export function measureEnergies(
  system: System,
  state: EnsembleState,
): { energy: Float64Array; energyError: Float64Array } {
  const energy = new Float64Array(system.members);
  const energyError = new Float64Array(system.members);
  withKernel(system, (kernel) => {
    const load = loaderOf(kernel, system, state);
    for (const tile of tilesOf(system.members)) {
      load(tile);
      kernel.measureEnergy(system, tile);
      kernel.readColumn(Column.Energy, energy, tile);
      kernel.readColumn(Column.EnergyError, energyError, tile);
    }
  });
  state.status.forEach((status, i) => {
    if (isFailure(status)) energyError[i] = Number.NaN;
    if (Number.isNaN(energy[i])) energy[i] = Number.NaN;
  });
  return { energy, energyError };
}
