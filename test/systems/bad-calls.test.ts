import { analyzeOrbits, integrateBatch, measurePeriod, pendulum } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { expect, test } from "vitest";
import { PENDULUM_FUNCTIONS } from "../support/systems.ts";
import { succeeded } from "./support.ts";

const PLANE = { potential: "x^2 + y^2", x0: { x: 1, y: 0 }, p0: 0, dt: 0.1, steps: 1 };
const LINE = { ...PLANE, potential: "x^2", x0: 1 };
const FROM_H = { ...LINE, potential: undefined, hamiltonian: "p^2 + x^2" };
const TOO_MANY = Object.fromEntries(Array.from({ length: 4097 }, (_, k) => [`q${k}`, 0]));

test.each([
  [{ ...PLANE, p0: { x: 1 } }, /p0\.y must be/],
  [{ ...PLANE, p0: { x: 1, y: 0, z: 0 } }, /coordinate in p0 "z"/],
  [{ ...PLANE, mass: { x: 1, y: -1 } }, /mass\.y must be .*positive/],
  [{ ...PLANE, x0: { x: [1, 2], y: [1, 2, 3] } }, /x0\.y must be .* list of 2 like x0\.x/],
  [{ ...PLANE, params: { y: 1 } }, /params has "y", which is a coordinate/],
  [{ ...PLANE, x0: {} }, /x0 must name from 1 to 4096 coordinates; got 0/],
  [{ ...PLANE, x0: TOO_MANY }, /x0 must name from 1 to 4096 coordinates; got 4097\. Make parts/],
  [{ ...PLANE, x0: { x: 1, t: 0 } }, /coordinate "t"/],
  [{ ...PLANE, x0: { x: 1, v_x: 0 } }, /coordinate "v_x"/],
  [{ ...PLANE, x0: { x: 1, "y z": 0 } }, /coordinate "y z"/],
  [{ ...PLANE, force: "-v_x" }, /force must be an object of formulas by coordinate/],
  [{ ...PLANE, force: { z: "1" } }, /coordinate in force "z"/],
  [{ ...PLANE, force: { x: "-vx" } }, /For a velocity write v_x/],
  [{ ...PLANE, force: { x: "-p_x" } }, /"p_x" is the momentum, which a force cannot use/],
  [{ ...PLANE, potential: "m*y", mass: { x: 1, y: 2 } }, /each coordinate has its own mass/],
  [{ ...PLANE, potential: pendulum() }, /a formula when there are several coordinates/],
  [{ ...PLANE, crossing: { x: 0 } }, /crossing takes a formula/],
  [{ ...PLANE, method: "locally-exact-8" }, /cannot take several coordinates\. Use "locally-exact"/],
  [{ ...LINE, potential: "x^2 + v" }, /"v" is the velocity, which a potential cannot use/],
  [{ ...LINE, force: "-p" }, /"p" is the momentum, which a force cannot use/],
  [{ ...LINE, force: 1 }, /force must be a formula; got 1/],
  [{ ...LINE, force: "-c*v" }, /"c" has no value in params/],
  [{ ...LINE, v0: 1 }, /one of p0 and v0; got both/],
  [{ ...LINE, force: "-v", method: "leapfrog" }, /cannot take a velocity in the force/],
  [{ ...LINE, potential: PENDULUM_FUNCTIONS, force: "-v" }, /a formula or a built-in with a force/],
  [{ ...LINE, potential: PENDULUM_FUNCTIONS, method: "series" }, /"series" needs a formula or a built-in/],
  [{ ...LINE, force: "-v", skipPeriods: true }, /skipPeriods needs one coordinate, no force and no t/],
  [{ ...LINE, crossing: { when: "x", x: 0 } }, /exactly one of x and p, or else when/],
  [{ ...LINE, crossing: { when: "x", after: Number.NaN } }, /crossing\.after must be a finite number/],
  [{ ...FROM_H, potential: "x^2" }, /hamiltonian is the whole of H.*got potential too/],
  [{ ...FROM_H, hamiltonian: "p^4", p0: undefined, v0: 1 }, /v0 needs a hamiltonian that is quadratic/],
  [{ ...FROM_H, hamiltonian: "v^2" }, /"v" is the velocity, which a hamiltonian cannot use/],
  [{ ...FROM_H, method: "leapfrog" }, /cannot take a hamiltonian/],
])("a bad system is refused with its cause: %#", (options, message) => {
  for (const run of [integrateBatch, reference]) expect(() => run(options)).toThrow(message);
});

test.each([
  [{ potential: "x^2", force: "-v", x0: 1 }, "a force"],
  [{ potential: "x^2*t", x0: 1 }, "t in the potential"],
  [{ potential: "x^2 + y^2", x0: { x: 1, y: 0 } }, "several coordinates"],
])("the analyses say what they need: %#", (system, cause) => {
  const message = `needs one coordinate, no force and no t; got ${cause}`;
  expect(() => analyzeOrbits({ ...system, p0: 0 })).toThrow(message);
  expect(() => measurePeriod({ ...system, p0: 0, dt: 0.1 })).toThrow(message);
});

test.each([
  [{ ...PLANE, crossing: { when: "x" } }, "crossing"],
  [{ ...LINE, skipPeriods: true }, "skipPeriods"],
  [{ ...LINE, estimateError: true }, "estimateError"],
  [
    { ...PLANE, steps: undefined, tEnd: 1, tolerance: 1e-6, method: "implicit-midpoint" },
    "tolerance with any method but",
  ],
  [{ ...LINE, potential: "x^2 + heaviside(x)" }, "sign or heaviside"],
  [{ ...PLANE, potential: "x^2 + sign(y)" }, "sign or heaviside"],
])("the reference refuses what it cannot do: %#", (options, what) => {
  expect(() => reference(options)).toThrow(`lexgrad/reference does not take ${what}`);
});

test("the reference takes the sign of a parameter, which is no jump", () => {
  const { x } = succeeded(reference({ ...LINE, potential: "sign(k)*x^2/2", params: { k: 3 } }));
  expect(x[0]).toBeCloseTo(Math.cos(0.1), 14);
});

test.each(["sign(max(x - 1, 0) + min(x + 1, 0))", "heaviside(3*max(x, 0)^2)"])(
  "%s, whose argument stays at 0, is refused",
  (force) => {
    expect(() => integrateBatch({ ...LINE, force })).toThrow("an argument that does not stay at 0");
  },
);
