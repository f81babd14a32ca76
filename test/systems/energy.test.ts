import { integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectRelative, expectWithin } from "../support/checks.ts";
import { crossed, GRADIENT_METHODS, MOTIONS, RUNS, stateOf, succeeded } from "./support.ts";

const { cos, sin } = Math;

const CONSERVATIVE = [
  [
    "Hénon–Heiles",
    { potential: MOTIONS["Henon-Heiles"].job.potential, x0: { x: 0, y: 0.1 }, p0: { x: 0.5, y: 0.1 } },
    ([x, y, px, py]) => (px * px + py * py + x * x + y * y) / 2 + x * x * y - y ** 3 / 3,
  ],
  [
    "the double pendulum",
    { hamiltonian: MOTIONS["double pendulum"].job.hamiltonian, x0: { a: 1.5, b: 1 }, p0: { a: 0, b: 0 } },
    ([a, b, pa, pb]) =>
      (pa * pa + 2 * pb * pb - 2 * pa * pb * cos(a - b)) / (2 * (1 + sin(a - b) ** 2)) - 2 * cos(a) - cos(b),
  ],
];

test.each(crossed([...GRADIENT_METHODS, "series"], CONSERVATIVE))(
  "%s keeps the energy of %s within 1e-12 over 10⁶ steps",
  (method, _, system, energyOf) => {
    const stepping =
      method === "series" ? { tolerance: 1e-6, dt: 0.25, tEnd: 2.5e5 } : { dt: 0.05, steps: 1e6 };
    const result = succeeded(integrateBatch({ ...system, ...stepping, method }));
    const energy = energyOf([system.x0, system.p0].flatMap(Object.values));
    expectRelative(energyOf(stateOf(result)), energy, 1e-12);
    expectRelative(result.energy[0], energy, 1e-15);
    expectWithin(result.energyError[0], 0, 1e-12 * Math.abs(energy));
  },
);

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
