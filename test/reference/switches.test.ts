// The reference's search for switches. Right values are closed forms.
import { describe, expect, test } from "vitest";
import { IMPLICIT_METHODS, stateOf } from "../systems/support.ts";
import { ended, expectValues, tolerance } from "./support.ts";

const { acosh, asin, atan, cbrt, exp, log, PI, sqrt, SQRT2 } = Math;

test.each([
  ["heaviside(exp(-(t - 50)^2) - 0.5)", 100, 2 * sqrt(log(2))],
  ["heaviside(sech(t - 70) - 0.9)", 300, 2 * acosh(1 / 0.9)],
  ["max(0, 1/(1 + (t - 400)^2) - 0.5)", 1000, PI / 2 - 1],
  ["heaviside(atan(tan(t)) - 1)", 10, 3 * (PI / 2 - 1)],
  ["heaviside(sin(t)^40 - 0.5)", 10 * PI, 10 * (PI - 2 * asin(0.5 ** (1 / 40)))],
  ["heaviside(1e-8 - (t - 7)^2)", 20, 2e-4],
  ["asin(sin(t))", 3 * PI, (PI * PI) / 4],
  ["atan(tan(t))", PI + 1, 0.5],
  ["1 + abs(sin(t)^2 + cos(t)^2 - 1)", 0.1, 0.1],
])("takes the whole impulse of %s", (force, tEnd, impulse) => {
  expectValues(ended({ force, x0: 0, v0: [0, 1], tolerance, tEnd }).p, [impulse, 1 + impulse]);
});

test("finds a gate backward in time", () => {
  const force = "heaviside(exp(-(t + 50)^2) - 0.5)";
  expectValues(ended({ force, x0: 0, v0: 0, tolerance, tEnd: -100 }).p, -2 * sqrt(log(2)));
});

describe.each(["series", "leapfrog", ...IMPLICIT_METHODS])("a fixed step of %s", (method) => {
  test("takes the impulse of a gate that opens and shuts within it", () => {
    const force = "heaviside(exp(-1e4*(t - 0.53)^2) - 0.5)";
    expectValues(ended({ force, x0: 0, v0: 0, method, dt: 0.1, tEnd: 1 }).p, 0.02 * sqrt(log(2)));
  });

  test("finds a small disc that it passes through", () => {
    const { p } = ended({
      force: { z: "heaviside(0.01 - hypot(x, y))" },
      x0: { x: -1.05, y: 0.006, z: 0 },
      v0: { x: 1, y: 0, z: 0 },
      method,
      dt: 0.1,
      tEnd: 2,
    });
    expectValues(p.z, 0.016);
  });
});

test.each([9, 90])(
  "the barrier exp(1 - cosh(%d*x)) is not passed, though its guard is huge on both sides",
  (k) => {
    const x0 = [-17.5, -100, -306.5];
    const { p } = ended({ potential: `exp(1 - cosh(${k}*x))`, x0, p0: 1, tolerance, tEnd: 1000 });
    expectValues(p, [-1, -1, -1]);
  },
);

test("three switches in one place cost a few steps", () => {
  const potential = "abs(x - 0.3)/2 + abs(3*x - 0.9)/12 + abs(0.1*x - 0.03)*2.5";
  // That is |x − 0.3|, and the run is three and a half periods.
  const result = ended({ potential, x0: 1.3, p0: 0, tolerance, maxSteps: 200, tEnd: 14 * SQRT2 });
  expectValues(stateOf(result), [-0.7, 0]);
});

test("a guard that leaves its domain ends the member", () => {
  const job = { force: "heaviside(sqrt(1 - t) + 1)", x0: 0, v0: 0, dt: 0.3, tEnd: 2 };
  expectValues(ended(job, "Singularity").failures.t, 1, 1e-14);
});

test("a pole near a guard does not fail a fixed step", () => {
  // v³ grows by 3 in unit time.
  const { p } = ended({ force: "max(v^-2, x)", x0: 0, v0: 0.25, dt: 0.01, steps: 10 });
  expectValues(p, cbrt(0.25 ** 3 + 0.3), 0.003);
});

test("a pole in a branch that is not taken is passed", () => {
  const result = ended({ potential: "min(1, cos(x)^-2)", x0: 1, p0: 1, tolerance: 1e-12, tEnd: 1.5 });
  expectValues(stateOf(result), [2.5, 1], 1e-12);
});

describe.each([
  [{ tolerance }, 1e-8],
  [{ dt: 0.01 }, 1e-8],
])("a break in the potential, with %o", (steps, within) => {
  test("is no obstacle while it is not met", () => {
    const { x, p } = ended({ potential: "atan(1/x)", x0: 1, p0: 1, ...steps, tEnd: 1 });
    expect(x[0]).toBeGreaterThan(2);
    expectValues(p[0] ** 2 / 2 + atan(1 / x[0]), 0.5 + PI / 4, within);
  });

  test.each([
    ["x*atan(1/x)", (x) => x * atan(1 / x)],
    ["atan(1/x)^2/4", (x) => atan(1 / x) ** 2 / 4],
    ["exp(-1/x^2)", (x) => exp(-1 / x ** 2)],
  ])("is passed where %s is continuous", (potential, V) => {
    const { x, p } = ended({ potential, x0: -1, p0: 2, ...steps, tEnd: 1 });
    expect(x[0]).toBeGreaterThan(0.5);
    expectValues(p[0] ** 2 / 2 + V(x[0]), 2 + V(-1), within);
  });

  test.each(["atan(1/x)", "1e9 + 1e-9*atan(1/x)", "tanh(1/x)"])(
    "ends the member where %s jumps",
    (potential) => {
      const { failures } = ended({ potential, x0: -1, p0: 3, ...steps, tEnd: 1 }, "Singularity");
      // A fixed step may fail from where it starts.
      expectValues(failures.x, 0, 1e-9 + 4 * (steps.dt ?? 0));
    },
  );
});
