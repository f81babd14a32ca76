// Definitions, indices, sums, ranges as keys, and inputs that are formulas.
import { analyzeOrbits, integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { ended, expectValues } from "../systems/hard/support.ts";
import { expectStatus, RUNS, succeeded } from "../systems/support.ts";
import { errorOf, listOf, tolerance } from "./support.ts";

const { cos, sin, PI, sqrt, exp } = Math;
const AT_REST = { x0: 0.7, p0: 0, dt: 1, steps: 0 };

describe.each(RUNS)("%s", (_, run) => {
  test.each([
    ["names in any order", "a", { a: "2*b", b: "x + c", c: 3 }, 7.4],
    ["a function, whose argument hides a coordinate", "f(2, x)", { "f(x, y)": "x^3 - y" }, 7.3],
    ["one function in another", "f(f(x))", { "f(u)": "g(u) + 1", "g(u)": "u^2" }, 1.49 ** 2 + 1],
    ["a function that hides a built-in one", "sin(x)", { "sin(u)": "2*u" }, 1.4],
    ["a sum, with both its ends", "sum(i*x, i, 2, 4)", {}, 6.3],
    ["an empty sum", "x + sum(q[i], i, 1, 0)", {}, 0.7],
    ["a sum within a sum", "x*sum(sum(j, j, i, N), i, 1, N)", { N: 3 }, 9.8],
    ["two indices", "x*w[2, N + 2]", { N: 3, w2_5: -4 }, -2.8],
    ["an index around a ring", "x*sum(i*c[mod(i, 3) + 1], i, 1, 3)", { c1: 100, c2: 1, c3: 10 }, 321 * 0.7],
    [
      "a range of definitions",
      "x*c[50]",
      { "c[i = 2..50]": "c[i - 1] + c[i - 2]", c0: 0, c1: 1 },
      0.7 * 12586269025,
    ],
    ["degrees", "x*sin(30*deg)", {}, 0.35],
    ["Euler's number in a definition", "f(x)", { "f(u)": "E^u" }, exp(0.7)],
    ["a pole that cancels across definitions", "a/b", { a: "sin(x - 0.7)", b: "x - 0.7" }, 1],
  ])("%s", (_, potential, define, value) => {
    expectValues(succeeded(run({ ...AT_REST, potential, define })).energy, value, 1e-14 * Math.abs(value));
  });

  test("starts of one energy, and a member that has none", () => {
    const result = run({
      define: { V: "(x^2 + y^2)/2 + x^2*y - y^3/3" },
      potential: "V",
      params: { E: 0.125 },
      x0: { x: 0, y: [-0.2, 0, 0.3, -0.6] },
      p0: { x: "sqrt(2*m*(E - V) - p_y^2)", y: "y/10" },
      mass: 2,
      tolerance,
      tEnd: 1,
    });
    expectStatus(result, "Ok", "Ok", "Ok", "NonFinite");
    expectValues(result.energy.slice(0, 3), [0.125, 0.125, 0.125], 1e-15);
  });

  test("a mass and a parameter as formulas, and a start at t0", () => {
    const job = {
      potential: "k*x^2/2",
      params: { w: [1, 2], k: "3*w^2" },
      mass: "k/w^2",
      x0: "cos(w*t)",
      v0: "-w*sin(w*t)",
    };
    const { x, p } = succeeded(run({ ...job, t0: 1, tEnd: 2, dt: 0.1 }));
    expectValues([x, p], [cos(2), cos(4), -3 * sin(2), -6 * sin(4)], 1e-13);
  });

  test("ranges as keys, and a name that overrides one", () => {
    const { x, p } = succeeded(
      run({
        define: { N: 3 },
        force: { "q[i = 1..N]": "k[i]" },
        params: { "k[i = 1..N]": "i^2", "k[N]": [0, 6] },
        rates: { "z[i = 0..1, j = i..1]": "10*i + j" },
        x0: { "q[i = 1..N]": "i", "z[i = 0..1, j = i..1]": 0 },
        v0: { q2: -1, "q[i = 1..N]": "q[i]" },
        mass: { "q[i = 1..N]": "i" },
        tolerance,
        tEnd: 1,
      }),
    );
    expect(Object.keys(x)).toEqual(["q1", "q2", "q3", "z0_0", "z0_1", "z1_1"]);
    expectValues(Object.values(x), [2.5, 2.5, 2, 2, 6, 7, 0, 0, 1, 1, 11, 11], 1e-13);
    expectValues(p.q3, [9, 15], 1e-13);
  });
});

test("a name in params is that parameter, even sum or deg", () => {
  const job = { ...AT_REST, potential: "sum*deg*x + sum(i, i, 1, 2)", params: { sum: 2, deg: 5 } };
  expectValues(ended(job).energy, 10, 1e-14);
});

test("a chain of 1,000", () => {
  const { x } = ended({
    define: { N: 1000, q0: 0, q1001: 0 },
    potential: "sum((q[i + 1] - q[i])^2/2, i, 0, N)",
    x0: { "q[i = 1..N]": "sin(300*pi*i/(N + 1))" },
    v0: 0,
    tolerance,
    tEnd: 50,
  });
  expectValues(x.q2, sin((600 * PI) / 1001) * cos(100 * sin((150 * PI) / 1001)), 1e-10);
});

test("a ring of 100 moons", () => {
  const u = sqrt(1 + (1e-7 / 4) * listOf(99, (k) => 1 / sin((PI * (k + 1)) / 100)).reduce((a, b) => a + b));
  const { x } = ended({
    define: { N: 100, "r(i, j)": "hypot(x[i] - x[j], y[i] - y[j])", "angle(i)": "2*pi*i/N" },
    params: { mu: 1e-7, u },
    potential: "sum(-mu/hypot(x[i], y[i]) - sum(mu^2/r(i, j), j, i + 1, N), i, 1, N)",
    mass: "mu",
    x0: { "x[i = 1..N]": "cos(angle(i))", "y[i = 1..N]": "sin(angle(i))" },
    v0: { "x[i = 1..N]": "-u*y[i]", "y[i = 1..N]": "u*x[i]" },
    tolerance,
    tEnd: 3,
  });
  expectValues([x.x100, x.y100], [cos(3 * u), sin(3 * u)]);
});

test("a mean field that 1,000 rates share counts once against the limit", () => {
  const { x } = ended({
    define: { N: 1000, mean: "sum(a[j], j, 1, N)/N" },
    rates: { "a[i = 1..N]": "mean - a[i]" },
    x0: { "a[i = 1..N]": "i" },
    tolerance,
    tEnd: 1,
  });
  expectValues(x.a1, 500.5 - 499.5 * exp(-1), 1e-9);
});

test("analyzeOrbits takes them", () => {
  const orbits = analyzeOrbits({
    define: { "half(u)": "u/2" },
    potential: "half(k*x^2)",
    params: { k: 4 },
    x0: "sqrt(k)",
    v0: 0,
  });
  expectValues([succeeded(orbits).period, orbits.xMax], [PI, 2], 1e-14);
});

test.each([
  [
    { potential: "a", define: { a: "1 + b", b: "x*a" } },
    "define.b",
    2,
    /circle: define.a → define.b → define.a/,
  ],
  [{ potential: "f(x)", define: { "f(u)": "f(u - 1)" } }, "define.f", 0, /circle/],
  [
    { potential: "x + sum(q[i + 1], i, 0, 1)", params: { q1: 1 } },
    "potential",
    8,
    /this is "q2", which is no name/,
  ],
  [{ potential: "f(2)", define: { "f(i)": "x*q[i]" } }, "define.f", 2, /"q2"/],
  [{ potential: "q[1/2]" }, "potential", 0, /whole constant from 0 up; got 0.5/],
  [{ potential: "q[-1]" }, "potential", 0, /got -1/],
  [{ potential: "x + q[x]" }, "potential", 4, /but "x" is not/],
  [{ potential: "sum(x, i, 1, N)", params: { N: 3 } }, "potential", 0, /"N" is not. Give a count in define/],
  [{ potential: "sum(d, i, 1, 2)", define: { d: "q[i]" } }, "define.d", 0, /its index as an argument/],
  [{ potential: "sum(x, 1, 2)" }, "potential", 0, /write sum\(TERM, i, FROM, TO\)/],
  [{ potential: "x + sum(x*i, i, 1, 1e12)" }, "potential", 4, /may have 1000000 numbers, names and calls/],
  [{ potential: "sum(sum(x, j, 1, 9999), i, 1, 9999)" }, "potential", 4, /may have 1000000/],
  [{ potential: "f(x, 1)", define: { "f(u)": "u" } }, "potential", 0, /f takes one argument; got 2/],
  [{ potential: "x*f", define: { "f(u)": "u" } }, "potential", 2, /f is a function; write f\(u\)/],
  [{ potential: "T", define: { T: "x + v^2" } }, "define.T", 4, /"v" is the velocity/],
  [{ potential: "x", define: { unused: "1 +" } }, "define.unused", 3, /not the end/],
  [{ potential: "x", x0: "2*x" }, "x0", 2, /a coordinate, which only p0 and v0 can start from/],
  [{ potential: "x", mass: "1 + t" }, "mass", 4, /a mass is constant/],
  [{ potential: "q1", x0: { "q[i = 1..2]": "i + k" } }, "x0.q[i = 1..2], i = 1", 4, /"k" has no value/],
])("%j is an error that shows its place", (job, label, position, message) => {
  const error = errorOf(() => integrateBatch({ ...AT_REST, ...job }));
  expect(error.message).toMatch(message);
  expect(error.message.split(", at character")[0]).toBe(label);
  expect(error.position).toBe(position);
});

test("functions that double at every level are refused, and names that do are not", () => {
  const doubling = (keyOf, textOf) => Object.fromEntries(listOf(60, (k) => [keyOf(k + 1), textOf(k)]));
  const functions = {
    ...doubling(
      (k) => `f${k}(u)`,
      (k) => `f${k}(u) + f${k}(u + 1)`,
    ),
    "f0(u)": "u",
  };
  expect(() => integrateBatch({ ...AT_REST, potential: "f60(x)", define: functions })).toThrow(
    /may have 1000000/,
  );
  const names = {
    ...doubling(
      (k) => `a${k}`,
      (k) => `(a${k} + a${k})/2`,
    ),
    a0: "x",
  };
  expectValues(ended({ ...AT_REST, potential: "a60", define: names }).energy, 0.7, 1e-15);
});

test.each([
  [{ define: { x: 1 } }, /define has "x", which is a coordinate/],
  [{ define: { k: 1 }, params: { k: 2 } }, /define has "k", which is in params too/],
  [{ define: { t: 1 } }, /reads as something else/],
  [{ define: { k: [1, 2] } }, /Give a list in params/],
  [{ define: { "f(a, a)": "a" } }, /a name of its own for each argument/],
  [{ define: { f: 1, "f(a)": "a" } }, /gives "f" twice/],
  [{ x0: { "q[1..3]": 0 } }, /x0.q\[1..3\]/],
  [{ x0: { "q[i = 1:3]": 0 } }, /Write a range as "q\[i = 1..N\]"/],
  [{ x0: { "q[i = 1..N]": 0 } }, /"N" is not/],
  [{ x0: { "q[i = 1..1e9]": 0 } }, /at most 100000 names/],
  [{ x0: { "q[i = 1..2]": 0, "q[i = 2..3]": 1 } }, /gives "q2" twice/],
  [{ potential: "a*x", params: { a: "b", b: "a" } }, /circle/],
  [{ p0: "2*p" }, /p0 goes round in a circle/],
  [{ mass: "1 - k", params: { k: [0, 2] } }, /mass\[1\] must be positive; got -1/],
])("refuses %j", (job, message) => {
  expect(() => integrateBatch({ ...AT_REST, potential: "1", ...job })).toThrow(message);
});
