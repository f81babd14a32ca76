// No barrier or well is missed, however narrow or far away.
import fc from "fast-check";
import { analyzeOrbits, integrateBatch, OrbitKind, Status } from "lexgrad";
import { describe, expect, test } from "vitest";
import { METHODS } from "../support/systems.ts";

const ADAPTIVE = ["series", "locally-exact", "locally-exact-8"];

function expectEnd(options, x, within = 1e-6) {
  const result = integrateBatch({ tolerance: 1e-9, ...options });
  expect(result.status[0]).toBe(Status.Ok);
  expect(Math.abs(result.x[0] - x)).toBeLessThan(within * Math.max(1, Math.abs(x)));
}

function orbitOf(options) {
  const orbits = analyzeOrbits(options);
  expect(orbits.status[0]).toBe(Status.Ok);
  return Object.fromEntries(Object.entries(orbits).map(([name, list]) => [name, list[0]]));
}

// The values are from mpmath's quadrature.
describe.each(ADAPTIVE)("%s", (method) => {
  test.each([
    ["max(0, 1 - x^2)", -20, 200, -180.7535495197],
    ["exp(-x^8)", -100.3, 1000, -901.254638],
    ["(tanh(5*(x+1)) - tanh(5*(x-1)))/2", -300.3, 1e4, -9701.2472113],
    ["-1/(1 + exp((abs(x) - 5)/0.5))", -1000, 1e4, 9004.5761899],
  ])("finds %s from afar", (potential, x0, tEnd, x) =>
    expectEnd({ potential, x0, p0: 1, tEnd, method }, x, 1e-8),
  );
});

test("analyzeOrbits finds a barrier on level ground", () => {
  expect(orbitOf({ potential: "max(0, 1 - x^2)", x0: -5, p0: 1 }).xMax).toBeCloseTo(-Math.SQRT1_2, 13);
});

test("a narrow barrier in a trap sets the period", () => {
  const system = { potential: "x^2/2 + 10*max(0, 1 - abs(x - 0.7)/0.01)", x0: -3, p0: 0 };
  expect(orbitOf(system).period).toBeCloseTo(3.611583120301, 11);
  expectEnd({ ...system, skipPeriods: true, tEnd: 100 }, -1.295349938683);
  expectEnd(
    { ...system, skipPeriods: true, tEnd: 100, tolerance: undefined, dt: 0.001 },
    -1.295349938683,
    1e-3,
  );
});

test("a softened pole costs the far turning point no digits", () => {
  expect(orbitOf({ potential: "-1/sqrt(x^2 + 1e-18)", x0: 10, p0: 0 }).xMin).toBeCloseTo(-10, 11);
});

test.each(METHODS)("a fixed step of %s does not leap a barrier", (method) => {
  const options = { potential: "max(0, 1 - x^2)", x0: -20, p0: 1, dt: 3, tEnd: 60, method };
  const { x, status } = integrateBatch(
    method.startsWith("modified") ? { ...options, equilibrium: 5 } : options,
  );
  expect(status[0] === Status.Ok ? x[0] < 0 : status[0] === Status.Singularity).toBe(true);
});

/** Of height 1 at u = 0, as a formula and as a function, with the |u| beyond which it does not count. */
const BUMPS = [
  ["exp(-u^2)", (u) => Math.exp(-u * u), 7],
  ["exp(-u^8)", (u) => Math.exp(-(u ** 8)), 2],
  ["exp(-abs(u))", (u) => Math.exp(-Math.abs(u)), 40],
  ["1/cosh(u)^2", (u) => Math.cosh(u) ** -2, 20],
  ["1/(1 + u^12)", (u) => 1 / (1 + u ** 12), 30],
  ["max(0, 1 - u^2)", (u) => Math.max(0, 1 - u * u), 1],
  ["max(0, 1 - abs(u))", (u) => Math.max(0, 1 - Math.abs(u)), 1],
  ["max(0, 1 - u^2)^2.5", (u) => Math.max(0, 1 - u * u) ** 2.5, 1],
  [
    "(tanh(u + 1) - tanh(u - 1))/(2*tanh(1))",
    (u) => (Math.tanh(u + 1) - Math.tanh(u - 1)) / (2 * Math.tanh(1)),
    20,
  ],
  ["4*exp(u)/(1 + exp(u))^2", (u) => Math.cosh(u / 2) ** -2, 40],
  ["exp(1 - sqrt(1 + u^2))", (u) => Math.exp(1 - Math.hypot(1, u)), 40],
];

