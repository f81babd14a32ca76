// Right values are closed forms, or from SciPy's CubicSpline and DOP853.
import { analyzeOrbits, describeFailure, integrateBatch, measurePeriod } from "lexgrad";
import { describe, expect, test } from "vitest";
import {
  ALL_METHODS,
  ended,
  expectValues,
  GENERAL_METHODS,
  VARIABLE_METHODS,
} from "../systems/hard/support.ts";
import { evenly, expectStatus, RUNS, succeeded } from "../systems/support.ts";
import { listOf, tolerance } from "./support.ts";

const { cos, sin, exp, sqrt, PI } = Math;
const tabulated = (at, f, more) => ({ at, values: at.map(f), ...more });

const UNEVEN = { at: [0, 0.3, 1, 1.2, 2.5, 3, 4.1], values: [1, -2, 0.5, 0.7, 3, -1, 2] };
const WELL = { at: [-3, -2, -1.2, -0.5, 0, 0.4, 1.1, 2, 3], values: [6, 2, 1.5, 0.1, 0, 0.5, 0.6, 3, 7] };
const IN_WELL = { potential: "U(x)", tables: { U: WELL }, x0: -2.2, v0: 0 };
const RAMP = { at: [1, 2, 4], values: [1, 3, 2], interpolation: "linear" };

describe.each(RUNS)("%s", (_, run) => {
  const valuesOf = (F, u) =>
    run({ force: "0", tables: { F }, x0: "F(u)", params: { u }, p0: 0, dt: 1, steps: 0 });

  test.each([
    [2, [0.7, -0.5, -1.7]],
    [3, [-0.271428571428572, -2.64285714285714, -0.671428571428571]],
    [4, [-0.753371428571428, -1.57142857142857, 0.709942857142857]],
    [7, [-2.07743489748391, 3.37794147169023, -3.79382578107023]],
  ])("the spline through %d points is SciPy's", (count, expected) => {
    const [at, values] = [UNEVEN.at.slice(0, count), UNEVEN.values.slice(0, count)];
    expectValues(
      succeeded(
        valuesOf(
          { at, values },
          [0.1, 0.5, 0.9].map((share) => share * at.at(-1)),
        ),
      ).x,
      expected,
      2e-14,
    );
  });

  test.each([
    ["zero", [0, 2, 0], 7],
    ["hold", [1, 2, 2], 20],
    ["periodic", [2.5, 2, 3], 23.25],
  ])("beyond its ends a table may be %s", (outside, values, integral) => {
    const F = { ...RAMP, outside };
    expectValues(succeeded(valuesOf(F, [0, 1.5, 8])).x, values, 1e-14);
    expectValues(
      succeeded(run({ rates: "F(t)", tables: { F }, x0: 0, tolerance, tEnd: 10 })).x,
      integral,
      1e-12,
    );
  });

  test("by default a member fails there, but may end on the last knot", () => {
    const job = { rates: "F(t)", tables: { F: RAMP }, x0: 0, t0: 1, dt: 0.1 };
    expectValues(succeeded(run({ ...job, steps: 30 })).x, 7, 1e-12);
    const late = run({ ...job, tEnd: 5 });
    expectStatus(late, "Singularity");
    expectValues([late.failures.t, late.failures.x], [4, 7], 1e-8);
    expect(describeFailure(late, 0)).toMatch(/table/);
    expectStatus(run({ ...job, t0: 0, tEnd: 2 }), "Singularity");
  });

  test("a measured push is not stepped over", () => {
    const F = {
      at: [0, 1, 1.001, 1.002, 3],
      values: [0, 0, 1000, 0, 0],
      interpolation: "linear",
      outside: "zero",
    };
    for (const stepping of [{ tolerance }, { dt: 2.5 }]) {
      const { x, p } = succeeded(run({ force: "F(t)", tables: { F }, x0: 0, v0: 0, tEnd: 10, ...stepping }));
      expectValues([x, p], [8.999, 1], 1e-9);
    }
  });

  test("a tabulated potential", () => {
    const U = tabulated(evenly(41, -2, 2), (x) => (x * x) / 2 + x ** 3 / 6);
    const job = { potential: "U(x)", tables: { U }, x0: 0.5, v0: 0, tEnd: 10 };
    expectValues(succeeded(run({ ...job, tolerance })).x, -0.591269343439, 1e-10);
    expectValues(succeeded(run({ ...job, dt: 0.01 })).x, -0.591269343439, 1e-6);
  });
});

