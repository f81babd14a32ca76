// The engine for any system: several coordinates, forces and time; and the series method, in one dimension too.

import type { CompiledSystem } from "../formula/compile.js";
import type { Outline } from "../formula/system/outline.js";
import { SystemTrait, TILE } from "../kernel/contract.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { LEAST_TOLERANCE, METHODS, seriesOrder } from "../options/methods.js";
import { type Engine, type Limits, STEPS_PER_CALL } from "./engine.js";
import { linkAndPlace } from "./watching.js";

/** With a fixed step, a series whose last terms are larger has not converged. */
const FIXED_STEP_TOLERANCE = 1e-9;
const FIXED_STEP_ORDER = 20;
/** The pairs that are stepped together should stay in the cache. */
const CACHE_BYTES = 128 * 1024;

/** Fewer would leave the processor nothing to overlap. */
const LEAST_PAIRS = 16;

/** About the rows that an implicit step uses, for each variable. */
const IMPLICIT_ROWS = 20;

function traitsOf(outline: Outline, observesTime: boolean): number {
  return (
    (outline.isConserved ? SystemTrait.Conserved : 0) |
    (outline.isSeparable ? SystemTrait.Separable : 0) |
    (outline.isTimed ? SystemTrait.Timed : 0) |
    (outline.readsTime || observesTime ? SystemTrait.ReadsTime : 0) |
    (outline.hasWalls ? SystemTrait.Walls : 0) |
    (outline.hasStairs ? SystemTrait.Stairs : 0)
  );
}

export function generalEngine(kernel: Kernel, job: Job, system: CompiledSystem): Engine {
  const { exports } = kernel;
  const { schedule, control } = job;
  const { outline } = system;
  const { labels, coordinates, kin, switches, guards, parameters } = outline;
  const motion = 2 * coordinates + outline.firstOrder;
  const { code, order: methodOrder, keepsEnergy, mean } = METHODS[job.method];
  const tolerance = Math.max(control?.tolerance ?? FIXED_STEP_TOLERANCE, LEAST_TOLERANCE);
  const order = control
    ? seriesOrder(tolerance, outline.convolutions)
    : job.method === "series"
      ? FIXED_STEP_ORDER
      : 0;
  const plugin = system.pluginFor({ order, mean, restoresEnergy: keepsEnergy });
  const blockBytes = 16 * (plugin.seriesCount * (order + 2) + (mean ? IMPLICIT_ROWS * motion : 0));
  const { loops } = plugin;
  const lanes = loops ? 2 : TILE;
  const pairs = Math.min(Math.max(Math.floor(CACHE_BYTES / blockBytes), LEAST_PAIRS), lanes / 2);
  const work = Math.max(blockBytes + (loops?.size ?? 0), 2048 * motion) * (lanes / TILE);
  const turns = Math.ceil((STEPS_PER_CALL * 1024) / work);
  // An ensemble's dt is the time between its frames, and no limit on the series.
  const isFree = !Number.isFinite(schedule.span) && control && job.method === "series";

  const { table, parameterRows, observesTime, free } = linkAndPlace(
    kernel,
    job,
    job.parameters,
    plugin.parameterRows,
    plugin,
  );
  exports.useSystem(
    table,
    motion,
    labels.length - motion,
    traitsOf(outline, observesTime),
    parameterRows,
    lanes,
  );
  exports.useMechanics(coordinates, outline.workRow);
  for (let k = 0; k < motion; k++) exports.useKin(k, kin[k]);
  exports.useLimitsAndSwitches(
    plugin.limits,
    plugin.passableLimits,
    switches,
    guards - switches,
    parameters.length,
  );
  exports.useGeneralMethod(code, methodOrder, +keepsEnergy);
  exports.useStepping(
    schedule.t0,
    isFree ? schedule.span : schedule.dt,
    control ? 1 : 0,
    tolerance,
    control?.maxSteps ?? 0,
    job.halvesPieces ? 1 : 0,
  );
  kernel.reserve(
    exports.allocateRows(
      loops ? kernel.placeLoops(loops, free) : free,
      order,
      plugin.seriesCount,
      pairs,
      plugin.responseTerms,
      plugin.wallTerms,
    ),
  );

  /** Returns whether the members in the lanes have ended. */
  function stepMembers(shouldPause: Limits["shouldPause"]): boolean {
    while (exports.advanceMembers(turns) > 0) if (shouldPause()) return false;
    return true;
  }

  return {
    advance(tile, _, isFresh, { shouldPause }): boolean {
      let isPaused = false;
      kernel.inParts(tile, lanes, (members) => {
        // A tile is fresh only once, so after a pause its other members are still taken in.
        if (isPaused && !isFresh) return;
        exports.admitMembers(members, +isFresh);
        isPaused ||= !stepMembers(shouldPause);
        exports.collectMembers();
      });
      return !isPaused;
    },
    measureEnergy(tile, frame): void {
      if (outline.hasEnergy)
        kernel.inParts(tile, lanes, (members) => exports.measureMotionEnergy(members, frame));
    },
  };
}
