// --plot. Each picture is read back through the ticks of its own axes.
import { expect, test } from "vitest";
import { scratch } from "./command.ts";
import { OSCILLATOR, plotOf, worst } from "./plotting.ts";

const { sin, hypot, PI } = Math;

test("a few members are trajectories and phase portraits, with a legend", async () => {
  const { panels, texts } = await plotOf(`${OSCILLATOR} --p0 1,2 --t-end 7`);
  expect(panels.map(({ axes }) => axes)).toEqual(["t,x", "x,p"]);
  expect(texts).toEqual(expect.arrayContaining(["harmonic", "p0 = 1", "p0 = 2"]));
  for (const [k, p0] of [1, 2].entries()) {
    expect(worst(panels[0].paths[k], 100, (t, x) => x - p0 * sin(t))).toBeLessThan(0.01);
    expect(worst(panels[1].paths[k], 100, (x, p) => hypot(x, p) - p0)).toBeLessThan(0.01);
  }
});

test("two coordinates give the path in their plane, from the samples that were asked for", async () => {
  const { panels } = await plotOf(
    "run --potential (r^2+s^2)/2 --x0 r=2 --x0 s=0 --p0 r=0 --p0 s=1 --dt 0.1 --t-end 7 --save-every 1",
  );
  expect(panels.map(({ axes }) => axes)).toEqual(["r,s", "r,p_r", "t,r", "t,s"]);
  expect(panels[0].paths[0]).toHaveLength(71);
  expect(worst(panels[0].paths[0], 71, (r, s) => hypot(r / 2, s) - 1)).toBeLessThan(0.01);
});

test("crossings are a section in the coordinate that they leave free", async () => {
  const { panels } = await plotOf(
    "run --potential x^2+y^2/2 --x0 x=1 --x0 y=3 --p0 0 --tolerance 1e-9 --t-end 500 --crossing x",
  );
  expect(panels.map(({ axes }) => axes)).toEqual(["y,p_y"]);
  expect(worst(panels[0].paths.flat(), 225, (y, p) => hypot(y, p) - 3)).toBeLessThan(0.01);
});

test("a file's text stays text", async () => {
  const id = "</text><script>&amp;</script>";
  const { texts, root } = await plotOf(`${OSCILLATOR} -i - --t-end 1`, `id,p0\n${id},1\nb,2\n`);
  expect([texts.includes(`${id}: p0 = 1`), root.querySelector("script")]).toEqual([true, null]);
});

test.each([
  ["--plot p.png", "--plot draws SVG"],
  ["-o p.svg", "For a picture, give --plot p.svg"],
  ["--plot -", "standard output has two uses"],
  ["--plot absent/p.svg", "cannot write absent/p.svg"],
])("%s is refused before the work", async (flags, message) => {
  const folder = scratch();
  const { status, stderr } = await folder.run(`${OSCILLATOR} --p0 1 --steps 1e15 ${flags}`);
  expect([status, stderr, folder.list()]).toEqual([2, expect.stringContaining(message), []]);
});

test("the plotting library is loaded only for --plot", async () => {
  const refuse = `export function resolve(name, context, next) {
    if (/plot|linkedom|pngjs/.test(name)) throw new Error("loaded");
    return next(name, context);
  }`;
  const folder = scratch({
    "refuse.mjs": refuse,
    "hook.mjs": 'import { register } from "node:module"; register("./refuse.mjs", import.meta.url);',
  });
  const job = `NODE_OPTIONS="--import ./hook.mjs" lexgrad ${OSCILLATOR} --p0 1 --t-end ${PI}`;
  expect((await folder.shell(job)).status).toBe(0);
  expect((await folder.shell(`${job} --plot p.svg`)).stderr).toContain("loaded");
});