test.each(ALL_METHODS)("%s takes a cubic table", (method) => {
  const { x, p, energyError } = ended({ ...IN_WELL, method, dt: 0.001, tEnd: 20 });
  expectValues([x, p], [-2.1661517333330265, 0.32432411916678955], 1e-4);
  if (!/midpoint|leapfrog|explicit/.test(method)) expectValues(energyError, 0, 2e-13);
});

test.each(VARIABLE_METHODS)("%s follows a tolerance across the knots", (method) => {
  const { x } = ended({ ...IN_WELL, method, tolerance: 1e-8, tEnd: 20, maxSteps: 1e7 });
  expectValues(x, -2.1661517333330265, 1e-5);
});

test.each(ALL_METHODS)("%s takes a linear table", (method) => {
  const U = { at: [-2, 0, 0.5, 2], values: [2, 0, 0.5, 2], interpolation: "linear" };
  // It falls from x = 1 in √2, under a force of 1.
  expectValues(
    ended({ potential: "U(x)", tables: { U }, x0: 1, v0: 0, method, dt: 1e-4, tEnd: 2 * sqrt(2) }).x,
    -1,
    1e-3,
  );
});

test("a step across hundreds of knots keeps the energy, also over many periods of the table", () => {
  const U = tabulated(evenly(5001, -PI, PI), (x) => -cos(x), { outside: "periodic" });
  const job = { x0: 0, p0: [1, 3, -3], dt: 0.1, tEnd: 100 };
  const { x, energyError } = ended({ ...job, potential: "U(x)", tables: { U } });
  expectValues(x, ended({ ...job, potential: "-cos(x)" }).x, 1e-6);
  expectValues(energyError, [0, 0, 0], 2e-13);
});

test.each(["cubic", "linear"])("a narrow barrier in a %s table is not leapt", (interpolation) => {
  const U = tabulated(evenly(2001, -10, 10), (x) => (Math.abs(x - 0.33) < 0.001 ? 5 : 0), { interpolation });
  const job = { potential: "U(x)", tables: { U }, x0: -1, v0: 1, tEnd: 3 };
  for (const stepping of [{ tolerance: 1e-9 }, { tolerance: 1e-7, method: "locally-exact-6" }])
    expectValues(ended({ ...job, ...stepping }).p, -1, 1e-6);
  const { status, x } = integrateBatch({ ...job, dt: 0.25 });
  expect(status[0] > 1 || x[0] < 0).toBe(true);
});

test.each([{ dt: 0.01 }, { tolerance }, { tolerance: 1e-8, method: "locally-exact-8" }])(
  "a member that leaves a table in x fails: %j",
  (stepping) => {
    expectStatus(
      integrateBatch({ ...IN_WELL, x0: 0, v0: [3, 5], tEnd: 3, ...stepping }),
      "Ok",
      "Singularity",
    );
  },
);

test("the analyses take tables", () => {
  const { xMax, period } = succeeded(analyzeOrbits(IN_WELL));
  expectValues([xMax, period], [1.7985438876411712, 6.598294005999598], 1e-10);
  expectValues(
    succeeded(measurePeriod({ ...IN_WELL, dt: 0.002, periods: 3 })).period,
    6.598294005999598,
    1e-5,
  );
  const U = tabulated(evenly(301, -3, 3), (x) => Math.abs(x) + x * x, { interpolation: "linear" });
  // The time across each piece, under its constant force.
  const speeds = U.values.slice(150, 251).map((value) => sqrt(2 * Math.max(6 - value, 0)));
  const quarter = speeds.slice(1).reduce((sum, speed, k) => sum + 0.04 / (speed + speeds[k]), 0);
  expectValues(
    succeeded(analyzeOrbits({ potential: "U(x)", tables: { U }, x0: 0, v0: sqrt(12) })).period,
    4 * quarter,
    1e-7,
  );
});

