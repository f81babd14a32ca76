import { integrateBatch, pendulum } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectRelative, expectWithin } from "../support/checks.ts";
import {
  errorOf,
  expectClose,
  expectStatus,
  IMPLICIT_METHODS,
  MOTIONS,
  RUNS,
  stateOf,
  succeeded,
} from "./support.ts";

describe.each(RUNS)("%s", (_, run) => {
  const series = (job) => run({ tolerance: 1e-9, maxSteps: 1e5, ...job });

  test("a driven run of 100 cycles is 100 runs of one", () => {
    const job = { potential: "x^2/2 + x^4/4", force: "-0.1*v + 0.3*cos(1.2*t)", x0: 0, p0: 0 };
    const period = (2 * Math.PI) / 1.2;
    let state = { x: 0, p: 0 };
    for (let k = 0; k < 100; k++)
      state = succeeded(series({ ...job, x0: state.x, p0: state.p, t0: k * period, tEnd: (k + 1) * period }));
    expect(errorOf(succeeded(series({ ...job, tEnd: 100 * period })), state)).toBeLessThan(1e-8);
  });

  test.each([
    [{ tolerance: 1e-9 }, 1e-6],
    [{ dt: 0.002, method: "locally-exact-symmetric", tEnd: 10 }, 1e-4],
  ])("a damped contact, with %o", (stepping, tolerance) => {
    const job = {
      potential: "x + 1e4*max(-x, 0)^2.5",
      force: "-100*max(-x, 0)^1.5*v",
      x0: 1,
      p0: 0,
      tEnd: 10,
    };
    expectClose(stateOf(succeeded(run({ ...job, ...stepping }))), [-0.01121853, -1.3071006], tolerance);
  });

  test("damping ends at rest, in few steps", () => {
    const result = succeeded(series({ potential: "x^2/2", force: "-v", x0: 1, p0: 0, tEnd: 1e4 }));
    expectClose(stateOf(result), [0, 0], 1e-280);
    expectWithin(result.work[0], -0.5, 1e-9);
    expect(result.stepCounts[0]).toBeLessThan(1e4);
  });

  test("damping ends at rest away from the origin too", () => {
    const result = succeeded(
      series({ potential: "-x^2/2 + x^4/4", force: "-v", x0: 1.5, p0: 0, tEnd: 1000 }),
    );
    expectClose(stateOf(result), [1, 0], 1e-14);
    expect(result.stepCounts[0]).toBeLessThan(2000);
  });

  test.each([
    ["on a line", { potential: "-1/abs(a - b)", x0: { a: -0.5, b: 0.5 } }],
    ["in a plane", { potential: "-1/sqrt((a - c)^2 + (b - d)^2)", x0: { a: 1, b: 2, c: 1.6, d: 2.8 } }],
  ])("two bodies that fall into each other %s end at the collision", (_, system) => {
    const result = series({ ...system, p0: 0, tEnd: 5 });
    expectStatus(result, "Singularity");
    expectRelative(result.failures.t[0], Math.PI / 4, 1e-8);
  });

  test.each(["-v*abs(v)", "-v*sqrt(v^2)", "-sign(v)*v^2"])(
    "a fall from rest against the drag %s",
    (force) => {
      const result = succeeded(series({ potential: "x", force, x0: 0, p0: 0, tEnd: 5 }));
      expectClose(stateOf(result), [-Math.log(Math.cosh(5)), -Math.tanh(5)], 1e-8);
    },
  );

  test.each([
    { tolerance: 1e-9 },
    { dt: 0.01, method: "locally-exact-symmetric" },
    { dt: 0.01, method: "series" },
  ])("a fall from rest against drag in a plane, with %o", (stepping) => {
    const force = { x: "-v_x*sqrt(v_x^2 + v_y^2)", y: "-v_y*sqrt(v_x^2 + v_y^2)" };
    const result = succeeded(run({ potential: "y", force, x0: { x: 0, y: 0 }, p0: 0, tEnd: 5, ...stepping }));
    expectClose(stateOf(result), [0, -Math.log(Math.cosh(5)), 0, -Math.tanh(5)], 1e-7);
  });

  test.each([{ tolerance: 1e-12 }, { dt: 0.3 }, { dt: 0.25 }, { dt: 0.3, method: "series" }])(
    "a pulse is landed on at both ends, with %o",
    (stepping) => {
      const job = {
        potential: "x^2/2",
        force: "heaviside(t - 1) - heaviside(t - 1.1)",
        x0: 0,
        p0: 0,
        tEnd: 6,
      };
      const truth = [Math.cos(4.9) - Math.cos(5), Math.sin(5) - Math.sin(4.9)];
      expectClose(stateOf(succeeded(run({ ...job, ...stepping }))), truth, 1e-11);
    },
  );

  test("a drag that stops in finite time leaves the member at rest", () => {
    // v = (1 − t/2)²
    expectClose(
      stateOf(succeeded(series({ force: "-sign(v)*sqrt(abs(v))", x0: 0, p0: 1, tEnd: 3 }))),
      [2 / 3, 0],
      1e-8,
    );
  });

  test("a square wave that is faster than a fixed step is followed, or the step is too large", () => {
    const result = run({ force: "sign(sin(40*t))", x0: 0, p0: 0, dt: 0.25, tEnd: 3 * Math.PI });
    if (Number.isNaN(result.x[0])) expectStatus(result, "StepTooLarge");
    else expectClose(stateOf(succeeded(result)), [(3 * Math.PI ** 2) / 80, 0], 1e-9);
  });

  test("a square wave drives a free mass", () => {
    const result = succeeded(series({ force: "sign(sin(t))", x0: 0, p0: 0, tEnd: 40 * Math.PI }));
    expectClose(stateOf(result), [20 * Math.PI ** 2, 0], 1e-9);
  });

  test("a force goes with a built-in", () => {
    const truth = MOTIONS["damped pendulum"];
    expect(errorOf(succeeded(series({ ...truth.job, potential: pendulum() })), truth)).toBeLessThan(1e-7);
  });

  test("v0 is the velocity, m the mass, and v in a force is p/m", () => {
    const start = { x0: { a: 0, b: 0 }, v0: { a: 3, b: [1, 2] }, mass: { a: 2, b: [4, 8] } };
    const result = succeeded(series({ ...start, potential: "m_a*a", force: { b: "-4*v_b" }, tEnd: 1 }));
    expectClose(stateOf(result, 0), [2.5, 1 - Math.exp(-1), 4, 4 * Math.exp(-1)], 1e-9);
    expectClose(stateOf(result, 1), [2.5, 4 * (1 - Math.exp(-0.5)), 4, 16 * Math.exp(-0.5)], 1e-9);
  });

  test("with a hamiltonian, v in a force is ∂H/∂p", () => {
    // ṗ = −ẋ, so p + x is constant.
    const result = succeeded(series({ hamiltonian: "sqrt(1 + p^2)", force: "-v", x0: 0, p0: 3, tEnd: 40 }));
    expectClose(stateOf(result), [3, 0], 1e-8);
  });

  test("a parameter called t or v is that parameter", () => {
    const result = succeeded(series({ force: "t*v", params: { t: 2, v: 3 }, x0: 0, p0: 0, tEnd: 2 }));
    expectClose(stateOf(result), [12, 12], 1e-12);
  });
});

