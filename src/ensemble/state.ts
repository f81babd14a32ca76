// An ensemble between two calls of `advance`, and the stepping of it.
import { Column } from "../kernel/contract.js";
import { columnIndex, type Kernel, SLICE, type Tile, tilesOf, withKernel } from "../kernel/kernel.js";
import type { System } from "../options/system.js";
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
  status: Uint8Array;
  failures: Records;
}

export interface Clock {
  t0: number;
  dt: number;
}

const STATE_COLUMNS = [
  ["x", Column.X],
  ["xLow", Column.XLow],
  ["p", Column.P],
  ["pLow", Column.PLow],
  ["status", Column.Status],
] as const;

export function blankState(members: number): EnsembleState {
  const column = (): Float64Array => new Float64Array(members);
  return {
    steps: 0,
    x: column(),
    xLow: column(),
    p: column(),
    pLow: column(),
    status: new Uint8Array(members),
    failures: emptyFailures(),
  };
}

function loadState(kernel: Kernel, system: System, state: EnsembleState | undefined, tile: Tile): void {
  kernel.loadTile(system, tile);
  if (!state) return;
  for (const [name, column] of STATE_COLUMNS) kernel.writeColumn(column, state[name], tile);
  kernel.heap.copyWithin(
    columnIndex(Column.Retired),
    columnIndex(Column.Status),
    columnIndex(Column.Status) + tile.count,
  );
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
      for (const [name, column] of STATE_COLUMNS) kernel.readColumn(column, to[name], tile);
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
