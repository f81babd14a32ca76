// How much memory a slice holds, which decides how work is cut and how often it may pause.
import type { Job } from "../options/job.js";
import { arraysIn } from "../trees.js";

/** A run of this size gets twice the time, so that copying it stays a small share of a slice. */
export const BYTES_PER_BUDGET: number = 4 * 2 ** 20;

export function bytesOf(value: unknown): number {
  return arraysIn(value).reduce((sum, { byteLength }) => sum + byteLength, 0);
}

/** An upper bound on one member's inputs and output, but for its crossings, which cannot be foreseen. */
export function bytesPerMember({ schedule, parameters, layout }: Job): number {
  const rows = [...layout.inputs, ...layout.results].reduce((sum, field) => sum + field.rows.length, 0);
  const lists = parameters.filter(({ values }) => typeof values !== "number").length;
  return 8 * (rows + lists + 2 * layout.dimension * (schedule.sampleTimes?.length ?? 0));
}
