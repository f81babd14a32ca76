// The tuned engine for one coordinate and a potential that does not depend on time.

import type { Formula } from "../formula/lower/potential.js";
import { emitPlugin, type PotentialPlugin } from "../formula/plugins/potential.js";
import { PotentialCode, Trait } from "../kernel/contract.js";
import type { Kernel, Tile } from "../kernel/kernel.js";
import type { Job, StepControl } from "../options/job.js";
import { METHODS } from "../options/methods.js";
import type { ScalarProblem } from "../options/problem.js";
import { locateSample } from "../options/schedule.js";
import { FunctionEvaluator } from "../potentials/functions.js";
import { type Cursor, type Engine, type Limits, STEPS_PER_CALL } from "./engine.js";
import { linkAndPlace } from "./watching.js";

/** Without `dt`, a variable step is at most this share of the span, so that flat stretches are still sampled. */
const LARGEST_SHARE = 1 / 32;

const plugins = new WeakMap<Formula, PotentialPlugin>();

function pluginFor(formula: Formula): PotentialPlugin {
  if (!plugins.has(formula)) plugins.set(formula, emitPlugin(formula));
  return plugins.get(formula) as PotentialPlugin;
}

/** Sets the kernel up for a system, as the analyses need it too. */
export function useScalarSystem(kernel: Kernel, problem: ScalarProblem, t0 = 0): void {
  const { exports } = kernel;
  const { potential, method } = problem;
  const plugin = potential.kind === "formula" ? pluginFor(potential.formula) : undefined;
  // JavaScript functions have one row, with the member's index.
  const rows = plugin?.parameterRows ?? (potential.kind === "functions" ? 1 : potential.parameters.length);
  const { table, parameterRows } = linkAndPlace(kernel, problem, potential.parameters, rows, plugin);

  exports.useMethod(METHODS[method].code);
  exports.useObservedRun(t0, parameterRows);
  if (potential.kind === "formula")
    exports.usePotential(PotentialCode.Plugin, rows, potential.formula.traits, table);
  else if (potential.kind === "functions") {
    kernel.evaluator = new FunctionEvaluator(potential.functions);
    exports.usePotential(PotentialCode.Host, rows, Trait.Kinks | Trait.Singularities, 0);
  } else
    exports.usePotential(
      potential.kind === "pendulum" ? PotentialCode.Pendulum : PotentialCode.Polynomial,
      rows,
      0,
      0,
    );
}

export function scalarEngine(kernel: Kernel, job: Job & ScalarProblem): Engine {
  const { exports } = kernel;
  const { schedule, control } = job;
  useScalarSystem(kernel, job, schedule.t0);

  function stepEqually(
    { count }: Tile,
    cursor: Cursor,
    { untilStep, shouldPause, takesSamples }: Limits,
  ): boolean {
    const samples = takesSamples ? (schedule.sampleTimes?.length ?? 0) : 0;
    exports.beginFixedSteps(schedule.dt, cursor.step);
    while (cursor.step < untilStep) {
      const due = cursor.sample < samples ? locateSample(schedule, cursor.sample) : undefined;
      if (due && due.steps <= cursor.step) {
        exports.sampleAfter(due.rest, count);
        kernel.listener.onSample?.(0, cursor.sample++, count);
        continue;
      }
      const steps = Math.min(STEPS_PER_CALL, (due?.steps ?? untilStep) - cursor.step);
      if (exports.advance(steps) === 0) return true;
      cursor.step += steps;
      if (shouldPause()) break;
    }
    return false;
  }

  function stepVariably({ tolerance, maxSteps }: StepControl, { shouldPause, untilStep }: Limits): boolean {
    const largest = Math.abs(Number.isFinite(schedule.dt) ? schedule.dt : schedule.span * LARGEST_SHARE);
    if (untilStep === 0) return false;
    exports.beginVariableSteps(METHODS[job.method].order, tolerance, largest, maxSteps);
    while (exports.advanceVariably(STEPS_PER_CALL / 8) > 0) {
      if (shouldPause()) return false;
    }
    return true;
  }

  return {
    advance(tile, cursor, isFresh, limits): boolean {
      exports.admit(tile.count, +isFresh);
      const isDone = control ? stepVariably(control, limits) : stepEqually(tile, cursor, limits);
      exports.collect();
      return isDone;
    },
    measureEnergy: ({ count }) => exports.measureEnergy(count),
  };
}
