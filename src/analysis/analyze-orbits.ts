import { useScalarSystem } from "../engine/scalar.js";
import { calculateInKernel } from "../kernel/calculate.js";
import { Column } from "../kernel/contract.js";
import { type Kernel, type Tile, tilesOf, withKernel } from "../kernel/kernel.js";
import { checkScalarProblem, type ScalarProblem, SYSTEM_KEYS, withWarnings } from "../options/problem.js";
import type { ForAnySystem, SystemOptions } from "../options/types.js";
import type { Warned } from "../results.js";

/** The true motion of each member. Every number is NaN where the kind is `Undetermined`. */
export interface Orbits extends Warned {
  /** An `OrbitKind` for each member. */
  kind: Uint8Array;
  /** The left turning point, or −∞. */
  xMin: Float64Array;
  /** The right turning point, or ∞. */
  xMax: Float64Array;
  /** For a rotation, the time of one spatial period; at a stable equilibrium, that of small oscillations; else ∞. */
  period: Float64Array;
  /** ∮p dx / 2π; for a rotation, over one spatial period; ∞ for a motion that escapes. */
  action: Float64Array;
  /** A `Status` for each member: why a kind is `Undetermined`. */
  status: Uint8Array;
}

/** Fills the orbit columns, and leaves the tile unfit for stepping. */
export function analyzeTile(kernel: Kernel, problem: ScalarProblem, tile: Tile): void {
  kernel.loadTile(problem, tile);
  kernel.writeColumn(Column.SpatialPeriod, problem.spatialPeriod, tile);
  for (let slot = 0; slot < tile.count; slot++) {
    kernel.spreadParameters(problem, tile.first + slot);
    kernel.exports.analyzeOrbit(slot);
  }
}

/**
 * Finds the kind, turning points, period and action of each member's true motion, without stepping.
 *
 * @throws TypeError or RangeError for a bad option, before any work.
 */
export function analyzeOrbits(options: ForAnySystem<SystemOptions>): Orbits {
  const problem = checkScalarProblem(options, SYSTEM_KEYS, "analyzeOrbits", calculateInKernel);
  const { members } = problem;
  const column = (): Float64Array => new Float64Array(members);
  const orbits = {
    kind: new Uint8Array(members),
    xMin: column(),
    xMax: column(),
    period: column(),
    action: column(),
    status: new Uint8Array(members),
  };
  withKernel((kernel) => {
    useScalarSystem(kernel, problem);
    for (const tile of tilesOf(members)) {
      analyzeTile(kernel, problem, tile);
      kernel.readColumn(Column.Kind, orbits.kind, tile);
      kernel.readColumn(Column.XMin, orbits.xMin, tile);
      kernel.readColumn(Column.XMax, orbits.xMax, tile);
      kernel.readColumn(Column.Period, orbits.period, tile);
      kernel.readColumn(Column.Action, orbits.action, tile);
      kernel.readColumn(Column.Status, orbits.status, tile);
    }
  });
  return withWarnings(orbits, problem);
}
