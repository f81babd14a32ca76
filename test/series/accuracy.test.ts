import { integrateBatch, morse, pendulum } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectRelative, fixtureCases } from "../support/checks.ts";
import { keplerState, morseState, pendulumState } from "../support/exact.ts";
import {
  errorOf,
  expectClose,
  expectStatus,
  KEPLER,
  MOTIONS,
  RUNS,
  stateOf,
  succeeded,
} from "../systems/support.ts";

// Uncorrected, the errors are 2e-4, 1e-7 and 7e-5 here.
test.each([
  [{ potential: "1.5*x^2", mass: 3 }, 1e-6],
  [{ force: "-3*x", mass: 3 }, 3e-9],
  [{ hamiltonian: "p^2/6 + 1.5*x^2" }, 1e-5],
])("corrected by its defects, the series of %o is within %d after 160 periods", (system, limit) => {
  const result = succeeded(integrateBatch({ ...system, x0: 1, p0: 0, tEnd: 1000, tolerance: 1e-6 }));
  expectClose([result.x[0], result.p[0] / 3], [Math.cos(1000), -Math.sin(1000)], limit);
});

describe("64 pendulums at t = 1000", () => {
  const cases = fixtureCases("pendulum-exact");
  const [p0, x, p] = ["p0", "x", "p"].map((name) => cases.map((row) => row[name]));
  const errorAt = (potential, tolerance) =>
    errorOf(succeeded(integrateBatch({ potential, x0: 0, p0, tEnd: 1000, tolerance })), { x, p });

  test.each([
    ["the formula", "-cos(x)"],
    ["the built-in", pendulum()],
  ])("%s is within 1e-10 at the tightest tolerance", (_, potential) => {
    expect(errorAt(potential, 1e-16)).toBeLessThan(1e-10);
  });

  test.each([1e-4, 1e-6, 1e-8, 1e-10, 1e-12])(
    "at the tolerance %d, the error grows no faster than t",
    (tolerance) => {
      expect(errorAt("-cos(x)", tolerance)).toBeLessThan(1000 * tolerance);
    },
  );
});