test("a drive keeps its phase at a late t0", () => {
  const t0 = 2 ** 40;
  const result = succeeded(
    integrateBatch({ force: "cos(t)", x0: 0, p0: 0, t0, tEnd: t0 + 100, tolerance: 1e-12 }),
  );
  expectWithin(result.p[0], Math.sin(t0 + 100) - Math.sin(t0), 1e-10);
});

test.each(IMPLICIT_METHODS)("with a tolerance, the work of %s has that accuracy too", (method) => {
  // x = exp(−t), so the drag has taken 1 − exp(−2t).
  const job = { potential: "x^2/2", force: "-2*v", x0: 1, v0: -1, tEnd: 10, tolerance: 1e-9, method };
  expectWithin(succeeded(integrateBatch(job)).work[0], Math.exp(-20) - 1, 1e-6);
});

test("a fixed step of the series starts from rest, where its first terms vanish", () => {
  const job = { force: "t^3 - x", x0: 0, v0: 0, tEnd: 1, dt: 0.01, method: "series" };
  expectClose(stateOf(succeeded(integrateBatch(job))), [6 * Math.sin(1) - 5, 6 * Math.cos(1) - 3], 1e-13);
});

test("a branch that is not taken may have a pole", () => {
  const job = { potential: "atan2(y, x)^2/2 + 50*(hypot(x, y) - 1)^2", x0: { x: 1.1, y: 0 }, v0: 0 };
  const result = succeeded(integrateBatch({ ...job, tEnd: 3, tolerance: 1e-12 }));
  expectClose(stateOf(result), [1 + 0.1 * Math.cos(30), 0, -Math.sin(30), 0], 1e-10);
});

test("a switch whose argument has no slope in the velocity is no friction", () => {
  // The swing stays outside the circle, so the drag is always on.
  const job = { potential: "x^2/2", force: "-2*v*heaviside(x^2 + v^2 - 0.01)", x0: 1, v0: 0, tEnd: 1 };
  const result = succeeded(integrateBatch({ ...job, tolerance: 1e-12 }));
  expectClose(stateOf(result), [2 / Math.E, -1 / Math.E], 1e-11);
});
