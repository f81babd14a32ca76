// An ensemble between two calls of `advance`, and the stepping of it. Each tile is kept as an image of the kernel's first
// columns, which goes in and out in one copy: a frame of an animation would otherwise copy for longer than it steps.
import { Column, TILE } from "../kernel/contract.js";
import { columnIndex, type Kernel, SLICE, type Tile, tilesOf, withKernel } from "../kernel/kernel.js";
import type { System } from "../options/system.js";
import type { Method } from "../options/types.js";
import { emptyFailures, isFailure } from "../run/output.js";
import { type Records, sortTail } from "../run/records.js";
import { recordFailure, roundedSum } from "../run/unload.js";

export interface EnsembleState {
  steps: number;
  tiles: (Tile & { image: Float64Array })[];
  failures: Records;
}

export interface Clock {
  t0: number;
  dt: number;
}

/** What changes from step to step, but for the status. Rounding high and low parts into one would change the bits. */
export function stateColumns(kind: string, method: Method): Column[] {
  const carriesForce = kind === "pendulum" && method === "locally-exact";
  return [
    Column.X,
    Column.XLow,
    Column.P,
    Column.PLow,
    ...(carriesForce ? [Column.Slope, Column.Curvature] : []),
  ];
}

function imageLength({ potential, method }: System): number {
  return (Math.max(Column.Retired, ...stateColumns(potential.kind, method)) + 1) * TILE;
}

function imageInKernel({ heap }: Kernel, system: System): Float64Array {
  return heap.subarray(columnIndex(Column.X), columnIndex(Column.X) + imageLength(system));
}

export function readColumn({ tiles }: EnsembleState, column: Column, members: number): Float64Array {
  const values = new Float64Array(members);
  for (const { first, count, image } of tiles)
    values.set(image.subarray(column * TILE, column * TILE + count), first);
  return values;
}

export function writeColumn(
  { tiles }: EnsembleState,
  column: Column,
  values: Float64Array | Uint8Array,
): void {
  for (const { first, count, image } of tiles)
    image.set(values.subarray(first, first + count), column * TILE);
}

/** x or p, with NaN for a failed member. */
export function readCoordinate(
  { tiles }: EnsembleState,
  high: Column,
  low: Column,
  members: number,
): Float64Array {
  const values = new Float64Array(members);
  const [highAt, lowAt, statusAt] = [high * TILE, low * TILE, Column.Status * TILE];
  for (const { first, count, image } of tiles) {
    for (let slot = 0; slot < count; slot++) {
      values[first + slot] =
        image[statusAt + slot] === 0 ? roundedSum(image[highAt + slot], image[lowAt + slot]) : Number.NaN;
    }
  }
  return values;
}

/** The members at their initial state, not yet checked. */
export function initialState(system: System): EnsembleState {
  const length = imageLength(system);
  const images = new Float64Array(Math.ceil(system.members / TILE) * length);
  const tiles = [...tilesOf(system.members)].map((tile, k) => ({
    ...tile,
    image: images.subarray(k * length, (k + 1) * length),
  }));
  withKernel(system, (kernel) => {
    for (const tile of tiles) {
      kernel.loadTile(system, tile);
      tile.image.set(imageInKernel(kernel, system));
    }
  });
  return { steps: 0, tiles, failures: emptyFailures() };
}

export function copyState({ steps, tiles, failures }: EnsembleState): EnsembleState {
  return {
    steps,
    tiles: tiles.map((tile) => ({ ...tile, image: tile.image.slice() })),
    failures: { ...failures, values: failures.values.slice() },
  };
}

/** `isFresh` fails the members that cannot start. */
export function advanceState(
  system: System,
  { t0, dt }: Clock,
  state: EnsembleState,
  steps: number,
  isFresh = false,
): void {
  const earlierFailures = state.failures.count;
  withKernel(system, (kernel) => {
    const { exports, heap } = kernel;
    const stepped = imageInKernel(kernel, system);
    kernel.writeColumn(Column.WholeSteps, Number.POSITIVE_INFINITY, { first: 0, count: TILE });
    for (const tile of state.tiles) {
      stepped.set(tile.image);
      kernel.writeParameters(system, tile);
      if (system.method === "modified-discrete-gradient")
        kernel.writeColumn(Column.Equilibrium, system.equilibrium, tile);
      exports.admit(tile.count, +isFresh);
      exports.beginFixedSteps(dt, state.steps);
      let running = exports.advance(Math.min(steps, SLICE));
      for (let left = steps - SLICE; left > 0 && running > 0; left -= SLICE)
        running = exports.advance(Math.min(left, SLICE));
      exports.collect();
      for (let slot = 0; running < tile.count && slot < tile.count; slot++) {
        const at = Column.Status * TILE + slot;
        if (stepped[at] === tile.image[at]) continue;
        recordFailure(kernel, state.failures, tile, slot, t0);
        // What a failed member carried is arbitrary, and would make equal snapshots differ.
        heap[columnIndex(Column.Slope) + slot] = heap[columnIndex(Column.Curvature) + slot] = 0;
      }
      tile.image.set(stepped);
    }
  });
  state.steps += steps;
  if (state.failures.count > earlierFailures) sortTail(state.failures, 0);
}

export function measureEnergies(
  system: System,
  state: EnsembleState,
): { energy: Float64Array; energyError: Float64Array } {
  const energy = new Float64Array(system.members);
  const energyError = new Float64Array(system.members);
  withKernel(system, (kernel) => {
    for (const tile of state.tiles) {
      kernel.heap.set(tile.image, columnIndex(Column.X));
      kernel.measureEnergy(system, tile);
      kernel.readColumn(Column.Energy, energy, tile);
      kernel.readColumn(Column.EnergyError, energyError, tile);
      for (let slot = 0, i = tile.first; slot < tile.count; slot++, i++) {
        if (!isFailure(tile.image[Column.Status * TILE + slot])) continue;
        energyError[i] = Number.NaN;
        if (Number.isNaN(energy[i])) energy[i] = Number.NaN;
      }
    }
  });
  return { energy, energyError };
}
