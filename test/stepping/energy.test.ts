import fc from "fast-check";
import { duffing, integrateBatch, morse, pendulum, Status } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { expect, test } from "vitest";
import { distance, expectWithin, SEED } from "../support/checks.ts";
import { CONSERVING, METHODS } from "../support/systems.ts";

const between = (min, max) => fc.double({ min, max, noNaN: true });

const SYSTEMS = [
  { potential: pendulum(), V: (x) => -Math.cos(x) },
  { potential: duffing({ alpha: -1 }), V: (x) => x ** 4 / 4 - x ** 2 / 2 },
  { potential: morse({ D: 3, a: 0.5 }), V: (x) => 3 * Math.expm1(-x / 2) ** 2 },
];
const members = {
  x0: between(-1.5, 1.5),
  p0: between(-2.5, 2.5),
  mass: between(0.5, 4),
  dt: between(0.001, 0.25),
};

test("every conserving method keeps energy, and reports it", () => {
  const property = fc.property(
    fc.constantFrom(...SYSTEMS),
    fc.constantFrom(...CONSERVING),
    fc.record(members),
    ({ potential, V }, method, member) => {
      const { x, p, energy, energyError, status } = integrateBatch({
        potential,
        method,
        ...member,
        steps: 300,
      });
      const start = member.p0 ** 2 / (2 * member.mass) + V(member.x0);
      const tolerance = 1e-14 * (1 + Math.abs(start) + Math.abs(x[0]));
      expect(status[0]).toBe(Status.Ok);
      expectWithin(p[0] ** 2 / (2 * member.mass) + V(x[0]), start, tolerance);
      expectWithin(energy[0], start, tolerance);
      expectWithin(energyError[0], 0, tolerance);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 400 });
});

test.each([
  ["exp(700*x)", -0.1],
  ["exp(x^40)", 0],
  ["x^20000", 0],
])("a step from free flight into the wall of %s keeps energy", (potential, x0) => {
  const p0 = Array.from({ length: 6000 }, (_, i) => 0.95 + i / 20_000);
  for (const method of ["locally-exact", "discrete-gradient"]) {
    const { energyError, status } = integrateBatch({ potential, x0, p0, dt: 1, steps: 1, method });
    expect(new Set(status)).toEqual(new Set([Status.Ok]));
    // Rounding x in so steep a wall changes V by some 1e-12.
    expect(Math.max(...energyError.map(Math.abs))).toBeLessThan(1e-11);
  }
});

test("energyError is the change of H where energy is not kept, even under a large constant", () => {
  const { x, p, energyError } = integrateBatch({
    potential: "1e20 + x^2/2",
    x0: 1,
    p0: 0,
    dt: 0.5,
    steps: 3,
    method: "leapfrog",
  });
  expect(Math.abs(energyError[0])).toBeGreaterThan(0.01);
  expectWithin(energyError[0], (x[0] ** 2 + p[0] ** 2 - 1) / 2, 1e-15);
});

test("the kernel agrees with the reference", () => {
  const property = fc.property(
    fc.constantFrom(...SYSTEMS),
    fc.constantFrom(...METHODS),
    fc.record(members),
    ({ potential }, method, member) => {
      const options = { potential, method, ...member, tEnd: 20.3 * member.dt, saveEvery: 7 };
      const [ours, plain] = [integrateBatch(options), reference(options)];
      expect(ours.samples.t).toEqual(plain.samples.t);
      for (const k of ours.samples.t.keys())
        expect(distance(ours.samples, { x: plain.samples.x[k], p: plain.samples.p[k] }, k)).toBeLessThan(
          1e-12,
        );
      expect(distance(ours, { x: plain.x[0], p: plain.p[0] })).toBeLessThan(1e-12);
    },
  );
  fc.assert(property, { seed: SEED, numRuns: 400 });
});
