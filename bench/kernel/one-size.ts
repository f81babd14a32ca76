// Prints, as JSON, the cost and memory of one batch size. See scale.ts.
import type { BatchOptions } from "lexgrad";
import { bestTime } from "../support/timing.ts";
import { momenta } from "./ensemble.ts";
import { readRequest } from "./request.ts";

export interface SizeRequest {
  members: number;
  job: Pick<BatchOptions, "dt" | "steps" | "tolerance" | "tEnd">;
}

export interface SizeCost {
  msEach: number;
  /** Memory beyond the inputs and results. */
  extraBytes: number;
}

const REPEAT_MS = 300;
const { members, job } = readRequest<SizeRequest>();
const before = process.memoryUsage().rss;
const { integrateBatch, pendulum } = await import("lexgrad");
const p0 = momenta(members);

function dataBytesOfRun(): number {
  const result = integrateBatch({ potential: pendulum(), x0: 0, p0, ...job });
  return [p0, ...Object.values(result)]
    .filter(ArrayBuffer.isView)
    .reduce((sum, array) => sum + array.byteLength, 0);
}

const first = bestTime(dataBytesOfRun, 0);
const extraBytes = 1024 * process.resourceUsage().maxRSS - before - first.value;
const ms = first.ms > 3 * REPEAT_MS ? first.ms : Math.min(first.ms, bestTime(dataBytesOfRun, REPEAT_MS).ms);
console.log(JSON.stringify({ msEach: ms / members, extraBytes } satisfies SizeCost));
