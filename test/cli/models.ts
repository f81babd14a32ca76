// What the tests of model files and of tables share.
import { expect } from "vitest";
import { columnsOf, scratch } from "./command.ts";

export const TO_1 = "tolerance: 1e-13\ntEnd: 1\n";

/** The columns of a job in which every member is Ok, and which has nothing to say but `warning`. */
export async function resultOf(files, words, warning?) {
  const list = Array.isArray(words) ? words : words.trim().split(" ");
  const { status, stdout, stderr } = await scratch(files).run([...list, "-q"]);
  expect([status, stderr]).toEqual([0, warning ? expect.stringMatching(warning) : ""]);
  const columns = columnsOf(stdout);
  if (columns.status) expect(new Set(columns.status)).toEqual(new Set(["Ok"]));
  return columns;
}

export async function expectRefusal(files, words, message) {
  const folder = scratch(files);
  expect(await folder.run(words)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: typeof message === "string" ? expect.stringContaining(message) : expect.stringMatching(message),
  });
  expect(folder.list()).toEqual(Object.keys(files).sort());
}
