// Prints, as JSON, the cost and memory of one batch size. See scale.mjs.
import { bestTime } from "../support/timing.mjs";
import { momenta } from "./ensemble.mjs";

const STEPS = 100;
const members = Number(process.argv[2]);
const before = process.memoryUsage().rss;
const { integrateBatch, pendulum } = await import("lexgrad");
const p0 = momenta(members);

function dataBytesOfRun() {
  const { x, p, energy, energyError, status } = integrateBatch({
    potential: pendulum(),
    x0: 0,
    p0,
    dt: 0.02,
    steps: STEPS,
  });
  return [p0, x, p, energy, energyError, status].reduce((sum, { byteLength }) => sum + byteLength, 0);
}

const first = bestTime(dataBytesOfRun, 0);
const extraBytes = 1024 * process.resourceUsage().maxRSS - before - first.value;
const ms = Math.min(first.ms, bestTime(dataBytesOfRun, 2000).ms);
console.log(JSON.stringify({ ns: (ms * 1e6) / members / STEPS, dataBytes: first.value, extraBytes }));
