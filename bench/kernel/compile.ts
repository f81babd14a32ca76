// The time from a call to the end of its first step, in a fresh process.
import type { Method } from "lexgrad";
import { table } from "../support/report.ts";
import type { FirstStepRequest, Preset } from "./first-step.ts";
import { inFreshProcess } from "./fresh-process.ts";

const PRESETS: Preset[] = [
  "pendulum",
  "harmonic",
  "duffing",
  "polynomial",
  "morse",
  "lennardJones",
  "toda",
  "radialKepler",
];
const PROCESSES = 3;

export const firstStepTime = (request: FirstStepRequest): number =>
  Math.min(...Array.from({ length: PROCESSES }, () => inFreshProcess<number>("first-step.ts", request)));

export function compileTable(): string {
  const rows = PRESETS.map((preset) => {
    const time = (method: Method, warm: boolean): string =>
      firstStepTime({ preset, job: { method }, warm }).toFixed(1);
    return [`\`${preset}\``, time("locally-exact", false), time("series", false), time("series", true)];
  });
  return table(["Preset", "`locally-exact`, ms", "`series`, ms", "`series` after `x^2`, ms"], rows);
}
