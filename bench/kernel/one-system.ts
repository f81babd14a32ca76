// Prints, as JSON, what one large system costs by one method. See large.ts.
import { existsSync, readFileSync } from "node:fs";
import { integrateBatch } from "lexgrad";
import type { System } from "../models/model.ts";
import { bestTime } from "../support/timing.ts";
import { completed } from "./completed.ts";
import { readRequest } from "./request.ts";

export interface SystemRequest {
  system: System;
  stepping: { dt: number } | { tolerance: number };
  /** A span that takes one step. */
  firstSpan: number;
}

export interface SystemCost {
  firstMs: number;
  stepMs: number;
  peakBytes: number;
}

/** Long enough for the fixed cost of a call not to show. */
const RUN_MS = 300;
const STATUS = "/proc/self/status";

/** On Linux, `maxRSS` starts from that of the parent. */
function peakBytes(): number {
  const own = existsSync(STATUS) && /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, "utf8"));
  return 1024 * (own ? Number(own[1]) : process.resourceUsage().maxRSS);
}

const { system, stepping, firstSpan } = readRequest<SystemRequest>();

function stepsOfRun(tEnd: number): number {
  const { stepCounts } = completed(integrateBatch({ ...system, ...stepping, tEnd }));
  return stepCounts?.[0] ?? Math.round(tEnd / firstSpan);
}

const firstMs = bestTime(() => stepsOfRun(firstSpan), 0).ms;
let span = firstSpan;
while (bestTime(() => stepsOfRun(span), RUN_MS / 2).ms < RUN_MS) span *= 4;
const { ms, value: steps } = bestTime(() => stepsOfRun(span), 3 * RUN_MS);
console.log(JSON.stringify({ firstMs, stepMs: ms / steps, peakBytes: peakBytes() } satisfies SystemCost));
