// `lexgrad run`: integrateBatch for each member.

import type { Command } from "commander";
import { calculateInKernel } from "../../kernel/calculate.js";
import { checkJob, type Job } from "../../options/job.js";
import { MAX_SAMPLE_VALUES } from "../../options/schedule.js";
import type { AnySchemeOptions, BatchOptions, Crossing } from "../../options/types.js";
import { type RunToEndOptions, runToEnd } from "../../parallel/run-to-end.js";
import type { Executor } from "../../parallel/slice.js";
import type { BatchResult } from "../../results.js";
import { createLocalExecutor, INLINE_MS } from "../backends/local-executor.js";
import { CommandError, OptionError } from "../errors.js";
import { crossingValue, numberValue } from "../flag-values.js";
import {
  addFlags,
  addJobFlags,
  addSystemFlags,
  type JobFlags,
  type QueueFlags,
  queueFlags,
  schemeFlags,
} from "../flags.js";
import { type Axis, sizeOf, valueAt } from "../input/grid.js";
import { warn } from "../messages.js";
import type { Model } from "../model.js";
import { crossingTable, finalTable, sampleTable } from "../output/run-tables.js";
import { runChart } from "../plot/run-chart.js";
import { AXIS, CROSSING, flagOnly, NUMBER, PATH, SWITCH } from "../settings/kinds.js";
import { runFlags, SAMPLING, STEPPING } from "../settings/run-options.js";
import { choiceFlag, flag } from "../settings/setting.js";
import { stepForecast } from "../step-forecast.js";
import type { Task, TaskOutput } from "../task.js";

export interface RunFlags extends JobFlags, QueueFlags {
  saveEvery?: number;
  saveAt?: Axis;
  crossingAfter?: number;
  crossingDirection?: Crossing["direction"];
  crossingStop?: boolean;
  samples?: string;
  crossings?: string;
  redisTimeout?: number;
}

/** A run with more samples cannot pause cheaply, and would keep this thread from hearing Ctrl-C. */
const MAX_INLINE_SAMPLES = 100_000;

const EXAMPLES = `
Examples:
  lexgrad run --potential "-cos(x)" --input initial.csv --dt 0.02 --t-end 100 --output final.csv
  lexgrad run --potential "k*x^4" --param k=2 --x0 -1 --p0 0 --dt 0.01 --steps 1000
  lexgrad run --potential pendulum --x0 -pi:pi:50 --p0 -2:2:50 --dt 0.1 --t-end 10 -o grid.npy
  lexgrad run --potential "-cos(x)" --force "-0.1*v" --x0 3 --v0 0 --tolerance 1e-10 --t-end 20 --plot swing.svg
  lexgrad run --potential "-1/sqrt(x^2 + y^2)" --x0 x=1 --x0 y=0 --p0 x=0 --p0 y=0.8:1.2:5 --tolerance 1e-12 --t-end 100
  lexgrad run --rates "x=10*(y - x)" --rates "y=x*(28 - z) - y" --rates "z=x*y - 8/3*z" --x0 x=1 --x0 y=1 --x0 z=1 --tolerance 1e-10 --t-end 40 --plot lorenz.svg
  lexgrad run --lagrangian "T - V" --define "T=l^2*v^2/2" --define "V=-g*l*cos(x)" --param g=9.81,l=2 --x0 120deg --v0 0 --dt 0.01 --t-end 10
  lexgrad run --potential morse --x0 0 --p0 1 --dt 0.1 --t-end 10 --save-every 5
  lexgrad run --potential duffing -i initial.csv --dt 0.01 --t-end 1e3 --checkpoint job.ckpt -o final.csv`;

export function defineRun(command: Command): Command {
  command.description("integrate each member, and write where it ends");
  addSystemFlags(command, true);
  for (const [heading, option] of runFlags()) addFlags(command, heading, [option]);
  addFlags(command, STEPPING, schemeFlags("locally-exact; with --tolerance, series"));
  addFlags(command, SAMPLING, [
    flag("--save-at <TIMES>", "sample at A,B,C or at FROM:TO:COUNT", AXIS),
    flag("--crossing <WHERE>", "report where x=LEVEL, p=LEVEL or A=B, or where a formula is 0", CROSSING),
    flag("--crossing-when <FORMULA>", "the same", flagOnly(crossingValue)).conflicts("crossing"),
    flag("--crossing-after <TIME>", "ignore crossings before this time", NUMBER),
    choiceFlag("--crossing-direction <WAY>", "which crossings count", ["both", "up", "down"]),
    flag("--crossing-stop", "end each member at its first crossing", SWITCH),
  ]);
  addJobFlags(
    command,
    [
      flag("--samples <FILE>", "write the samples here, and not in place of the final states", PATH),
      flag("--crossings <FILE>", "write the crossings here, likewise", PATH),
    ],
    [
      ...queueFlags('run on the machines of "lexgrad worker", through this Redis').map((option) =>
        option.conflicts("workers"),
      ),
      flag(
        "--redis-timeout <SECONDS>",
        "how long to wait for a worker or a lost Redis (default: 15)",
        flagOnly(numberValue),
      ),
    ],
  );
  return command.addHelpText("after", EXAMPLES);
}

