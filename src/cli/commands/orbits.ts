// `lexgrad orbits`: analyzeOrbits for each member.

import type { Command } from "commander";
import type { Orbits } from "../../analysis/analyze-orbits.js";
import { calculateInKernel } from "../../kernel/calculate.js";
import { OrbitKind, Status } from "../../kernel/contract.js";
import { checkScalarProblem, SYSTEM_KEYS } from "../../options/problem.js";
import { createAnalysisBackend } from "../backends/analyses.js";
import { addJobFlags, addSystemFlags, type JobFlags } from "../flags.js";
import type { Model } from "../model.js";
import { type MemberColumn, memberTable } from "../output/table.js";
import { sweepChart } from "../plot/sweep.js";
import type { Task } from "../task.js";

const EXAMPLES = `
Examples:
  lexgrad orbits --potential pendulum --x0 0 --p0 0.5:3:6
  lexgrad orbits --potential pendulum --x0 0 --p0 0.01:3:300 --output orbits.csv --plot periods.svg
  lexgrad orbits --potential "-cos(x)" --spatial-period 2*pi --input initial.csv --output orbits.csv`;

const DRAWN: MemberColumn<Orbits>[] = [
  { name: "period", from: ({ period }) => period },
  { name: "action", from: ({ action }) => action },
];

const TABLE = memberTable<Orbits>([
  { name: "kind", type: OrbitKind, from: ({ kind }) => kind },
  { name: "x_min", from: ({ xMin }) => xMin },
  { name: "x_max", from: ({ xMax }) => xMax },
  ...DRAWN,
  { name: "status", type: Status, from: ({ status }) => status },
]);

export function defineOrbits(command: Command): Command {
  command.description("find the kind, turning points, period and action of the true motion");
  addSystemFlags(command, false);
  addJobFlags(command);
  return command.addHelpText("after", EXAMPLES);
}

export function orbitsTask({ output = "-" }: JobFlags, { isLarge }: Model): Task<Orbits> {
  return {
    command: "orbits",
    settings: {},
    outputs: [{ name: "members", tableFor: () => TABLE, path: output }],
    check: (options) => ({
      system: checkScalarProblem(options, SYSTEM_KEYS, "analyzeOrbits", calculateInKernel),
      rowsPerMember: 1,
    }),
    chart: (_, population) => sweepChart(DRAWN, population),
    start: async (workers) => createAnalysisBackend("analyzeOrbits", {}, workers, () => !isLarge),
  };
}