const bumps = fc.record({
  shape: fc.constantFrom(...BUMPS),
  w: fc.integer({ min: -60, max: 0 }).map((n) => 10 ** (n / 10)),
  c: fc.integer({ min: 20, max: 40 }).map((n) => 0.97 * 10 ** (n / 10)),
  inTrap: fc.boolean(),
});

/** The member starts at 0 with p = 1. In the trap it swings out to 2c, and has the speed √3/2 at the bump. */
function systemOf({ shape, w, c, inTrap }, height) {
  const potential = `H*(${shape[0].replaceAll("u", "((x - c)/w)")}) + k*x^2/2`;
  return { potential, params: { H: height, c, w, k: inTrap ? 1 / (4 * c * c) : 0 }, x0: 0, p0: 1 };
}

test("no member passes a bump above its energy, and with a tolerance none fails", () => {
  const property = fc.property(bumps, fc.integer({ min: 3, max: 300 }), (bump, steps) => {
    const system = { ...systemOf(bump, 0.8), tEnd: 1.7 * bump.c };
    for (const method of ADAPTIVE) {
      const { x, status } = integrateBatch({ ...system, method, tolerance: 1e-7 });
      expect([method, status[0], x[0] < bump.c]).toEqual([method, Status.Ok, true]);
    }
    for (const method of [
      "locally-exact",
      "discrete-gradient",
      "locally-exact-8",
      "series",
      "implicit-midpoint",
    ]) {
      const { x, status, energyError } = integrateBatch({ ...system, method, dt: system.tEnd / steps });
      // The midpoint rule may gain the energy to pass.
      expect([method, status[0] === Status.Ok && x[0] > bump.c && energyError[0] < 0.3]).toEqual([
        method,
        false,
      ]);
    }
    const { xMax, kind } = orbitOf(systemOf(bump, 0.8));
    expect(kind).toBe(bump.inTrap ? OrbitKind.Libration : OrbitKind.Unbounded);
    expect(Math.abs(xMax - bump.c + bump.w)).toBeLessThan(2 * bump.w);
  });
  fc.assert(property, { seed: 12, numRuns: 120 });
});

test("the delay over a lower bump matches quadrature", () => {
  const property = fc.property(bumps, (bump) => {
    const { shape, w, c, inTrap } = bump;
    const system = systemOf(bump, 0.25);
    const speed = (u, height) => Math.sqrt(1 - system.params.k * (c + w * u) ** 2 - 2 * height * shape[1](u));
    let delay = 0;
    for (let u = -shape[2] + 5e-4; u < shape[2]; u += 1e-3)
      delay += w * 1e-3 * (1 / speed(u, 0.25) - 1 / speed(u, 0));
    const free = inTrap ? 2 * c * Math.asin(0.75) : 1.5 * c;
    const isClose = (measured) => Math.abs(measured - delay) < 1e-4 * delay + 1e-11 * c;
    for (const method of ["series", "locally-exact-8"]) {
      const crossing = { x: 1.5 * c, stop: true };
      const { crossings, status } = integrateBatch({
        ...system,
        method,
        tolerance: 1e-12,
        tEnd: 3 * c,
        crossing,
      });
      expect([method, status[0], isClose(crossings.t[0] - free)]).toEqual([method, Status.Stopped, true]);
    }
    if (inTrap) expect(isClose(orbitOf(system).period / 2 - 2 * Math.PI * c)).toBe(true);
  });
  fc.assert(property, { seed: 13, numRuns: 80 });
});

test("a pulse in time is found, however late and brief", () => {
  for (const method of ["series", "locally-exact-symmetric"]) {
    const { p, status } = integrateBatch({
      force: "exp(-((t - 7e3)/1e-4)^2)",
      x0: 0,
      p0: 0,
      tEnd: 1e4,
      tolerance: 1e-9,
      method,
    });
    expect(status[0]).toBe(Status.Ok);
    expect(p[0] / (1e-4 * Math.sqrt(Math.PI))).toBeCloseTo(1, 6);
  }
});

test.each(ADAPTIVE)("a high power of a wave is a narrow barrier: %s", (method) => {
  const { x, status } = integrateBatch({
    potential: "cos(x)^120",
    x0: 1.5,
    p0: 1,
    tEnd: 3000,
    tolerance: 1e-6,
    method,
  });
  expect([status[0], x[0] > 0 && x[0] < Math.PI]).toEqual([Status.Ok, true]);
});
