// What the quick and the long tests of plot.test.ts share.

import { expect } from "vitest";
import { scratch } from "./command.ts";
import { readPicture } from "./picture.ts";

const { abs } = Math;

export async function plotOf(words, input?, expected = 0) {
  const folder = scratch();
  const { status, stderr } = await folder.run(`${words} -o out.npy --plot p.svg`, input);
  expect(status, stderr).toBe(expected);
  return { ...readPicture(folder.read("p.svg")), bytes: folder.read("p.svg").length };
}

/** The largest of `error` over some points, of which there must be `least`. */
export function worst(points, least, error) {
  expect(points.length).toBeGreaterThanOrEqual(least);
  return points.reduce((most, point) => Math.max(most, abs(error(...point))), 0);
}

export const OSCILLATOR = "run --potential harmonic --x0 0 --dt 0.5";
