// Drifts of energy that only millions of steps show.

import { integrateBatch, pendulum, Status } from "lexgrad";
import { expect, test } from "vitest";
import { expectRelative } from "../../support/checks.ts";

const pendulumEnergy = (x, p) => (p * p) / 2 + 2 * Math.sin(x / 2) ** 2;

test.each([
  [0.02, 1e-13],
  [0.04, 2e-13],
  [0.1, 5e-13],
])("after 10⁷ pendulum steps of %d, energy has drifted by at most %d", (dt, limit) => {
  const p0 = Array.from({ length: 10 }, (_, i) => 0.1 + 0.2 * i);
  const { x, p } = integrateBatch({ potential: pendulum(), x0: 0, p0, dt, steps: 1e7 });
  for (const [i, start] of p0.entries())
    expectRelative(pendulumEnergy(x[i], p[i]), pendulumEnergy(0, start), limit);
});

test("the reduction of exp's argument leaves a steady drift of under 1e-19 of the energy a step", () => {
  const p0 = Array.from({ length: 16 }, (_, i) => 1.2 + 0.03 * i);
  const { x, p, status } = integrateBatch({
    potential: "5*(1 - exp(-x))^2",
    x0: 0,
    p0,
    dt: 0.04,
    steps: 1e6,
  });
  expect(new Set(status)).toEqual(new Set([Status.Ok]));
  const drifts = p0.map((start, i) => (p[i] ** 2 + 10 * Math.expm1(-x[i]) ** 2) / start ** 2 - 1);
  expect(Math.abs(drifts.reduce((a, b) => a + b)) / drifts.length).toBeLessThan(1e-13);
});

// The manual allows discrete-gradient a steady 1e-19 a step where its δ is a decimal fraction.
test.each([
  ["discrete-gradient", 2e-13],
  ["modified-discrete-gradient", 1e-13],
])("in 2·10⁶ steps with the constant δ of %s, energy drifts by at most %d", (method, limit) => {
  const { x, p, status } = integrateBatch({
    potential: pendulum(),
    x0: 0,
    p0: 0.7,
    mass: 3,
    dt: 0.1,
    steps: 2e6,
    method,
  });
  expect(status[0]).toBe(Status.Ok);
  expectRelative(pendulumEnergy(x[0], p[0] / Math.sqrt(3)), 0.49 / 6, limit);
});

// In these bands Newton's iteration would end on a correction of about an ulp, whose sign is steady.
test.each([
  [0.3, 1.7],
  [0.4, 1.2],
])("iterated steps of %d leave the energy a random walk, from p0 = %d up", (dt, least) => {
  const steps = 1e6;
  const p0 = Array.from({ length: 16 }, (_, i) => least + 0.01 * i);
  const { x, p } = integrateBatch({ potential: "x^2/2 + x^4/4", x0: 0, p0, dt, steps });
  const drifts = p0.map((start, i) => (p[i] ** 2 + x[i] ** 2 + x[i] ** 4 / 2) / start ** 2 - 1);
  expect(Math.hypot(...drifts) / Math.sqrt(drifts.length)).toBeLessThan(Number.EPSILON * Math.sqrt(steps));
});
