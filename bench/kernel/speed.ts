// The cost of a fixed step, against that of the standard job.
import {
  type BatchOptions,
  type BatchResult,
  duffing,
  integrateBatch,
  lennardJones,
  morse,
  pendulum,
} from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { GENERAL_ONLY_METHODS, METHODS, PENDULUM_FUNCTIONS } from "../../test/support/systems.ts";
import { rounded, table } from "../support/report.ts";
import { bestTimesInTurns } from "../support/timing.ts";
import { completed } from "./completed.ts";
import { momenta } from "./ensemble.ts";

interface Changes extends Partial<BatchOptions> {
  members?: number;
  solve?: (options: BatchOptions) => BatchResult;
}

interface Job {
  work: () => BatchResult;
  /** Of all members together. */
  steps: number;
}

/** The reference takes members one by one, so a few show its cost. */
const REFERENCE_MEMBERS = 8;

/** The standard job with some changes, checked against the reference. */
function jobOf({ members = 512, steps = 200, solve = integrateBatch, ...changes }: Changes): Job {
  const common = { potential: pendulum(), x0: 0, dt: 0.02, steps };
  const optionsOf = (count: number): BatchOptions => ({ ...common, p0: momenta(count), ...changes });
  const options = optionsOf(members);
  const { x } = completed(solve(options));
  const plain = reference(optionsOf(Math.min(members, REFERENCE_MEMBERS)));
  if (!plain.x.every((value, i) => Math.abs(value - x[i]) < 1e-6))
    throw new Error("The kernel and the reference disagree");
  return { work: () => solve(options), steps: members * steps };
}

function nanoseconds(jobs: Job[]): number[] {
  return bestTimesInTurns(jobs.map(({ work }) => work)).map((ms, i) => (ms * 1e6) / jobs[i].steps);
}

function relativeCosts(cases: Changes[]): string[] {
  const [standard, ...costs] = nanoseconds([{}, ...cases].map(jobOf));
  return costs.map((ns) => (ns / standard).toFixed(2));
}

export function methodTable(): string {
  const methods = [...METHODS, ...GENERAL_ONLY_METHODS];
  const kernel = nanoseconds(methods.map((method) => jobOf({ method })));
  const plain = nanoseconds(
    methods.map((method) => jobOf({ method, solve: reference, members: REFERENCE_MEMBERS })),
  );
  const standard = kernel[methods.indexOf("locally-exact")];
  return table(
    ["Method", "ns a step", "Relative cost", "Speed against `lexgrad/reference`"],
    methods.map((method, i) => [
      `\`${method}\``,
      rounded(kernel[i]),
      (kernel[i] / standard).toFixed(2),
      `${rounded(plain[i] / kernel[i], 2)}×`,
    ]),
  );
}

export function stepTable(): string {
  const steps = [0.02, 0.03, 0.05, 0.12];
  const costs = nanoseconds(steps.map((dt) => jobOf({ dt })));
  return table(["Step", ...steps], [["Relative cost", ...costs.map((ns) => (ns / costs[0]).toFixed(2))]]);
}

export function sizeTable(): string {
  const sizes = [1, 2, 4, 16, 64];
  const costs = relativeCosts(sizes.map((members) => ({ members, steps: Math.round(2e4 / members) })));
  return table(["Members", ...sizes], [["Relative cost", ...costs]]);
}

export function potentialTable(): string {
  const cases: [label: string, changes: Changes][] = [
    ['`"-cos(x)"`', { potential: "-cos(x)" }],
    ["`{ V, dV, d2V }` of the pendulum", { potential: PENDULUM_FUNCTIONS, members: 64 }],
    ["`duffing()`", { potential: duffing() }],
    ['`"x^2/2 + x^4/4"`', { potential: "x^2/2 + x^4/4" }],
    ["`morse({ D: 5 })`", { potential: morse({ D: 5 }) }],
    ["`lennardJones()`, from x = 1.2, step 0.002", { potential: lennardJones(), x0: 1.2, dt: 0.002 }],
    ['`"abs(x)"`', { potential: "abs(x)" }],
  ];
  const costs = relativeCosts(cases.map(([, changes]) => changes));
  return table(
    ["Potential", "Relative cost"],
    cases.map(([label], i) => [label, costs[i]]),
  );
}
