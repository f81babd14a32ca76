// Tables of calls that mean something else than they seem to. Each starts a process.

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { columnsOf, scratch } from "../../cli/command.ts";

const { version } = JSON.parse(readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));

test.each(["-V", "--version", "run --version", "orbits --x0 1 -V", "-V run"])(
  "%s prints the version",
  async (words) => {
    expect(await scratch().run(words)).toMatchObject({ status: 0, stdout: `${version}\n`, stderr: "" });
  },
);

test.each([
  ["run a.csv", "write --input a.csv"],
  ["run pendulum --x0 1", "write --potential pendulum"],
  ["run -V0*x --x0 1", "write --potential '-V0*x'"],
  ["run --potential x^2 + 1", "in quotes"],
  ["run --potential pendulum --x0 1 2", "A,B,C"],
  ["run --potential --x0 1", "Give --potential its value"],
  ["--potential -V0*x --x0 1", "Write lexgrad run --potential"],
  ["a.csv", "Write lexgrad run --potential"],
  ["rn", "Did you mean run?"],
  ["run --potential k*x^2 --k 2", "Write --param k=2"],
  ["run --k=-1,2 --potential pendulum", "Write --param k=-1,2"],
  ["run --potential ω*x^2 -ω 2", "Write --param ω=2"],
  ["run --potential k*x^2 k=2", "Write --param k=2"],
  ["run --potential x^2 --k 2", "See lexgrad run --help"],
  ["run --potential x^2 --x0 -1:0.1:1", "write -1:1:21"],
  ["run --potential x^2 --x0 0:0.1:0.35", "write 0:0.3:4"],
  ["run --potential x^2 --dt 1/k", "Expected a number"],
  ["worker redis://:secret@localhost", "'redis://***@localhost' belongs to no flag. Write --redis"],
])("lexgrad %s says: %s", async (words, remedy) => {
  expect(await scratch().run(words)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(remedy),
  });
});

describe("a range is FROM:TO:COUNT", () => {
  const job = "run --potential harmonic --x0 0 --dt 0.1 --t-end 10 -q";

  test.each([
    ["--p0 0:0.5:3", "p0", 3, "0.5", "0:3:7"],
    ["--p0 0.1:0.1:3", "p0", 3, "0.1", "0.1:3:30"],
    ["--p0 1:0.3:4", "p0", 4, "0.3", "1:4:11"],
    ["--p0 -5:1:5", "p0", 5, "1", "-5:5:11"],
    ["--p0 1 --param k=1:0.1:2", "k", 2, "0.1", "1:2:11"],
    ["--p0 1 --save-at 0:0.1:10", "t", 10, "0.1", "0:10:101"],
    ["--p0 1 --save-at 0:3:10", "t", 10, "3", "0:9:4"],
  ])("%s gets a warning, and its remedy none", async (words, column, count, last, remedy) => {
    const { status, stdout, stderr } = await scratch().run(`${job} ${words}`);
    const values = columnsOf(stdout)[column];
    expect([status, values.length, values.at(-1)]).toEqual([0, count, last]);
    expect(stderr).toMatch(new RegExp(`^lexgrad: warning: .*FROM:TO:COUNT.*write ${remedy}\\.\n$`));
    expect((await scratch().run(`${job} ${words.replace(/[-\d.:]+$/, remedy)}`)).stderr).toBe("");
  });

  test.each(["0:1:11", "-0.5:0.5:11", "-pi:pi:21", "0.5:2.5:3", "0.1:1.9:130", "-0.1:0.3:14", "0.5:1.5:11"])(
    "--p0 %s gets none",
    async (range) => {
      expect(await scratch().run(`${job} --p0 ${range}`)).toMatchObject({ status: 0, stderr: "" });
    },
  );
});
