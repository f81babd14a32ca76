import { useScalarSystem } from "../engine/scalar.js";
import { calculateInKernel } from "../kernel/calculate.js";
import { Column, OrbitKind, Status } from "../kernel/contract.js";
import { tilesOf, withKernel } from "../kernel/kernel.js";
import { checkCount, checkStep } from "../options/check.js";
import { checkMaxSteps } from "../options/job.js";
import { checkScalarProblem, SCHEME_KEYS, type ScalarProblem, withWarnings } from "../options/problem.js";
import type { ForAnySystem, PeriodOptions } from "../options/types.js";
import type { Warned } from "../results.js";
import { analyzeTile } from "./analyze-orbits.js";

/** The result of `measurePeriod`. */
export interface Periods extends Warned {
  /** The mean period of the numerical motion; NaN unless the status is `Ok`. */
  period: Float64Array;
  /** A `Status` for each member. */
  status: Uint8Array;
}

export const DEFAULT_PERIODS = 100;
/** A scheme whose period is this many times the true one has lost the motion. */
const PATIENCE = 8;

export function checkPeriodProblem(options: unknown, keys: readonly string[]): ScalarProblem {
  const problem = checkScalarProblem(options, keys, "measurePeriod", calculateInKernel);
  if (problem.system)
    throw new RangeError(
      `method "${problem.method}" has no measure of its period. Time its turning points with crossing`,
    );
  return problem;
}

/**
 * Measures the mean period of the numerical motion, which is the paper's measure of a scheme.
 * For a rotation, a period is an advance of x by the spatial period.
 *
 * @throws TypeError or RangeError for a bad option, before any work.
 */
export function measurePeriod(options: ForAnySystem<PeriodOptions>): Periods {
  const problem = checkPeriodProblem(options, [...SCHEME_KEYS, "dt", "periods", "maxSteps"]);
  const dt = checkStep(options.dt);
  const periods = options.periods === undefined ? DEFAULT_PERIODS : checkCount("periods", options.periods, 1);
  const maxSteps = checkMaxSteps(options.maxSteps);
  const result = { period: new Float64Array(problem.members), status: new Uint8Array(problem.members) };
  withKernel((kernel) => {
    useScalarSystem(kernel, problem);
    for (const tile of tilesOf(problem.members)) {
      // The true motion says which members have a period, and how long to wait for it.
      analyzeTile(kernel, problem, tile);
      kernel.readColumn(Column.Status, result.status, tile);
      kernel.loadTile(problem, tile);
      for (let slot = 0; slot < tile.count; slot++) {
        const kind = kernel.column(Column.Kind)[slot];
        const stepsPerPeriod = kernel.column(Column.Period)[slot] / Math.abs(dt);
        kernel.column(Column.WholeSteps)[slot] = Math.ceil(
          PATIENCE * (periods + 2) * Math.max(stepsPerPeriod, 4),
        );
        const width = kernel.column(Column.XMax)[slot] - kernel.column(Column.XMin)[slot];
        // A swing wider than the spatial period shows that V does not have it.
        if (kind === OrbitKind.Libration && width > problem.spatialPeriod)
          kernel.column(Column.SpatialPeriod)[slot] = 0;
        const isPeriodic = kind === OrbitKind.Libration || kind === OrbitKind.Rotation;
        if (isPeriodic && periods * stepsPerPeriod <= maxSteps) continue;
        kernel.column(Column.Retired)[slot] = 1;
        kernel.column(Column.Status)[slot] =
          result.status[tile.first + slot] || (isPeriodic ? Status.StepLimit : Status.NotPeriodic);
      }
      kernel.exports.admit(tile.count, 1);
      kernel.exports.measurePeriods(dt, periods);
      kernel.readColumn(Column.Period, result.period, tile);
      kernel.readColumn(Column.Status, result.status, tile);
    }
  });
  result.status.forEach((status, i) => {
    if (status !== Status.Ok) result.period[i] = Number.NaN;
  });
  return withWarnings(result, problem);
}
