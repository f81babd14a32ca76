// The general engine: several coordinates, and samples from the series.
import { type BatchOptions, type BatchResult, type ForAnySystem, integrateBatch } from "lexgrad";
import { rounded, table } from "../support/report.ts";
import { bestTimesInTurns } from "../support/timing.ts";
import { firstStepTime } from "./compile.ts";
import { completed } from "./completed.ts";
import { chain, momenta } from "./ensemble.ts";

function timesOf(jobs: ForAnySystem<BatchOptions>[]): { results: BatchResult<unknown>[]; times: number[] } {
  const results = jobs.map((job) => completed(integrateBatch(job)));
  return { results, times: bestTimesInTurns(jobs.map((job) => () => integrateBatch(job))) };
}

export function planeTable(): string {
  const [members, steps] = [512, 200];
  const p0 = momenta(members);
  const pendulum = { potential: "-cos(x)", x0: 0, p0 };
  const henonHeiles = {
    potential: "(x^2 + y^2)/2 + x^2*y - y^3/3",
    x0: { x: 0, y: 0.1 },
    p0: { x: p0.map((p) => p / 7), y: 0 },
  };
  const rows = [0.02, 0.1].map((dt) => {
    const [plane, line] = timesOf([henonHeiles, pendulum].map((system) => ({ ...system, dt, steps }))).times;
    return [dt, rounded((plane * 1e6) / members / steps), (plane / line).toFixed(1)];
  });
  return table(["Step", "Hénon–Heiles, ns a step", "Cost against `-cos(x)`"], rows);
}

function totalSteps({ stepCounts }: BatchResult<unknown>): number {
  if (!stepCounts) throw new Error("Only a job with a tolerance counts its steps");
  return stepCounts.reduce((a, b) => a + b);
}

export function chainTable(): string {
  const lengths = [4, 8, 16, 32, 64];
  const { results, times } = timesOf(
    lengths.map((length) => ({ ...chain(length, 16), tolerance: 1e-12, tEnd: 100 })),
  );
  const costs = times.map((ms, i) => (ms * 1e6) / lengths[i] / totalSteps(results[i]));
  const firstSteps = lengths.map((length) =>
    firstStepTime({ job: { ...chain(length, 1), params: { alpha: 0.25 }, method: "series" } }),
  );
  return table(
    ["Coordinates", ...lengths],
    [
      ["A step, ns a coordinate", ...costs.map((ns) => rounded(ns))],
      ["Against the cheapest", ...costs.map((ns) => (ns / Math.min(...costs)).toFixed(2))],
      ["To the first step, ms", ...firstSteps.map((ms) => ms.toFixed(0))],
    ],
  );
}

export function samplesLine(): string {
  const samples = 10_000;
  const job = { potential: "-cos(x)", x0: 0, p0: 1.9, tolerance: 1e-12, tEnd: 1000 };
  const saveAt = Float64Array.from({ length: samples }, (_, i) => (job.tEnd * (i + 1)) / samples);
  const [bare, sampled] = timesOf([job, { ...job, saveAt }]).times;
  const each = ((sampled - bare) * 1000) / samples;
  return `Each sample adds ${rounded(each, 2)} µs, and all of them make the run ${rounded(sampled / bare, 2)} times as long.`;
}
