// The arrays that a run fills, and the result made of them.
import { Status } from "../kernel/contract.js";
import type { Job } from "../options/job.js";
import type { BatchResult, Failures, Samples } from "../results.js";
import { emptyRecords, field, type Records } from "./records.js";

export interface Output {
  x: Float64Array;
  p: Float64Array;
  energy: Float64Array;
  energyError: Float64Array;
  status: Uint8Array;
  /** index, t, x, p, safeStep */
  failures: Records;
  /** member, t, x, p */
  crossings?: Records;
  samples?: Samples;
  stepCounts?: Float64Array;
}

export function isFailure(status: number): boolean {
  return status > Status.Stopped;
}

export function emptyFailures(): Records {
  return emptyRecords(5);
}

export function createOutput({ members, schedule: { sampleTimes }, crossing, control }: Job): Output {
  const blank = (times: Float64Array): Float64Array =>
    new Float64Array(times.length * members).fill(Number.NaN);
  return {
    x: new Float64Array(members),
    p: new Float64Array(members),
    energy: new Float64Array(members),
    energyError: new Float64Array(members),
    status: new Uint8Array(members),
    failures: emptyFailures(),
    crossings: crossing && emptyRecords(4),
    samples: sampleTimes && { t: sampleTimes, x: blank(sampleTimes), p: blank(sampleTimes) },
    stepCounts: control && new Float64Array(members),
  };
}

function timedStates(records: Records): Samples {
  return { t: field(records, 1), x: field(records, 2), p: field(records, 3) };
}

export function toFailures(records: Records): Failures {
  return { index: new Uint32Array(field(records, 0)), ...timedStates(records), safeStep: field(records, 4) };
}

export function toResult({ schedule }: Job, output: Output): BatchResult {
  const { x, p, energy, energyError, status, failures, samples, crossings, stepCounts } = output;
  const result: BatchResult = {
    x,
    p,
    t: schedule.tEnd,
    energy,
    energyError,
    status,
    failures: toFailures(failures),
  };
  if (samples) result.samples = samples;
  if (crossings)
    result.crossings = { member: new Uint32Array(field(crossings, 0)), ...timedStates(crossings) };
  if (stepCounts) result.stepCounts = stepCounts;
  return result;
}
