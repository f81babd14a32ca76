// floor, ceil, round and mod.
import { analyzeOrbits, integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { ended, expectValues, GENERAL_METHODS } from "../systems/hard/support.ts";
import { expectStatus, RUNS, succeeded } from "../systems/support.ts";
import { tolerance } from "./support.ts";

const { sqrt } = Math;

describe.each(RUNS)("%s", (_, run) => {
  test.each([
    ["floor(x) + np.floor(x) + Floor[x]", [-1.5, 2], [-6, 6]],
    ["ceil(x) + Ceiling[x]", [-1.5, 2], [-2, 4]],
    ["round(x) + np.rint(x) + Round[x]", [0.5, 1.5, -2.5, 2.6], [0, 6, -6, 9]],
    ["mod(x, 3) + Mod[x, 3]", [7, -1, 6], [2, 4, 0]],
    ["np.mod(x, -3)", [7, -1], [-2, -1]],
  ])("the value of %s", (text, u, values) => {
    const job = { force: "0", x0: text.replaceAll("x", "u"), params: { u }, p0: 0, dt: 1, steps: 0 };
    expectValues(succeeded(run(job)).x, values, 0);
  });

  test.each([
    ["floor(t)", 3.5, 4.5],
    ["floor(t)", -2.5, 4.5],
    ["ceil(t)", 3.5, 8],
    ["round(2*t)", 1, 1],
    ["mod(t, 0.3)", 1, 0.14],
    ["mod(t, -2)", 3, -3.5],
    ["floor(100*floor(t))", 2.5, 200],
    ["mod(floor(t), 2)", 5.5, 2.5],
    ["floor(floor(t + 47)/49)", 3, 1],
    ["floor(min(t, 2))", 4, 5],
    ["ceil(max(1 - t, 0))", 3, 1],
    ["sign(floor(t) - 1)", 3.5, 0.5],
    ["heaviside(0.3 - mod(t, 1))", 10.1, 3.1],
    ["floor(2*sin(t))", 2 * Math.PI, -Math.PI],
  ])("the integral of %s up to %d", (rates, tEnd, integral) => {
    for (const stepping of [{ tolerance }, { dt: 0.25 }])
      expectValues(succeeded(run({ rates, x0: 0, tEnd, ...stepping })).x, integral, 1e-9);
  });

  test("mod by 0 has no value", () => {
    expectStatus(run({ rates: "mod(t, 0)", x0: 0.5, tolerance, tEnd: 1 }), "NonFinite");
  });

  test("a pulse train by mod", () => {
    const job = {
      force: "-12*v - 145*x + heaviside(0.3 - mod(t, 1))",
      mass: 36,
      x0: 0,
      v0: 0,
      tolerance,
      tEnd: 20,
    };
    expectValues(succeeded(run(job)).x, 0.00191095417874, 1e-11);
  });

  test("a jump can hold a member, as that of sign does", () => {
    expectValues(
      succeeded(run({ rates: "2.5 - floor(x)", x0: [0, 6.5], tolerance, tEnd: 10 })).x,
      [3, 3],
      1e-12,
    );
  });
});

test.each(GENERAL_METHODS)("with %s a member climbs stairs until one throws it back", (method) => {
  // Its speeds are √5, √3 and 1.
  const back = 0.5 / sqrt(5) + 1 / sqrt(3) + 1;
  const { x, p, energyError } = ended({
    potential: "floor(x)",
    x0: 0.5,
    p0: sqrt(5),
    method,
    dt: 0.1,
    tEnd: 2 * back,
  });
  expectValues([x, p, energyError], [0.5, -sqrt(5), 0], 1e-12);
});

test("analyzeOrbits sees the steps", () => {
  const { xMax, period } = succeeded(analyzeOrbits({ potential: "floor(abs(x))", x0: 0, p0: sqrt(3) }));
  expectValues([xMax, period], [2, 4 / sqrt(3) + 4], 1e-9);
});

test("a crossing of a staircase's formula is no jump of it", () => {
  const { crossings } = ended({
    force: "0",
    x0: 0,
    v0: 1,
    tolerance,
    tEnd: 3,
    crossing: { when: "mod(x, 1) - 0.25" },
  });
  expectValues(crossings.t, [0.25, 1.25, 2.25], 1e-12);
});

test("each of 200 coordinates has its own stair", () => {
  const { x } = ended({
    rates: { "z[i = 1..200]": "floor(t + i/200)" },
    x0: { "z[i = 1..200]": 0 },
    tolerance,
    tEnd: 2,
  });
  expectValues([x.z1, x.z77, x.z200], [1.01, 1.77, 3], 1e-11);
});

test.each([
  ["fmod(x, 2)", /sign of its first argument/],
  ["MOD(x, 2)", /Fortran/],
  ["np.remainder(x, 2)", /two definitions/],
  ["round(x, 2)", /one argument/],
  ["x % 2", /write mod\(a, b\)/],
])("%s means different things in different languages", (potential, message) => {
  expect(() => integrateBatch({ potential, x0: 0, p0: 0, dt: 1, steps: 0 })).toThrow(message);
});