describe.each(RUNS)("%s", (_, run) => {
  test.each(Object.entries(MOTIONS))("%s is within 1e-9 at the tolerance 1e-14", (_, truth) => {
    const result = succeeded(run({ ...truth.job, tolerance: 1e-14 }));
    expect(errorOf(result, truth)).toBeLessThan(1e-9);
    for (const error of result.energyError) expect(Math.abs(error)).toBeLessThan(1e-9);
  });

  test("the series is the default with a tolerance", () => {
    const job = { potential: pendulum(), x0: 0, p0: [0.3, 2.5], tEnd: 9, tolerance: 1e-9 };
    expect(succeeded(run(job))).toEqual(run({ ...job, method: "series" }));
  });

  test.each([30, -30])("a swing, a rotation and a Morse bond, to t0 + %d", (span) => {
    const times = { t0: 5, tEnd: 5 + span, tolerance: 1e-13 };
    const p0 = [1e-3, 1.9, 2.5];
    const swings = succeeded(run({ ...times, potential: pendulum(), x0: 0, p0 }));
    for (const [i, p] of p0.entries())
      expectClose(stateOf(swings, i), Object.values(pendulumState(p, span)), 1e-10 * p);
    const bond = succeeded(run({ ...times, potential: morse({ D: 5, a: 1.3 }), mass: 2, x0: 0.1, p0: 3 }));
    expectClose(stateOf(bond), Object.values(morseState({ D: 5, a: 1.3, mass: 2 }, 0.1, 3, span)), 1e-10);
  });

  test.each([0.5, 0.99, 0.9999])("a Kepler orbit of eccentricity %d", (e) => {
    const start = { x0: { x: 1 - e, y: 0 }, p0: { x: 0, y: Math.sqrt((1 + e) / (1 - e)) } };
    const { x } = succeeded(run({ ...start, potential: KEPLER, tEnd: 15, tolerance: 1e-14 }));
    expectRelative(Math.hypot(x.x[0], x.y[0]), keplerState(e, 15).x, 1e-13 / (1 - e) ** 1.5);
  });

  // H = f(p) gives x = t·f′(p); with a constant force, x is the change of f, and so sums the series of f′.
  test.each(["sin", "cos", "tan", "exp", "log", "sqrt", "sinh", "cosh", "tanh", "atan"])(
    "the recurrence of %s",
    (name) => {
      const result = succeeded(
        run({ hamiltonian: `${name}(p)`, force: "1", x0: 0, p0: 0.2, tEnd: 1.2, tolerance: 1e-14 }),
      );
      expectClose(stateOf(result), [Math[name](1.4) - Math[name](0.2), 1.4], 1e-12);
    },
  );

  test.each([
    ["p^7", (p) => p ** 7],
    ["p^-3", (p) => p ** -3],
    ["p^2.5", (p) => p ** 2.5],
    ["p^0.37", (p) => p ** 0.37],
    ["2^p", (p) => 2 ** p],
    ["p^p", (p) => p ** p],
    ["exp(p) - 1", Math.expm1],
    ["log(1 + exp(5*p))", (p) => Math.log1p(Math.exp(5 * p))],
    ["1/cosh(p)^2", (p) => Math.cosh(p) ** -2],
    ["sin(p)/(1 + p^2)", (p) => Math.sin(p) / (1 + p * p)],
  ])("the recurrence of %s", (hamiltonian, f) => {
    const { x } = succeeded(run({ hamiltonian, force: "1", x0: 0, p0: 0.2, tEnd: 1.2, tolerance: 1e-14 }));
    expectRelative(x[0], f(1.4) - f(0.2), 1e-12);
  });

  test("an exponent that is a parameter, whole or not, through x = 0", () => {
    const job = { potential: "x^n/n", params: { n: 2 }, x0: [0, 1], p0: [1, 0], tEnd: 10, tolerance: 1e-12 };
    const result = succeeded(run(job));
    expectClose(result.x, [Math.sin(10), Math.cos(10)], 1e-9);
  });

  // The period of x^n at E = 1/2 is 4·E^(1/n)·B(1/n, 1/2)/n.
  const period = 4 * 0.5 ** (1 / 40) * 1.0342385113183221;

  test("terms that vanish at the floor of x^40 permit no long step", () => {
    const result = succeeded(run({ potential: "x^40", x0: 0, p0: 1, tEnd: 3 * period, tolerance: 1e-11 }));
    expectClose(stateOf(result), [0, 1], 1e-8);
  });

  test.each([10, 30, 1e6])("nor do they beside a motion %d times as large", (y) => {
    const start = { x0: { x: 0, y }, p0: { x: 1, y: 0 } };
    const { x, p } = succeeded(
      run({ ...start, potential: "x^40 + y^2/2", tEnd: 3 * period, tolerance: 1e-11 }),
    );
    expectClose([x.x[0], p.x[0]], [0, 1], 1e-8);
  });

  test("a force that starts as t^30 moves a member at rest", () => {
    const result = succeeded(run({ force: "t^30", x0: 0, p0: 0, tEnd: 1, tolerance: 1e-12 }));
    expectClose(stateOf(result), [1 / (31 * 32), 1 / 31], 1e-12);
  });

  test("a pulse that is flat at both ends of the run is not missed", () => {
    // Its area is 10¹⁸·B(31, 31).
    const result = succeeded(run({ force: "1e18*(t*(1 - t))^30", x0: 0, p0: 1, tEnd: 1, tolerance: 1e-10 }));
    expectRelative(result.p[0], 1 + 0.138616671247088, 1e-8);
  });

  test("a train of smooth pulses is not missed", () => {
    // The mean of sin⁴⁰ is C(40, 20)/2⁴⁰.
    const result = succeeded(run({ force: "sin(t)^40", x0: 0, p0: 1, tEnd: 10 * Math.PI, tolerance: 1e-10 }));
    expectRelative(result.p[0], 1 + (10 * Math.PI * 137846528820) / 2 ** 40, 1e-8);
  });

  test("a brief push long after the start is not missed", () => {
    const result = succeeded(
      run({ force: "exp(-((t - 500)/0.01)^2)", x0: 0, p0: 0, tEnd: 1000, tolerance: 1e-10 }),
    );
    expectRelative(result.p[0], 0.01 * Math.sqrt(Math.PI), 1e-8);
  });

  test("rest and free flight take few steps", () => {
    const rest = succeeded(run({ potential: "x^2/2", x0: 0, p0: 0, tEnd: 1e12, tolerance: 1e-9 }));
    const flight = succeeded(run({ potential: "0*x", x0: 1, p0: 2, tEnd: 1e12, tolerance: 1e-9 }));
    expect(stateOf(rest)).toEqual([0, 0]);
    expectClose(stateOf(flight), [1 + 2e12, 2], 1e-3);
    expect(rest.stepCounts[0] + flight.stepCounts[0]).toBeLessThan(200);
  });

  test("dt is the largest step", () => {
    const { stepCounts } = succeeded(
      run({ potential: "-cos(x)", x0: 0, p0: 1, tEnd: 10, dt: 0.01, tolerance: 1e-6 }),
    );
    expect(stepCounts[0]).toBeGreaterThanOrEqual(1000);
    expect(stepCounts[0]).toBeLessThan(1020);
  });

  test("fixed steps are right where the series converges, and else fail with a step that would do", () => {
    const job = { potential: "-cos(x)", x0: 0, p0: 1.5, method: "series" };
    const truth = Object.values(pendulumState(1.5, 30));
    expectClose(stateOf(succeeded(run({ ...job, dt: 0.25, tEnd: 30 }))), truth, 1e-12);
    const failed = run({ ...job, dt: 3, tEnd: 30 });
    expectStatus(failed, "StepTooLarge");
    expect([failed.x[0], failed.failures.t[0], failed.failures.p[0]]).toEqual([Number.NaN, 0, 1.5]);
    expectClose(stateOf(succeeded(run({ ...job, dt: failed.failures.safeStep[0], tEnd: 30 }))), truth, 1e-8);
  });

  test.each([0.4, 0.6, 0.8, 1, 1.3, 1.7, 2.5, 10, 1e6])(
    "a fixed step of %d is never silently wrong",
    (dt) => {
      const result = run({ potential: "-cos(x)", x0: 0, p0: 1.5, method: "series", dt, steps: 20 });
      if (Number.isNaN(result.x[0])) expectStatus(result, "StepTooLarge");
      else expectClose(stateOf(succeeded(result)), Object.values(pendulumState(1.5, 20 * dt)), 1e-7);
    },
  );
});
