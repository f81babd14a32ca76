import { analyzeOrbits, pendulum } from "lexgrad";
import { describe, expect, test } from "vitest";
import { pendulumPeriod } from "../support/exact.ts";
import { columnsOf, numbers, scratch } from "./command.ts";

test("a grid has every combination, for each row of the input", async () => {
  const folder = scratch({ "in.csv": "id,k\na,1\nb,4\n" });
  const table = columnsOf(
    (await folder.run("run --potential harmonic -i in.csv --x0 -1:1:3 --p0 0,2 --dt 0.1 --t-end 1")).stdout,
  );
  expect([table.id, table.k, table.x0, table.p0].map((cells) => cells.join(" "))).toEqual([
    "a a a a a a b b b b b b",
    "1 1 1 1 1 1 4 4 4 4 4 4",
    "-1 -1 0 0 1 1 -1 -1 0 0 1 1",
    "0 2 0 2 0 2 0 2 0 2 0 2",
  ]);
  expect(Number(table.x[11])).toBeCloseTo(Math.cos(2) + Math.sin(2), 14);
});

describe("samples and crossings of the oscillator", () => {
  const oscillator = "run --potential harmonic --x0 0 --dt 0.3 --t-end 10";

  test("go to their own files, by member and then time", async () => {
    const folder = scratch();
    const { stdout } = await folder.run(
      `${oscillator} --p0 1:150:150 --save-at 0:10:21 --samples s.csv --crossing x=0 --crossing-direction down --crossings c.csv`,
    );
    const [samples, crossings] = ["s.csv", "c.csv"].map((name) => columnsOf(folder.read(name)));
    expect([columnsOf(stdout).x.length, samples.x.length, crossings.t.length]).toEqual([150, 150 * 21, 300]);
    samples.x.forEach((x, row) => {
      const [member, t] = [Math.floor(row / 21), (row % 21) / 2];
      expect([samples.member[row], samples.t[row]]).toEqual([`${member}`, `${t}`]);
      expect(Number(x)).toBeCloseTo((member + 1) * Math.sin(t), 10);
    });
    crossings.t.forEach((t, row) => {
      expect(crossings.member[row]).toBe(`${row >> 1}`);
      expect(Number(t)).toBeCloseTo((row % 2 ? 3 : 1) * Math.PI, 12);
    });
  });

  test("take the place of the final states if they have no file", async () => {
    const { stdout } = await scratch().run(`${oscillator} --p0 1 --save-every 20`);
    expect(columnsOf(stdout).t).toEqual(["0", "6", "10"]);
  });

  test("a stopped member ends at its crossing, and has not failed", async () => {
    const { status, stdout, stderr } = await scratch().run(
      `${oscillator} --p0 1 --crossing p=0 --crossing-stop --crossings c.csv`,
    );
    const table = columnsOf(stdout);
    expect(Number(table.t[0])).toBeCloseTo(Math.PI / 2, 12);
    expect([status, table.status[0]]).toEqual([0, "Stopped"]);
    expect(stderr).toContain("0 ok, 1 stopped");
  });
});

test("a failed member gives status 1 and its cause, and the rest is written", async () => {
  const input = `x0\n${"1\n".repeat(300)}NaN\n1\n`;
  const { status, stdout, stderr } = await scratch().run(
    "run --potential pendulum -i - --p0 0 --dt 0.1 --steps 3 -q",
    input,
  );
  expect(columnsOf(stdout).status.slice(299)).toEqual(["Ok", "NonFinite", "Ok"]);
  expect(stderr).toMatch(/301 ok, 1 failed \(1 NonFinite\)\nMember 300 failed with NonFinite.*--t-end/);
  expect(status).toBe(1);
});

test("orbits gives the true motion", async () => {
  const table = columnsOf(
    (await scratch().run("orbits --potential pendulum --x0 0 --p0 0.001:3:6000")).stdout,
  );
  const p0 = numbers(table.p0);
  const { xMin, xMax, period, action } = analyzeOrbits({ potential: pendulum(), x0: 0, p0 });
  expect([table.x_min, table.x_max, table.period, table.action].map(numbers)).toEqual([
    xMin,
    xMax,
    period,
    action,
  ]);
  expect(Number(table.period[2000])).toBeCloseTo(pendulumPeriod(p0[2000]), 11);
  expect([table.kind[0], table.kind[5999]]).toEqual(["Libration", "Rotation"]);
});

test.each([
  ["pendulm", 'Did you mean "pendulum"?'],
  ["x^^2", "  x^^2\n    ^"],
  ["k*x^2", "--param k=VALUE"],
])("--potential %s is explained", async (potential, message) => {
  const result = await scratch().run(`orbits --potential ${potential} --x0 1 --p0 0`);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
