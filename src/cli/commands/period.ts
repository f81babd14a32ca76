// `lexgrad period`: measurePeriod for each member.
import type { Command } from "commander";
import { analyzeOrbits } from "../../analysis/analyze-orbits.js";
import { checkPeriodProblem, DEFAULT_PERIODS, type Periods } from "../../analysis/measure-period.js";
import { Status } from "../../kernel/contract.js";
import { checkCount, checkStep } from "../../options/check.js";
import { checkMaxSteps } from "../../options/job.js";
import { SCHEME_KEYS } from "../../options/problem.js";
import type { AnySchemeOptions, ForAnySystem, SystemOptions } from "../../options/types.js";
import { createAnalysisBackend } from "../backends/analyses.js";
import { CommandError } from "../errors.js";
import { addFlags, addJobFlags, addSystemFlags, type JobFlags, schemeFlags } from "../flags.js";
import type { Model } from "../model.js";
import { type MemberColumn, memberTable } from "../output/table.js";
import { sweepChart } from "../plot/sweep.js";
import { NUMBER } from "../settings/kinds.js";
import { flag } from "../settings/setting.js";
import type { Task } from "../task.js";

export interface PeriodFlags extends JobFlags {
  dt: number;
  periods?: number;
  maxSteps?: number;
}

/** What one thread does in about the time that starting another takes. */
const BRIEF_STEPS = 1e6;

const EXAMPLES = `
Examples:
  lexgrad period --potential pendulum --x0 0 --p0 0.1,1,1.9 --dt 0.5
  lexgrad period --potential pendulum --input initial.csv --dt 0.5 --method leapfrog --periods 20`;

const PERIOD: MemberColumn<Periods> = { name: "period", from: ({ period }) => period };

const TABLE = memberTable<Periods>([PERIOD, { name: "status", type: Status, from: ({ status }) => status }]);

export function definePeriod(command: Command): Command {
  command.description("measure the mean period of the numerical motion");
  addSystemFlags(command, false);
  addFlags(command, "Stepping:", [
    flag("--dt <STEP>", "the step", NUMBER),
    flag("--periods <N>", `how many periods to average over (default: ${DEFAULT_PERIODS})`, NUMBER),
    flag("--max-steps <N>", "the most steps for a member", NUMBER),
    ...schemeFlags("locally-exact"),
  ]);
  addJobFlags(command);
  return command.addHelpText("after", EXAMPLES);
}

export function periodTask(
  { dt, periods = DEFAULT_PERIODS, maxSteps, output = "-" }: PeriodFlags,
  { isLarge }: Model,
): Task<Periods> {
  if (dt === undefined) throw new CommandError("--dt is missing. Give a step, such as --dt 0.01");
  function isBrief(options: AnySchemeOptions): boolean {
    if (isLarge) return false;
    const { period } = analyzeOrbits({
      ...options,
      method: undefined,
      equilibrium: undefined,
    } as ForAnySystem<SystemOptions>);
    const steps = period
      .filter(Number.isFinite)
      .reduce((sum, time) => sum + Math.max(1, time / Math.abs(dt)), 0);
    return steps * periods < BRIEF_STEPS;
  }
  return {
    command: "period",
    settings: { dt, periods, maxSteps },
    outputs: [{ name: "members", tableFor: () => TABLE, path: output }],
    check(options) {
      const system = checkPeriodProblem(options, SCHEME_KEYS);
      checkStep(dt);
      checkCount("periods", periods, 1);
      checkMaxSteps(maxSteps);
      return { system, rowsPerMember: 1 };
    },
    chart: (_, population) => sweepChart([PERIOD], population),
    start: async (workers) =>
      createAnalysisBackend("measurePeriod", { dt, periods, maxSteps }, workers, isBrief),
  };
}
