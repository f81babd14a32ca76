// Prints the time in ms of this process's first step of a job, with compiling. See compile.ts.

import type { BatchOptions, BatchResult, BuiltInPotential, ForAnySystem } from "lexgrad";
import { completed } from "./completed.ts";
import { readRequest } from "./request.ts";

export type Preset = BuiltInPotential["kind"];
type Job = Partial<ForAnySystem<BatchOptions>>;

export interface FirstStepRequest {
  preset?: Preset;
  job: Job;
  /** Whether another formula has been compiled before. */
  warm?: boolean;
}

const POLYNOMIAL = [0, 0, 0.5, 0.1, 0.25];

const lexgrad = await import("lexgrad");
const { preset, job, warm } = readRequest<FirstStepRequest>();
const potentialOf = (name: Preset): BuiltInPotential =>
  name === "polynomial" ? lexgrad.polynomial(POLYNOMIAL) : lexgrad[name]();
const oneStep = (options: Job): BatchResult<unknown> =>
  lexgrad.integrateBatch({ x0: 1.1, p0: 0, dt: 0.01, steps: 1, ...options });

if (warm) oneStep({ potential: "x^2", method: job.method });
const start = performance.now();
const result = oneStep(preset ? { potential: potentialOf(preset), ...job } : job);
const ms = performance.now() - start;
completed(result);
console.log(ms);
