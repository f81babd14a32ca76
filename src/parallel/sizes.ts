// How much memory a slice holds, which decides how work is cut and how often it may pause.
import type { Job } from "../options/job.js";

/** A run of this size gets twice the time, so that copying it stays a small share of a slice. */
export const BYTES_PER_BUDGET: number = 4 * 2 ** 20;

/** Every typed array in a tree of plain objects. */
export function arraysIn(value: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(value)) return [value];
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(arraysIn) : [];
}

export function bytesOf(value: unknown): number {
  return arraysIn(value).reduce((sum, { byteLength }) => sum + byteLength, 0);
}

/** An upper bound on one member's inputs and output, but for its crossings, which cannot be foreseen. */
export function bytesPerMember({ schedule, potential }: Job): number {
  const lists = potential.parameters.filter(({ values }) => typeof values !== "number").length;
  return 8 * (10 + lists + 2 * (schedule.sampleTimes?.length ?? 0));
}
