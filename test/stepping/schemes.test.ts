import {
  duffing,
  harmonic,
  integrateBatch,
  lennardJones,
  morse,
  pendulum,
  polynomial,
  radialKepler,
  toda,
} from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { describe, expect, test } from "vitest";
import { distance, fixtureCases } from "../support/checks.ts";
import { morseState, pendulumState } from "../support/exact.ts";
import { fittedSlope } from "../support/slope.ts";
import { ORDERS, PENDULUM_FUNCTIONS } from "../support/systems.ts";

const OTHER_FORMS = {
  "-cos(x)": [pendulum(), PENDULUM_FUNCTIONS],
  "x^4/4": [polynomial([0, 0, 0, 0, 0.25]), polynomial([0, 0, 0, 0, 0.25, 0, 0])],
  "-x^2/2 + x^4/4": [duffing({ alpha: -1 })],
  "D*(1 - exp(-a*x))^2": [morse({ D: 2, a: 0.8 })],
  "4*(x^-12 - x^-6)": [lennardJones()],
  "L^2/(2*x^2) - 1/x": [radialKepler({ L: 0.8 })],
  "exp(x) - x": [toda({ a: -1, b: -1 })],
};

const LOCALLY_EXACT = Object.keys(ORDERS).filter((method) => ORDERS[method] > 2);

describe.each([
  ["the kernel", integrateBatch],
  ["the reference", reference],
])("%s", (_, run) => {
  test.each(fixtureCases("schemes"))(
    "matches 60 digits: $method on $potential from ($x0, $p0)",
    ({ x, p, ...options }) => {
      const forms = (OTHER_FORMS[options.potential] ?? []).map((potential) => ({
        ...options,
        potential,
        params: undefined,
      }));
      for (const form of [options, ...forms])
        expect(distance(run(form), { x, p })).toBeLessThan(2e-12 * Math.hypot(x, p));
    },
  );

  describe.each(LOCALLY_EXACT)("%s is exact", (method) => {
    test.each([1e-3, 0.08, 0.2, 1, 2.5, 3.1, -0.7])("on the oscillator at ωh = %d", (phase) => {
      const result = run({
        potential: harmonic({ k: 12 }),
        mass: 3,
        x0: 1,
        p0: 0,
        dt: phase / 2,
        steps: 40,
        method,
      });
      expect(distance(result, { x: Math.cos(40 * phase), p: -6 * Math.sin(40 * phase) })).toBeLessThan(1e-12);
    });

    test.each([1e-3, 0.2, 1, 3, -5])("on the inverted oscillator at a step of %d", (dt) => {
      const result = run({ potential: harmonic({ k: -1 }), x0: 1, p0: 0, dt, steps: 6, method });
      expect(distance(result, { x: Math.cosh(6 * dt), p: Math.sinh(6 * dt) })).toBeLessThan(
        2e-13 * Math.cosh(6 * dt),
      );
    });

    test.each([0.01, 1, 1000])("under a constant force at a step of %d", (dt) => {
      const t = 10 * dt;
      const result = run({ potential: polynomial([0, 3]), mass: 2, x0: 1, p0: 4, dt, steps: 10, method });
      expect(distance(result, { x: 1 + 2 * t - 0.75 * t * t, p: 4 - 3 * t })).toBeLessThan(
        2e-15 * (4 + t * t),
      );
    });
  });

  test.each(Object.entries(ORDERS))("%s has order %d", (method, order) => {
    const steps = order > 4 ? [16, 20, 25, 32] : [100, 200, 400, 800];
    const p0 = [0.9, 1.5, 2.4];
    const errors = steps.map((n) => {
      const result = run({ potential: pendulum(), x0: 0, p0, dt: 2.5 / n, steps: n, method });
      return Math.hypot(...p0.map((p, i) => distance(result, pendulumState(p, 2.5), i)));
    });
    expect(-fittedSlope(steps, errors)).toBeCloseTo(order, order > 4 ? 0 : 1);
  });

  test("the modified scheme takes its frequency at `equilibrium`", () => {
    const options = {
      potential: "(x - 2)^2/2 + (x - 2)^4",
      x0: 2 + 1e-6,
      p0: 0,
      dt: 0.2,
      steps: 50,
      method: "modified-discrete-gradient",
    };
    const truth = { x: 2 + 1e-6 * Math.cos(10), p: -1e-6 * Math.sin(10) };
    expect(distance(run({ ...options, equilibrium: 2 }), truth)).toBeLessThan(1e-14);
    expect(distance(run(options), truth)).toBeGreaterThan(1e-7);
  });
});

