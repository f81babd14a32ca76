// Forces, time, hamiltonians and named coordinates, from flags and from columns.
import { describe, expect, test } from "vitest";
import { scratch } from "./command.ts";
import { EXACT, expectClose, PLANE, tableOf } from "./systems.ts";

const { cos, sin, sqrt, PI } = Math;

test("the columns are the start, what varies, and the results of each coordinate", async () => {
  const table = await tableOf(`run ${PLANE} --force y=-v_y --x0 x=1 --x0 y=0 --p0 0 --mass y=1,2 ${EXACT}`);
  expect(Object.keys(table).join()).toBe(
    "x0,y0,p0,mass_y,t,x,y,p_x,p_y,energy,energy_error,work,step_count,status",
  );
  expect(table.status).toEqual(["Ok", "Ok"]);
});

test("--estimate-error adds a column near the true error", async () => {
  const job = "run --potential harmonic --p0 0 --method leapfrog --dt 0.1 --t-end 1 -q --estimate-error";
  const { x, error, input_error } = await tableOf(job, "x0,error\n1,a\n");
  expect([error / Math.abs(x - cos(1)), input_error]).toEqual([expect.closeTo(1, 1), ["a"]]);
});

describe("crossings", () => {
  const plane = `run ${PLANE} --x0 x=1 --x0 y=0 --p0 x=0 --p0 y=2 --tolerance 1e-13 --t-end 5 -q`;
  test.each([
    ["--crossing x", [PI / 2, 1.5 * PI]],
    ["--crossing x=1/2", [PI / 3]],
    ["--crossing-when x --crossing-after 2", [1.5 * PI]],
    ["--crossing-when p_y=0 --crossing-direction up", [0.75 * PI]],
    ["--crossing x=L --param L=0,0.5 --crossing-stop", [PI / 2, PI / 3]],
    ["--crossing t-2", [2]],
  ])("%s", async (words, times) =>
    expectClose(await tableOf(`${plane} ${words}`), {
      t: times,
      x: times.map(cos),
      y: times.map((t) => sin(2 * t)),
    }),
  );
});

test("samples and crossings end with the swept values, and their other columns keep their names", async () => {
  const job = "run --potential k*x^2/2+0*t --param k=1,4 --param t=0,0 --p0 0 --keep k --dt 0.1 --t-end 2 -q";
  const samples = await tableOf(`${job} --save-at 1`, "x0,k\n1,a\n");
  expect(Object.keys(samples).join()).toBe("k,member,t,x,p,input_k,input_t");
  expectClose(samples, { input_k: [1, 1, 4, 4], x: [1, 1, 2, 2].map(cos) });
  const crossings = await tableOf(`${job} --crossing x=0`, "x0,k\n1,a\n");
  expectClose(crossings, { t: crossings.input_k.map((k) => PI / 2 / sqrt(k)), member: [0, 1, 2, 3] });
});

test("orbits and period take a velocity and one named coordinate", async () => {
  const system = "--potential r^2/2 --x0 r=0 --v0 1 --mass 4 -q";
  expectClose(await tableOf(`orbits ${system}`), { x_max: 2, period: 4 * PI });
  expectClose(await tableOf(`period ${system} --dt 0.1`), { period: 4 * PI });
});

test("the help lists the built-ins with their parameters, and functions that a formula takes", async () => {
  const { stdout } = await scratch().run("run --help");
  expect(stdout).toMatch(/^ {2}morse .* D=1 a=1 re=0$/m);
  const functions = /functions:\n((?: {2}.*\n)+)/.exec(stdout)[1].trim().split(/\s+/);
  expect(functions).toEqual(expect.arrayContaining(["abs", "heaviside", "pow", "tanh"]));
});
