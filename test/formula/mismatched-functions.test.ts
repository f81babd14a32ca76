// JavaScript functions that contradict each other, and ones that only seem to.
import { integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectRelative } from "../support/checks.ts";
import { expectStatus, RUNS, succeeded } from "../systems/support.ts";
import { spring } from "./mismatches.ts";

const { sin, cos, exp, abs, sign, fround, floor, tanh, cosh } = Math;
const pendulum = { V: (x) => 1 - cos(x), dV: sin, d2V: cos };
const mapped = (functions, change) =>
  Object.fromEntries(Object.entries(functions).map(([name, f], order) => [name, change(f, order)]));
const single = (functions) => mapped(functions, (f) => (x) => fround(f(x)));
const inSI = (functions) => mapped(functions, (f, order) => (x) => (1e-19 * f(x / 1e-10)) / 1e-10 ** order);
const joined = (f, width) => (x) => {
  const left = floor(x / width) * width;
  return f(left) + ((f(left + width) - f(left)) * (x - left)) / width;
};
const start = (potential, x0, p0 = 0) => integrateBatch({ potential, x0, p0, dt: 0.1, steps: 0 });

const STARTS = [0, 1e-30, 1e-12, 1e-9, 1e-8, 3e-5, 0.001, 0.3, 1, -2.5, Math.PI, 100];

test.each(STARTS)("from %d, the force as dV is an error and a wrong d2V a warning", (x0) => {
  const withForce = { ...pendulum, dV: (x) => -sin(x) };
  for (const [potential, unit] of [
    [withForce, 1],
    [inSI(withForce), 1e-10],
  ])
    expect(() => start(potential, x0 * unit)).toThrow(/dV is not the derivative of V.*negate it/);
  expect(() => start({ ...spring, V: (x) => x * x }, x0)).toThrow(/dV is not the derivative of V/);
  expect(succeeded(start({ ...spring, d2V: () => 0 }, x0)).warnings).toEqual([
    expect.stringMatching(/^potential.d2V is not the derivative of dV/),
  ]);
});

test("a mismatch is seen in single precision, and in the last member", () => {
  expect(() => start(single({ ...pendulum, dV: (x) => -sin(x) }), 1)).toThrow(/negate it/);
  const potential = { ...spring, V: (x, i) => ((i + 1) * x * x) / 2 };
  expect(start(potential, [1, 1]).warnings[0]).toMatch(/member 1/);
});

test.each([
  ["a pendulum", pendulum],
  ["single precision", single(pendulum)],
  ["a large constant", { ...pendulum, V: (x) => 1e15 - cos(x) }],
  ["terms that cancel", { V: (x) => exp(-x) - 1 + x, dV: (x) => 1 - exp(-x), d2V: (x) => exp(-x) }],
  ["a kink", { V: abs, dV: sign, d2V: () => 0 }],
  ["a contact", mapped(spring, (f) => (x) => (x > 0 ? f(x) : 0))],
  ["a domain", { V: (x) => x ** 2.5, dV: (x) => 2.5 * x ** 1.5, d2V: (x) => 3.75 * x ** 0.5 }],
])("%s raises no doubt", (_, potential) => {
  for (const x0 of STARTS) {
    expect(start(potential, x0).warnings, `at ${x0}`).toBeUndefined();
    expect(start(inSI(potential), x0 * 1e-10).warnings, `in SI at ${x0}`).toBeUndefined();
  }
});

test("a function may throw beside the start", () => {
  const V = (x) => {
    if (x > 1) throw new Error("off the table");
    return spring.V(x);
  };
  expect(succeeded(start({ ...spring, V }, 1)).warnings).toBeUndefined();
});

test("a V that is constant or a coarse table only warns, and the motion follows dV", () => {
  for (const V of [() => 0, joined(spring.V, 0.25)]) {
    const result = succeeded(
      integrateBatch({ potential: { ...spring, V }, x0: 0.01, p0: 0, dt: 0.1, tEnd: 10 }),
    );
    expect(result.warnings).toEqual([expect.stringMatching(/The motion follows dV/)]);
    expectRelative(result.x[0], 0.01 * cos(10), 1e-13);
  }
});

describe.each(RUNS)("%s", (_, run) => {
  const box = (height) => ({ V: (x) => (abs(x) < 1 ? height : 0), dV: () => 0, d2V: () => 0 });

  test.each([
    ["a box", box(10)],
    ["a low box", box(0.1)],
    ["a well", box(-1)],
    ["a box in a trap", { ...spring, V: (x) => spring.V(x) + box(10).V(x) }],
    ["the same in single precision", single({ ...spring, V: (x) => spring.V(x) + box(10).V(x) })],
  ])("a member fails at the jump of %s", (_, potential) => {
    for (const steps of [{ dt: 0.01 }, { dt: 0.013, method: "leapfrog" }]) {
      const result = run({ potential, x0: -3, p0: 1, tEnd: 6, ...steps });
      expectStatus(result, "Singularity");
    }
  });

  test("a wall between the nodes of the quadrature is not passed", () => {
    const potential = {
      V: (x) => 5 * tanh(1e6 * x),
      dV: (x) => 5e6 / cosh(1e6 * x) ** 2,
      d2V: (x) => (-1e13 * tanh(1e6 * x)) / cosh(1e6 * x) ** 2,
    };
    const job = { potential, x0: -3.0037, p0: 1, tEnd: 6 };
    expectStatus(run({ ...job, dt: 0.01 }), "StepTooLarge");
    expect(succeeded(integrateBatch({ ...job, tolerance: 1e-9 })).p[0]).toBeCloseTo(-1, 9);
  });

  test.each([1e-9, 1e-8, 3e-8, 1e-7, 1e-6, 1e-4, 1])("rounding is no jump, at the amplitude %d", (x0) => {
    for (const V of [pendulum.V, (x) => fround(-cos(x)) + 1, (x) => cos(x0 / 2) - cos(x)])
      succeeded(run({ potential: { ...pendulum, V }, x0, p0: 0, dt: 0.03, tEnd: 30 }));
  });
});