test.each(GENERAL_METHODS)("with %s, a damped member comes to rest on a knot", (method) => {
  const U = tabulated(evenly(5, -2, 2), (x) => (x * x) / 2);
  expectValues(
    ended({ potential: "U(x)", force: "-v", tables: { U }, x0: 1, v0: 0, method, dt: 0.1, tEnd: 200 }).x,
    0,
    1e-14,
  );
});

test("a response spectrum", () => {
  const F = tabulated(evenly(301, 0, 3), (t) => sin(1e3 * t * t), { interpolation: "linear" });
  const frequencies = listOf(70, (k) => 0.5 * 1.09 ** k);
  const { x } = ended({
    potential: "w^2*x^2/2",
    force: "-0.1*w*v + F(t)",
    params: { w: frequencies },
    tables: { F },
    x0: 0,
    v0: 0,
    tolerance,
    tEnd: 3,
  });
  // On each piece: a line that follows the force, and a damped swing.
  const exact = frequencies.map((w) => {
    const [decay, turn] = [0.05 * w, w * sqrt(1 - 0.05 ** 2)];
    let [u, v] = [0, 0];
    for (let k = 0; k < 300; k++) {
      const h = F.at[k + 1] - F.at[k];
      const slope = (F.values[k + 1] - F.values[k]) / h / w ** 2;
      const level = (F.values[k] - 2 * decay * slope) / w ** 2;
      const [a, b] = [u - level, (v - slope + decay * (u - level)) / turn];
      const [c, s] = [cos(turn * h), sin(turn * h)].map((wave) => wave * exp(-decay * h));
      [u, v] = [
        level + slope * h + a * c + b * s,
        slope + (b * turn - decay * a) * c - (a * turn + decay * b) * s,
      ];
    }
    return u;
  });
  expectValues(x, exact, 1e-10);
});

test("two tables in a large system, one in time and one in each bond", () => {
  const tables = { U: tabulated(evenly(9, -4, 4), (d) => (d * d) / 2), F: { ...RAMP, outside: "hold" } };
  const { x, p } = ended({
    define: { N: 140 },
    potential: "sum(U(q[i + 1] - q[i]), i, 1, N - 1)",
    force: { "q[i = 1..N]": "F(t)" },
    tables,
    x0: { "q[i = 1..N]": "2*cos(70*pi*(i - 0.5)/N)" },
    v0: 0,
    tolerance,
    tEnd: 1,
  });
  expectValues([x.q1, p.q1], [0.5 + sqrt(2) * cos(sqrt(2)), 1 - 2 * sin(sqrt(2))], 1e-10);
});

test("a table in a lagrangian, and in a crossing", () => {
  const M = tabulated(evenly(6, 0, 5), (x) => (1 + x) ** 2);
  // (1 + x)·v keeps its value, so (1 + x)² = 1 + 2t.
  const { x, crossings } = ended({
    lagrangian: "M(x)*v^2/2",
    tables: { M },
    x0: 0,
    v0: 1,
    tolerance,
    tEnd: 12,
    crossing: { when: "M(x) - 7" },
  });
  expectValues([x, crossings.t], [4, 3], 1e-10);
});

test("a table that no formula calls gives a warning", () => {
  const { warnings } = ended({ force: "1", tables: { F: RAMP }, x0: 0, v0: 0, dt: 1, steps: 1 });
  expect(warnings).toEqual([expect.stringMatching(/No formula uses the table "F"/)]);
});

test.each([
  [{ at: [0], values: [1] }, /at must be a list of 2 to/],
  [{ at: [0, 1], values: [1, 2, 3] }, /values must be a list of 2 like/],
  [{ at: [0, 1, 1], values: [1, 2, 3] }, /at\[2\] must be above the one before it, 1/],
  [{ at: [0, 1], values: [1, Number.NaN] }, /values\[1\] must be a finite number/],
  [{ at: [0, 1], values: [1, "2"] }, /values\[1\] must be a number/],
  [{ ...RAMP, outside: "clamp" }, /outside must be one of/],
  [{ ...RAMP, interpolate: "linear" }, /Did you mean "interpolation"/],
])("refuses the table %j", (F, message) => {
  expect(() => integrateBatch({ force: "F(t)", tables: { F }, x0: 0, v0: 0, dt: 1, steps: 1 })).toThrow(
    message,
  );
});