function checkPairs(flags: RunFlags): void {
  const crossing = flags.crossing ?? flags.crossingWhen;
  const needs: [unknown, string, unknown, string][] = [
    [flags.samples, "--samples", flags.saveEvery ?? flags.saveAt, "--save-every or --save-at"],
    [flags.crossings, "--crossings", crossing, "--crossing"],
    [flags.crossingDirection, "--crossing-direction", crossing, "--crossing"],
    [flags.crossingAfter, "--crossing-after", crossing, "--crossing"],
    [flags.crossingStop, "--crossing-stop", crossing, "--crossing"],
    [flags.queue, "--queue", flags.redis, "--redis"],
    [flags.redisTimeout, "--redis-timeout", flags.redis, "--redis"],
  ];
  for (const [value, name, partner, partnerName] of needs) {
    if (value !== undefined && partner === undefined) throw new CommandError(`${name} needs ${partnerName}`);
  }
}

/** Samples or crossings with no file of their own take the place of the final states. */
function outputsOf(flags: RunFlags, { crossing }: Model): TaskOutput<BatchResult>[] {
  const extras = [
    ...((flags.saveEvery ?? flags.saveAt) === undefined
      ? []
      : [{ name: "samples", tableFor: sampleTable, path: flags.samples } as const]),
    ...(crossing ? [{ name: "crossings", tableFor: crossingTable, path: flags.crossings } as const] : []),
  ];
  const unplaced = extras.filter(({ path }) => path === undefined).length;
  if (unplaced > 1)
    throw new OptionError(
      "samples and crossings are two tables. Give --samples FILE or --crossings FILE",
      "crossing",
    );
  const { output = "-" } = flags;
  const outputs = extras.map(({ path = output, ...table }) => ({ ...table, path }));
  if (unplaced > 0 || (flags.output === undefined && extras.some(({ path }) => path === "-"))) return outputs;
  return [{ name: "members", tableFor: finalTable, path: output }, ...outputs];
}

function timesOf(axis: Axis): Float64Array {
  const length = sizeOf(axis);
  if (length > MAX_SAMPLE_VALUES)
    throw new CommandError(`--save-at must have at most ${MAX_SAMPLE_VALUES} times; got ${length}`);
  return Float64Array.from({ length }, (_, k) => valueAt(axis, k));
}

async function joinQueue(
  redis: string,
  { queue, redisTimeout }: RunFlags,
  signal: AbortSignal,
): Promise<Executor> {
  if (redisTimeout !== undefined && !(redisTimeout >= 1 && Number.isFinite(redisTimeout)))
    throw new CommandError(`--redis-timeout must be a finite number from 1 up; got ${redisTimeout}`);
  const { createQueueExecutor } = await import("../../queue/queue-executor.js");
  return createQueueExecutor({ redis, queue, signal, timeoutMs: redisTimeout && 1000 * redisTimeout });
}

export function runTask(flags: RunFlags, model: Model): Task<BatchResult> {
  checkPairs(flags);
  const { saveAt, crossingAfter, crossingDirection, crossingStop } = flags;
  const { crossing, runOptions } = model;
  const shared = {
    ...runOptions,
    saveAt: saveAt && timesOf(saveAt),
    crossing: crossing && {
      ...crossing,
      direction: crossingDirection,
      after: crossingAfter,
      stop: crossingStop,
    },
  };
  const complete = (options: AnySchemeOptions): BatchOptions => ({ ...options, ...shared }) as BatchOptions;
  let samples = 1;
  let checked: Job;
  let forecast: string | undefined;
  const withForecast = (hooks: RunToEndOptions): RunToEndOptions => ({
    ...hooks,
    onPause(run, membersDone) {
      forecast ??= stepForecast(checked, run);
      if (forecast) warn(forecast);
      return hooks.onPause?.(run, membersDone);
    },
  });
  return {
    command: "run",
    settings: { ...runOptions, saveAt, crossing, crossingAfter, crossingDirection, crossingStop },
    outputs: outputsOf(flags, model),
    check(options) {
      checked = checkJob(complete(options), calculateInKernel);
      samples = checked.schedule.sampleTimes?.length ?? 1;
      return { system: checked, rowsPerMember: samples };
    },
    chart(system, population) {
      const { chart, saveAt } = runChart(system as Job, model.scope, population);
      shared.saveAt ??= saveAt;
      return chart;
    },
    async start(workers, signal) {
      const executor =
        flags.redis === undefined
          ? createLocalExecutor(workers, model.isLarge || samples > MAX_INLINE_SAMPLES ? 0 : INLINE_MS)
          : await joinQueue(flags.redis, flags, signal);
      return {
        get concurrency() {
          return executor.concurrency;
        },
        compute: (options, hooks) => runToEnd(executor, complete(options), withForecast(hooks)),
        close: () => executor.close(),
      };
    },
  };
}
