// --plot, for large jobs and tables of cases. Each loads the plotting library anew.

import { describe, expect, test } from "vitest";
import { scratch } from "../../cli/command.ts";
import { OSCILLATOR, plotOf, worst } from "../../cli/plotting.ts";
import { pendulumPeriod } from "../../support/exact.ts";

const { abs, cos, sin, hypot } = Math;

test("crossings of a sweep are drawn against it, and thinned", async () => {
  const { panels, texts, bytes } = await plotOf(`${OSCILLATOR} --p0 1:2:500 --t-end 400 --crossing x=0`);
  expect(panels.map(({ axes }) => axes)).toEqual(["p0,p", "t,p"]);
  expect(worst(panels[0].paths.flat(), 30_000, (p0, p) => abs(p) - p0)).toBeLessThan(0.01);
  expect(texts.join()).toMatch(/3\d,\d{3} of 63,500 crossings/);
  expect(bytes).toBeLessThan(1.1e6);
});

describe("a sweep is a result against its parameter", () => {
  test.each([
    [`${OSCILLATOR} --p0 1:2:50 --t-end 1`, ["p0,x", "p0,p"], (p0) => p0 * sin(1)],
    [
      `${OSCILLATOR} --p0 1.5:3:50 --t-end 2 --crossing x=1 --crossing-stop`,
      ["p0,t", "p0,p"],
      (p0) => Math.asin(1 / p0),
    ],
    ["orbits --potential pendulum --x0 0 --p0 0.1:1.5:50", ["p0,period", "p0,action"], pendulumPeriod],
    [
      "period --potential pendulum --x0 0 --p0 0.1:1.5:50 --dt 0.1 --periods 2",
      ["p0,period"],
      pendulumPeriod,
    ],
  ])("%s", async (words, axes, exact) => {
    const { panels } = await plotOf(words);
    expect(panels.map((panel) => panel.axes)).toEqual(axes);
    expect(worst(panels[0].paths[0], 50, (p0, value) => value - exact(p0))).toBeLessThan(0.003);
  });

  test("with a curve for each value of a second one", async () => {
    const { panels, texts } = await plotOf(`${OSCILLATOR} --p0 0:1:100 --param k=1,4 --t-end 1`);
    expect(texts).toEqual(expect.arrayContaining(["k = 1", "k = 4"]));
    expect(worst(panels[1].paths[1], 90, (p0, p) => p - p0 * cos(2))).toBeLessThan(0.003);
  });
});

test.each(["-1:1", "1:-1"])("a million members on a grid are a small map, with x0 from %s", async (ends) => {
  const { panels, bytes } = await plotOf(
    `run --potential x --x0 ${ends}:1000 --p0 0:1:1000 --dt 1 --steps 0`,
  );
  expect(panels.map(({ axes }) => axes)).toEqual(["x0,p0", "x0,p0"]);
  // In viridis, green rises with the value. These are the corners, from the top left, row by row.
  const corners = ({ image: { data, width, height } }) =>
    [0, width - 1, width * (height - 1), width * height - 1].map((pixel) => data[4 * pixel + 1] > 128);
  expect(panels.map(corners)).toEqual([
    [false, true, false, true],
    [true, true, false, false],
  ]);
  expect(bytes).toBeLessThan(1e5);
});

test("members of a file are dots over the two columns that vary", async () => {
  const rows = Array.from({ length: 100 }, (_, i) => `1,${cos(i)},${sin(i)}\n`);
  const { panels } = await plotOf("orbits --potential harmonic -i -", `mass,x0,p0\n${rows.join("")}`);
  expect(panels[1].axes).toBe("x0,p0");
  expect(worst(panels[1].paths.flat(), 100, (x0, p0) => hypot(x0, p0) - 1)).toBeLessThan(0.01);
});

test.each([
  [`${OSCILLATOR} --p0 NaN --t-end 1`, "", 1, "1 NonFinite"],
  [`${OSCILLATOR} --p0 1 --t-end 1 --crossing x=5`, "", 0, "no crossings"],
  [`${OSCILLATOR} -i - --t-end 1`, "p0\n", 0, "no members"],
])("%s has nothing to draw, and says why", async (words, input, status, note) => {
  const { texts, panels } = await plotOf(words, input, status);
  expect([texts.join(), panels[1]?.paths.flat() ?? []]).toEqual([expect.stringContaining(note), []]);
});

test.each([
  "--potential pendulum --x0 0 --p0 1,3 --dt 0.3 --t-end 10",
  "--potential pendulum --x0 0 --p0 1,3 --dt 0.3 --t-end -1e3 --skip-periods",
  "--potential morse --x0 0 --p0 1 --tolerance 1e-6 --method locally-exact-8 --t0 1e15 --t-end 1.00000000000001e15",
  "--potential x^2/2 --force -0.3*sign(v) --x0 2 --p0 0 --tolerance 1e-9 --t-end 20",
  "--potential -1/x --x0 1 --p0 0,2 --tolerance 1e-9 --t-end 3",
  "--potential -1/x --x0 1 --p0 0,2 --dt 0.1 --t-end 3",
  "--potential harmonic --x0 0 --p0 1 --dt 0.3 --t-end 9 --crossing p=0 --crossing-stop",
])("the samples that it picks change no table: %s", async (words) => {
  const [{ status, stdout }, drawn] = await Promise.all(
    ["", " --plot p.svg"].map((flag) => scratch().run(`run ${words}${flag}`)),
  );
  expect([status < 2, drawn]).toMatchObject([true, { status, stdout }]);
});

describe("with a checkpoint", () => {
  const words = `${OSCILLATOR} --p0 1:2:20000 --t-end 1 -o out.csv --checkpoint job`;

  test("the picture is that of a job that was never interrupted", async () => {
    const [whole, resumed] = [scratch(), scratch()];
    await whole.run(`${words} --plot p.svg`);
    expect((await resumed.shell(`ulimit -f 1500; lexgrad ${words} --plot p.svg`)).status).toBe(2);
    expect(await resumed.run(`${words} --plot q.svg`)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/resumed with [1-9]/),
    });
    expect([resumed.list(), resumed.read("q.svg")]).toEqual([["out.csv", "q.svg"], whole.read("p.svg")]);
  });

  test("--plot cannot be added halfway", async () => {
    const folder = scratch();
    await folder.shell(`ulimit -f 100; lexgrad ${words}`);
    expect(await folder.run(`${words} --plot p.svg`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("kept nothing to draw. Leave --plot out"),
    });
  });
});
