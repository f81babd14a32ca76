// Which picture suits a job of `lexgrad run`.
import type { Scope } from "../../formula/text/names.js";
import type { Job } from "../../options/job.js";
import type { BatchResult } from "../../results.js";
import { END_TIME, stateColumns } from "../output/run-tables.js";
import { shortNumber } from "../wording.js";
import type { Chart, Population } from "./chart.js";
import { planeOf, sectionChart } from "./section.js";
import { sweepChart } from "./sweep.js";
import { timesToDraw, trajectoryChart } from "./trajectories.js";

/** `saveAt` is what the chart needs sampled. Samples are side steps, so they change no other result. */
export function runChart(
  { layout, crossing, schedule }: Job,
  scope: Scope,
  population: Population,
): { chart: Chart<BatchResult>; saveAt?: Float64Array } {
  if (crossing && !crossing.stop) return { chart: sectionChart(layout, crossing, scope, population) };
  if (schedule.sampleTimes) return { chart: trajectoryChart(layout, schedule.sampleTimes, population) };
  if (population.few) {
    const saveAt = timesToDraw(schedule, population);
    return { chart: trajectoryChart(layout, saveAt, population), saveAt };
  }
  const state = stateColumns(layout);
  if (!crossing)
    return { chart: sweepChart(state.slice(0, 2), population, [`at t = ${shortNumber(schedule.tEnd)}`]) };
  // A lone variable that stops at a level has nothing to show but the time.
  if (state.length === 1 && crossing.when.isOwn) return { chart: sweepChart([END_TIME], population) };
  // The time of the stop, and the first column of its section that is not the time.
  const [across, up] = planeOf(layout, crossing, scope);
  return { chart: sweepChart([END_TIME, [END_TIME, ...state][across || up]], population) };
}
