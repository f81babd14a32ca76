import { integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectWithin } from "../support/checks.ts";
import { CONSERVATIVE } from "./conservative.ts";
import { RUNS, succeeded } from "./support.ts";

const { cos, sin } = Math;

describe.each(RUNS)("%s", (_, run) => {
  test.each([0.1, 0.5, 1])("a damped pendulum's energy never rises, at steps of %d", (dt) => {
    const job = {
      potential: "-cos(x)",
      force: "-c*v",
      params: { c: [0.01, 0.1, 1, 5] },
      x0: 3,
      p0: [0, 1, -1, 0],
    };
    const { samples } = succeeded(run({ ...job, dt, steps: 200, saveEvery: 1 }));
    const energies = samples.x.map((x, k) => samples.p[k] ** 2 / 2 - cos(x));
    expect(Math.max(...energies.slice(4).map((energy, k) => energy - energies[k]))).toBeLessThan(1e-14);
    expect(energies.at(-1)).toBeLessThan(energies[3]);
  });

  test.each([
    [{ tolerance: 1e-13 }, 1e-11],
    [{ dt: 0.01, method: "locally-exact-symmetric" }, 1e-8],
    [{ dt: 0.01 }, 1e-5],
    [{ dt: 0.01, method: "leapfrog" }, 1e-3],
  ])("work is the energy that a resonant drive puts in, with %o", (stepping, tolerance) => {
    // x = t·sin(t)/2. As a force the drive leaves H = (p² + x²)/2; in the potential it adds −x·cos t.
    const [x, p] = [5 * sin(10), sin(10) / 2 + 5 * cos(10)];
    const job = { ...stepping, x0: 0, p0: 0, tEnd: 10 };
    for (const [system, work] of [
      [{ potential: "x^2/2", force: "cos(t)" }, (p * p + x * x) / 2],
      [{ potential: "x^2/2 - x*cos(t)" }, (p * p + x * x) / 2 - x * cos(10)],
    ]) {
      const result = succeeded(run({ ...job, ...system }));
      expectWithin(result.work[0], work, tolerance);
      expectWithin(result.energyError[0], 0, tolerance);
    }
  });

  test("a conservative system has no work", () => {
    expect(succeeded(run({ ...CONSERVATIVE[0][1], dt: 0.1, steps: 1 }))).not.toHaveProperty("work");
  });
});

test("the implicit midpoint rule keeps a quadratic energy, with no drift from an unfinished iteration", () => {
  const start = { mass: { x: 2, y: 0.3 }, x0: { x: [0, 1], y: [0.5, -1] }, p0: { x: [1, 0], y: [1, 0] } };
  const { energyError } = succeeded(
    integrateBatch({
      potential: "x^2/2 + 1e-6*y^2",
      ...start,
      method: "implicit-midpoint",
      dt: 0.01,
      tEnd: 10,
    }),
  );
  expect(Math.max(...energyError.map(Math.abs))).toBeLessThan(5e-15);
});
