// The engine for any system: several coordinates, forces and time; and the series method, in one dimension too.

import type { Motion } from "../formula/motion/compile.js";
import { emitMotion, type MotionPlugin, type Needs } from "../formula/motion/plugin.js";
import { MotionTrait, TILE } from "../kernel/contract.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Job } from "../options/job.js";
import { LEAST_TOLERANCE, METHODS, seriesOrder } from "../options/methods.js";
import { type Engine, STEPS_PER_CALL } from "./engine.js";

/** With a fixed step, a series whose last terms are larger has not converged. */
const FIXED_STEP_TOLERANCE = 1e-9;
const FIXED_STEP_ORDER = 20;
/** With no series, a watcher's polynomial is a cubic: of one order less, as a watcher's series is. */
const CUBIC = 4;
/** The pairs that are stepped together should stay in the cache. */
const CACHE_BYTES = 128 * 1024;

/** Fewer would leave the processor nothing to overlap. */
const LEAST_PAIRS = 16;

/** About the rows that an implicit step uses, for each coordinate. */
const IMPLICIT_ROWS = 40;

const plugins = new WeakMap<Motion, Map<string, MotionPlugin>>();

function pluginFor(motion: Motion, needs: Needs): MotionPlugin {
  const known = plugins.get(motion) ?? new Map<string, MotionPlugin>();
  const key = JSON.stringify(needs);
  const plugin = known.get(key) ?? emitMotion(motion, needs);
  plugins.set(motion, known.set(key, plugin));
  return plugin;
}

function traitsOf(motion: Motion, { crossing }: Job): number {
  return (
    (motion.isConservative ? MotionTrait.Conservative : 0) |
    (motion.potential ? MotionTrait.Separable : 0) |
    (motion.needsTime ? MotionTrait.Time : 0) |
    (motion.switches.some(({ isWall }) => isWall) ? MotionTrait.Walls : 0) |
    (crossing ? MotionTrait.Crossings : 0) |
    (crossing?.when.isOwn ? MotionTrait.LevelCrossings : 0)
  );
}

export function generalEngine(kernel: Kernel, job: Job, motion: Motion): Engine {
  const { exports } = kernel;
  const { schedule, control } = job;
  const { dimension, limits, switches, guards, parameters } = motion;
  const { code, order: methodOrder, keepsEnergy, mean } = METHODS[job.method];
  const tolerance = Math.max(control?.tolerance ?? FIXED_STEP_TOLERANCE, LEAST_TOLERANCE);
  const order = control
    ? seriesOrder(tolerance, motion.convolutions)
    : job.method === "series"
      ? FIXED_STEP_ORDER
      : 0;
  const plugin = pluginFor(motion, { order, mean, restoresEnergy: keepsEnergy });
  const blockBytes = 16 * (plugin.seriesCount * (order + 2) + (mean ? IMPLICIT_ROWS * dimension : 0));
  const pairs = Math.min(Math.max(Math.floor(CACHE_BYTES / blockBytes), LEAST_PAIRS), TILE / 2);
  const turns = Math.ceil((STEPS_PER_CALL * 1024) / Math.max(blockBytes, 4096 * dimension));
  // An ensemble's dt is the time between its frames, and no limit on the series.
  const isFree = !Number.isFinite(schedule.span) && control && job.method === "series";

  exports.useSystem(kernel.link([plugin]), dimension, traitsOf(motion, job), plugin.parameterRows);
  const passable = limits.filter(({ isPassable }) => isPassable).length;
  exports.useWatchers(
    limits.length,
    passable,
    switches.length,
    guards.length - switches.length,
    parameters.length,
  );
  exports.useStepping(
    code,
    methodOrder,
    +keepsEnergy,
    schedule.t0,
    isFree ? schedule.span : schedule.dt,
    control ? 1 : 0,
  );
  exports.useTolerance(tolerance, control?.maxSteps ?? 0);
  const free = kernel.placeColumns(job, job.parameters, plugin.rows);
  kernel.reserve(exports.allocateRows(free, order || CUBIC, plugin.seriesCount, pairs, plugin.responseTerms));

  return {
    advance({ count }, _, isFresh, { shouldPause }): boolean {
      exports.admitMembers(count, +isFresh);
      while (exports.advanceMembers(turns) > 0) {
        if (!shouldPause()) continue;
        exports.collectMembers();
        return false;
      }
      return true;
    },
    measureEnergy: ({ count }, frame) => exports.measureMotionEnergy(count, frame),
  };
}
