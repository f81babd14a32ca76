// What the quick and the long tests of systems.test.ts share.

import { expect } from "vitest";
import { columnsOf, scratch } from "./command.ts";

export const EXACT = "--tolerance 1e-13 --t-end 1 -q";
export const PLANE = "--potential (x^2+4*y^2)/2";

/** The table of a job in which no member fails, and which has nothing to say but `warning`. */
export async function tableOf(words, input?, warning?) {
  const { status, stdout, stderr } = await scratch().run(`${words}${input ? " -i -" : ""}`, input);
  expect([status, stderr]).toEqual([0, warning ? expect.stringMatching(warning) : ""]);
  return columnsOf(stdout);
}

export function expectClose(table, expected) {
  for (const [name, values] of Object.entries(expected)) {
    expect(table[name].map(Number), name).toEqual([values].flat().map((value) => expect.closeTo(value, 10)));
  }
}