test("Morse is of third order, with the same relative error in reduced and in SI units", () => {
  // Roughly hydrogen chloride.
  const molecule = { D: 7.4e-19, a: 1.87e10, re: 1.27e-10, mass: 1.63e-27 };
  const steps = [400, 800, 1600, 3200];
  const [reduced, si] = [{ D: 1, a: 1, re: 0, mass: 1 }, molecule].map(({ D, a, re, mass }) => {
    const [time, momentum] = [Math.sqrt(mass / D) / a, Math.sqrt(mass * D)];
    const truth = morseState({ D: 1, a: 1, mass: 1 }, 0, 1, 2);
    return steps.map((n) => {
      const { x, p } = integrateBatch({
        potential: morse({ D, a, re }),
        mass,
        x0: re,
        p0: momentum,
        dt: (2 * time) / n,
        steps: n,
      });
      return Math.hypot((x[0] - re) * a - truth.x, p[0] / momentum - truth.p);
    });
  });
  expect(-fittedSlope(steps, reduced)).toBeCloseTo(3, 1);
  for (const [i, error] of si.entries()) expect(error / reduced[i]).toBeCloseTo(1, 3);
});

test("there and back: the symmetric scheme returns to rounding error, and the default one does not", () => {
  const missBy = (method) => {
    const there = integrateBatch({ potential: pendulum(), x0: 1, p0: 0, dt: 0.1, steps: 100, method });
    return distance(
      integrateBatch({ potential: pendulum(), x0: there.x, p0: there.p, dt: -0.1, steps: 100, method }),
      { x: 1, p: 0 },
    );
  };
  expect(missBy("locally-exact-symmetric")).toBeLessThan(5e-15);
  expect(missBy("locally-exact")).toBeGreaterThan(3e-8);
  expect(missBy("locally-exact")).toBeLessThan(1e-7);
});

test("radialKepler's centrifugal term has the member's mass", () => {
  // A circular orbit has r = L²/mk.
  const { x, p } = integrateBatch({
    potential: radialKepler({ L: 2, k: 0.5 }),
    mass: [1, 4],
    x0: [8, 2],
    p0: 0,
    dt: 0.1,
    steps: 100,
  });
  expect([...x, ...p]).toEqual([8, 2, 0, 0]);
});

test.each([6, 8])("JavaScript functions, which have no V‴, reach order %d too", (order) => {
  const steps = [16, 20, 25, 32];
  for (const run of [integrateBatch, reference]) {
    const errors = steps.map((n) =>
      distance(
        run({
          potential: PENDULUM_FUNCTIONS,
          x0: 0,
          p0: 2.4,
          dt: 2.5 / n,
          steps: n,
          method: `locally-exact-${order}`,
        }),
        pendulumState(2.4, 2.5),
      ),
    );
    expect(-fittedSlope(steps, errors)).toBeCloseTo(order, 0);
  }
});

test.each([
  ["x^6", (x) => 30 * x ** 4, 0.12],
  ["(1 - exp(-x))^2", (x) => 4 * Math.exp(-2 * x) - 2 * Math.exp(-x), 0.12],
  ["-cos(x)", Math.cos, 0.02],
  ["-cos(x)", Math.cos, 0.12],
  ["-cos(x)", Math.cos, 0.5],
  ["abs(x) + x^4", (x) => 12 * x * x, 0.2],
])("the symmetric scheme's δ is that of the step's middle: %s, %#", (potential, curvature, dt) => {
  const x0 = Array.from({ length: 2000 }, (_, i) => -2.2 + 4.4 * ((i * 0.618034) % 1));
  const p0 = x0.map((_, i) => -4 + 8 * ((i * 0.414214) % 1));
  const { x, p } = integrateBatch({ potential, x0, p0, dt, steps: 1, method: "locally-exact-symmetric" });
  const misses = x0.map((start, i) => {
    const k = curvature((start + x[i]) / 2);
    const omega = Math.sqrt(Math.abs(k));
    const delta = (2 / omega) * (k > 0 ? Math.tan : Math.tanh)((omega * dt) / 2);
    const size = Math.abs(start) + Math.abs(x[i]) + delta * (Math.abs(p0[i]) + Math.abs(p[i]));
    return Math.abs(x[i] - start - (delta * (p0[i] + p[i])) / 2) / size;
  });
  // A few of the stiffest steps are too large.
  const taken = misses.filter((miss) => !Number.isNaN(miss));
  expect(taken.length).toBeGreaterThan(1900);
  expect(Math.max(...taken)).toBeLessThan(1e-14);
});
