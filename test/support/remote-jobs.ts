// Jobs that use every option, for the clients of integrateBatch that cut work up and put it together again.
import { isDeepStrictEqual } from "node:util";
import { duffing, harmonic, morse, pendulum, polynomial } from "lexgrad";
import { expect } from "vitest";

export const spread = (count, from, to) =>
  Float64Array.from({ length: count }, (_, i) => from + ((to - from) * (i + 0.5)) / count);

const swings = { potential: pendulum(), x0: 0, p0: spread(333, 0.1, 3), dt: 0.05 };

/** Years of work for one member. */
export const ENDLESS = { potential: pendulum(), x0: 0, p0: 1, dt: 0.02, steps: 1e15 };

export const JOBS = {
  "final states, with a shorter last step": { ...swings, t0: 1, tEnd: 71.02 },
  "every k-th step": { ...swings, steps: 1500, saveEvery: 70 },
  "samples between steps, backward": { ...swings, tEnd: -60, saveAt: [-0, -0.01, -33.333, -60] },
  crossings: { ...swings, steps: 1500, crossing: { p: 0 } },
  "stops, with samples": {
    ...swings,
    steps: 1500,
    saveEvery: 9,
    crossing: { x: 2, direction: "up", stop: true },
  },
  "variable steps, some at their limit": {
    ...swings,
    tEnd: 40,
    dt: undefined,
    tolerance: 1e-8,
    method: "locally-exact",
    maxSteps: 300,
    saveAt: [1, 39],
    crossing: { x: 1 },
  },
  "series steps, some at their limit": {
    ...swings,
    p0: spread(130, 0.1, 3),
    tEnd: 400,
    dt: undefined,
    tolerance: 1e-8,
    maxSteps: 500,
    saveAt: [1, 399],
    crossing: { x: 1 },
  },
  "named coordinates, with dry friction and a drive": {
    potential: "(a^2 + b^2)/2 + k*(a - b)^4",
    force: { a: "-0.2*sign(v_a) + cos(w*t)" },
    params: { k: 0.3, w: spread(70, 0.5, 2) },
    x0: { a: spread(70, -1, 1), b: Array.from({ length: 70 }, (_, i) => (i === 9 ? Number.NaN : 0.5)) },
    v0: 0,
    mass: { a: 1, b: spread(70, 1, 3) },
    dt: 0.05,
    steps: 700,
    saveEvery: 333,
    crossing: { when: "sin(w*t)", direction: "up", after: 20 },
  },
  "a lagrangian, with ranges, a table and starts that are formulas": {
    define: { N: 2, "bob(a)": "cos(a)" },
    lagrangian: "v_a1^2 + v_a2^2/2 + v_a1*v_a2*cos(a1 - a2) + sum((N + 1 - i)*bob(a[i]), i, 1, N)",
    force: { "a[i = 1..N]": "F(t + i) - mod(t, 2)/10" },
    tables: { F: { at: [0, 1, 2, 4], values: [0, 0.2, -0.1, 0], outside: "periodic" } },
    params: { angle: spread(140, -30, 90) },
    x0: { "a[i = 1..N]": "i*sqrt(angle)*deg" },
    v0: "a1",
    tolerance: 1e-8,
    tEnd: 9,
    saveAt: [1, 8],
    crossing: { when: "v_a1" },
  },
  "skipped periods": {
    ...swings,
    p0: spread(70, 0.1, 3),
    dt: 0.004,
    tEnd: 1e6,
    skipPeriods: true,
    saveAt: [5, 5e5],
  },
  "failures of several kinds": {
    potential: harmonic({ k: spread(300, 0, 1500) }),
    x0: Array.from({ length: 300 }, (_, i) => [1, Number.NaN, -0, Number.POSITIVE_INFINITY, 2][i % 5]),
    p0: 1,
    dt: 0.1,
    steps: 1200,
    saveEvery: 400,
  },
  "a formula with lists of every type": {
    potential: "D*(1 - exp(-a*x))^2 + mass*x/100",
    params: { D: Int32Array.from(spread(150, 1, 9)), a: Float32Array.from(spread(150, 0.5, 1.5)) },
    x0: spread(400, -0.5, 0.5).subarray(100, 250),
    p0: { ...spread(150, 0, 1), length: 150 },
    mass: [...spread(150, 1, 2)],
    equilibrium: spread(150, 0, 0.1),
    method: "modified-discrete-gradient",
    dt: 0.05,
    steps: 1200,
  },
  "lists only in a built-in": {
    potential: morse({ a: spread(99, 0.5, 2) }),
    x0: 0.2,
    p0: 0,
    dt: 0.05,
    steps: 600,
  },
  "lists only in a polynomial": {
    potential: polynomial([0, 0, spread(5, 1, 2), 0, 1]),
    x0: 1,
    p0: 0,
    dt: 0.05,
    steps: 600,
  },
  "one member": {
    potential: duffing(),
    x0: 1,
    p0: 0,
    dt: 0.05,
    steps: 2000,
    saveEvery: 1,
    crossing: { x: 0.5 },
  },
  "a negative zero and no steps": { ...swings, x0: -0, steps: 0, saveEvery: 1 },
  "a start that is not finite": { ...swings, x0: Number.NEGATIVE_INFINITY, steps: 3 },
  "no members": { ...swings, p0: [], tEnd: 1, tolerance: 1e-6, saveAt: [0.5], crossing: { x: 0 } },
  "more members than one share may hold": { ...swings, p0: spread(250_001, 0.1, 3), steps: 2 },
};

/** Node compares typed arrays by their bytes, so this tells -0 from 0 and one NaN from another. */
export function expectSameBits(actual, expected) {
  const names = new Set([...Object.keys(actual), ...Object.keys(expected)]);
  expect([...names].filter((name) => !isDeepStrictEqual(actual[name], expected[name]))).toEqual([]);
}
