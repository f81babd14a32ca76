// An ensemble between two calls of `advance`, and the stepping of it.
import { Column } from "../kernel/contract.js";
import { columnIndex, type Kernel, SLICE, type Tile, tilesOf, withKernel } from "../kernel/kernel.js";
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
  /** V′ and V″ of each member in turn, where the kernel carries them from step to step; otherwise empty. */
  forces: Float64Array;
  status: Uint8Array;
  failures: Records;
}

export interface Clock {
  t0: number;
  dt: number;
}

const [X, X_LOW, P, P_LOW, STATUS, RETIRED, SLOPE, CURVATURE] = [
  Column.X,
  Column.XLow,
  Column.P,
  Column.PLow,
  Column.Status,
  Column.Retired,
  Column.Slope,
  Column.Curvature,
].map(columnIndex);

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

// One plain loop each way: for rows this short, `subarray` and `set` cost more than a step.
function loadState(kernel: Kernel, system: System, state: EnsembleState | undefined, tile: Tile): void {
  if (!state) {
    kernel.loadTile(system, tile);
    return;
  }
  kernel.writeColumn(Column.Mass, system.mass, tile);
  kernel.writeColumn(Column.Equilibrium, system.equilibrium, tile);
  kernel.writeParameters(system, tile);
  const { heap } = kernel;
  const { x, xLow, p, pLow, forces, status } = state;
  for (let slot = 0, i = tile.first; slot < tile.count; slot++, i++) {
    heap[X + slot] = x[i];
    heap[X_LOW + slot] = xLow[i];
    heap[P + slot] = p[i];
    heap[P_LOW + slot] = pLow[i];
    heap[STATUS + slot] = heap[RETIRED + slot] = status[i];
    if (forces.length === 0) continue;
    heap[SLOPE + slot] = forces[2 * i];
    heap[CURVATURE + slot] = forces[2 * i + 1];
  }
}

/** Returns whether any member of the tile has failed. */
function saveState(
  { heap }: Kernel,
  { x, xLow, p, pLow, forces, status }: EnsembleState,
  tile: Tile,
): boolean {
  let statuses = 0;
  for (let slot = 0, i = tile.first; slot < tile.count; slot++, i++) {
    x[i] = heap[X + slot];
    xLow[i] = heap[X_LOW + slot];
    p[i] = heap[P + slot];
    pLow[i] = heap[P_LOW + slot];
    status[i] = heap[STATUS + slot];
    statuses |= status[i];
    if (forces.length === 0) continue;
    forces[2 * i] = status[i] ? 0 : heap[SLOPE + slot];
    forces[2 * i + 1] = status[i] ? 0 : heap[CURVATURE + slot];
  }
  return statuses !== 0;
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
  withKernel(system, (kernel) => {
    for (const tile of tilesOf(system.members)) {
      loadState(kernel, system, from, tile);
      kernel.writeColumn(Column.WholeSteps, Number.POSITIVE_INFINITY, tile);
      kernel.exports.admit(tile.count, from ? 0 : 1);
      kernel.exports.beginFixedSteps(dt, to.steps - steps);
      let left = steps;
      while (kernel.exports.advance(Math.min(left, SLICE)) > 0 && left > SLICE) left -= SLICE;
      kernel.exports.collect();
      if (!saveState(kernel, to, tile)) continue;
      for (let slot = 0, i = tile.first; slot < tile.count; slot++, i++) {
        if (isFailure(to.status[i]) && !from?.status[i]) recordFailure(kernel, to.failures, tile, slot, t0);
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
    for (const tile of tilesOf(system.members)) {
      loadState(kernel, system, state, tile);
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
