// Dry friction, and switches that cannot be followed.
import { integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectWithin } from "../support/checks.ts";
import {
  crossed,
  evenly,
  expectClose,
  expectStatus,
  GRADIENT_METHODS,
  RUNS,
  stateOf,
  succeeded,
} from "./support.ts";

const { cos, sin, PI } = Math;

/** Between its switches each system here is linear, so the locally exact methods are exact too. */
const STEPPINGS = [
  { tolerance: 1e-12 },
  { dt: 0.2, method: "series" },
  { dt: 0.3 },
  { dt: PI / 8 },
  { dt: 0.3, method: "locally-exact-symmetric" },
  { dt: 0.3, method: "locally-exact-midpoint" },
  { tolerance: 1e-10, method: "locally-exact" },
];

describe.each(
  crossed(STEPPINGS, RUNS).filter(
    ([{ tolerance, method }, name]) => !(tolerance && method && name === "the reference"),
  ),
)("with %o, %s", (stepping, _, run) => {
  const follow = (job) => succeeded(run({ ...job, ...stepping }));

  test("a block turns at −1.4 and 0.8, and rests at −0.2", () => {
    const saveAt = [PI, 2 * PI, 3 * PI - 0.1, 3 * PI, 12];
    const result = follow({ potential: "x^2/2", force: "-0.3*sign(v)", x0: 2, p0: 0, tEnd: 20, saveAt });
    expectClose(result.samples.x, [-1.4, 0.8, 0.3 - 0.5 * cos(0.1), -0.2, -0.2], 1e-10);
    expectWithin(result.x[0], -0.2, 1e-10);
    expect(Math.abs(result.p[0])).toBe(0);
    expectWithin(result.work[0], 0.02 - 2, stepping.tolerance ? 1e-9 : 0.02);
  });

  test.each([
    ["a belt that starts", "-sign(v - heaviside(t - 1))", 0, [2.5, 1]],
    ["a belt that stops", "-sign(v - heaviside(1 - t))", 1, [1.5, 0]],
    ["a push that sets in", "-sign(v) + 2*heaviside(t - 1)", 0, [4.5, 3]],
  ])("a stuck block is freed by %s", (_, force, v0, truth) => {
    expectClose(stateOf(follow({ force, x0: 0, v0, tEnd: 4 })), truth, 1e-10);
  });

  test("u − v and v − u are one switch", () => {
    // The belt carries the block until the spring exceeds 0.1. It then swings about that point.
    const force = "-0.3*heaviside(v - u) + 0.1*heaviside(u - v)";
    const result = follow({ potential: "x^2/2", force, params: { u: 0.05 }, x0: -0.2, v0: 0.05, tEnd: 7 });
    expectClose(stateOf(result), [0.1 + 0.05 * sin(1), 0.05 * cos(1)], 1e-10);
  });

  test("friction between two blocks slides, and says so where it would stick", () => {
    const force = { a: "-sign(v_a - v_b)", b: "-sign(v_b - v_a)" };
    const job = { force, x0: { a: 0, b: 0 }, v0: { a: 2, b: 0 } };
    expectClose(stateOf(follow({ ...job, tEnd: 0.5 })), [0.875, 0.125, 1.5, 0.5], 1e-10);
    const result = run({ ...job, ...stepping, tEnd: 3 });
    expectStatus(result, "Chattering");
    expectWithin(result.failures.t[0], 1, 1e-9);
  });

  test("a sign inside another switch cannot hold a block", () => {
    const job = { force: "-max(0, sign(v)) + 0.5*cos(t)", x0: 0, v0: 0, tEnd: 3 };
    expectStatus(run({ ...job, ...stepping }), "Chattering");
  });

  test.each([
    ["max(heaviside(t - 1) - 0.5, 0)", [4, 2]],
    ["sign(max(abs(x) - 5, 0))", [3, 1]],
    ["sign(max(1 - t, 0))", [5.5, 2]],
    ["sign(min(t - 1, 0))", [0.5, 0]],
    ["heaviside(max(t - 1, 0))", [6.25, 3.5]],
  ])("a switch within a switch: %s", (force, truth) => {
    expectClose(stateOf(follow({ force, x0: 0, v0: 1, tEnd: 3 })), truth, 1e-10);
  });

  test("a near miss of one switch leaves the time of another alone", () => {
    const times = evenly(12, 1.6, 2.4);
    const force = "-x - heaviside(t - T) - 100*max(x - 1.0001, 0)";
    const result = follow({ force, params: { T: times }, x0: 0, v0: 1, tEnd: 4 });
    expectClose(
      result.x,
      times.map((T) => sin(4) - 1 + cos(4 - T)),
      1e-10,
    );
  });

  test("a block at rest stays while the spring is weaker than the friction", () => {
    const result = follow({
      potential: "x^2/2",
      force: "-0.3*sign(v)",
      x0: [0, 0.29, -0.29, 0.31, -0.31],
      p0: 0,
      tEnd: 9,
    });
    expectClose([...result.x, ...result.p], [0, 0.29, -0.29, 0.29, -0.29, 0, 0, 0, 0, 0], 1e-11);
  });

  test("a belt carries a block until the spring pulls it off", () => {
    // It sticks until x = 1 at t = 2, and then swings about 1, reaching the belt's speed once in each period.
    const saveAt = evenly(29, 0, 14);
    const { samples } = follow({
      potential: "x^2/2",
      force: "-sign(v - 0.5)",
      x0: 0,
      v0: 0.5,
      tEnd: 14,
      saveAt,
    });
    expectClose(
      samples.x,
      saveAt.map((t) => (t < 2 ? t / 2 : 1 + sin(t - 2) / 2)),
      1e-9,
    );
  });

  test("a block that is dropped on a belt takes up its speed", () => {
    const result = follow({ force: "-0.5*m*sign(v - 2)", mass: 3, x0: 0, v0: [0, 5], tEnd: 10 });
    expectClose([...result.x, ...result.p], [16, 29, 6, 6], 1e-10);
  });

  test("a falling pull lets a block slip, stick, and slip back", () => {
    // v = t − t²/2 until it sticks at t = 2. The pull is −1 at t = 3, and then v = −(t − 3)²/2.
    const result = follow({ force: "2 - t - sign(v)", x0: 0, p0: 0, tEnd: 5, saveAt: [1, 2.5] });
    expectClose([...result.samples.x, ...stateOf(result)], [1 / 3, 2 / 3, 2 / 3 - 4 / 3, -2], 1e-10);
  });

  test("a kink holds one coordinate while another swings", () => {
    const job = { potential: "abs(x) + y^2/2", x0: { x: 0, y: 1 }, p0: 0, tEnd: 10 };
    expectClose(stateOf(follow(job)), [0, cos(10), 0, -sin(10)], 1e-10);
  });

  test("a kink holds a member until a rising pull exceeds its slope", () => {
    const result = follow({
      potential: "abs(x)",
      force: "k*t",
      params: { k: [1, -1] },
      x0: 0,
      p0: 0,
      tEnd: 4,
    });
    expectClose([...result.x, ...result.p], [4.5, -4.5, 4.5, -4.5], 1e-10);
  });

  test("one of two blocks sticks while the other swings", () => {
    const job = {
      potential: "(a - b)^2/2",
      force: { a: "-2*sign(v_a)" },
      x0: { a: 0, b: 1 },
      p0: 0,
      tEnd: 10,
    };
    expectClose(stateOf(follow(job)), [0, cos(10), 0, -sin(10)], 1e-10);
  });
});

describe.each(RUNS)("%s", (_, run) => {
  test.each([
    [{ tolerance: 1e-12 }, 1e-10],
    [{ dt: 0.02, method: "locally-exact-symmetric" }, 1e-7],
  ])("a shaken block sticks and slips in every half cycle, with %o", (stepping, tolerance) => {
    // It slips from sin t = 0.8 until its velocity is zero again, and slips back as far half a cycle later.
    const start = Math.asin(0.8);
    const velocity = (t) => cos(start) - cos(t) - 0.8 * (t - start);
    let stop = 3;
    for (let k = 0; k < 20; k++) stop -= velocity(stop) / (sin(stop) - 0.8);
    const way = cos(start) * (stop - start) - sin(stop) + 0.8 - 0.4 * (stop - start) ** 2;
    const saveAt = evenly(9, 0.5, 0.5 + 8 * PI);
    const { samples } = succeeded(
      run({ force: "sin(t) - 0.8*sign(v)", x0: 0, p0: 0, tEnd: 26, saveAt, ...stepping }),
    );
    expectClose(
      samples.x,
      saveAt.map((_, k) => (k % 2) * way),
      tolerance,
    );
    expectClose(
      samples.p,
      saveAt.map(() => 0),
      1e-15,
    );
  });

  test.each([{ tolerance: 1e-10 }, { dt: 0.05 }])(
    "Stribeck friction lets go of a belt, and sticks again, with %o",
    (stepping) => {
      // The block rides until x = 1 at t = 10. Once it sticks again it moves with the belt.
      const force = "-sign(v - 0.1)*(0.5 + 0.5*exp(-10*abs(v - 0.1)))";
      const job = {
        potential: "x^2/2",
        force,
        x0: 0,
        v0: 0.1,
        tEnd: 20,
        saveAt: [10, 12, 17, 20],
        ...stepping,
      };
      const { x, p } = succeeded(run(job)).samples;
      expect(p[1]).toBeLessThan(0);
      expectClose([x[0], x[3] - x[2], p[2], p[3]], [1, 0.3, 0.1, 0.1], 1e-12);
    },
  );

  test("a drive that only just exceeds the friction moves the block", () => {
    // For a small excess ε of the peak, the way is 9ε²/2 to leading order.
    const { x } = succeeded(
      run({ force: "sin(t) - 0.9999*sign(v)", x0: 0, p0: 0, tEnd: 3, tolerance: 1e-10 }),
    );
    expectWithin(x[0], 4.5e-8, 1e-11);
  });

  test.each([{ tolerance: 1e-9 }, { dt: 0.1 }])(
    "friction between two blocks ends as Chattering when they would stick, with %o",
    (stepping) => {
      const force = { a: "-sign(v_a - v_b)", b: "sign(v_a - v_b)" };
      const result = run({ force, x0: { a: 0, b: 0 }, p0: { a: 2, b: 0 }, tEnd: 3, ...stepping });
      expectStatus(result, "Chattering");
      expectWithin(result.failures.t[0], 1, 1e-9);
    },
  );

  test("a relay that switches ever faster ends as Chattering", () => {
    // Each swing is a third of the last, and the first lasts 8/3.
    const result = run({
      force: "-sign(x) - 0.5*sign(v)",
      x0: 1,
      p0: 0,
      tEnd: 20,
      tolerance: 1e-9,
      maxSteps: 1e6,
    });
    expectStatus(result, "Chattering");
    expectWithin(result.failures.t[0], 8 / 3 / (1 - 3 ** -0.5), 1e-3);
  });
});

test.each(GRADIENT_METHODS)("%s holds a block whose spring is spelled with rounding errors", (method) => {
  const mu = evenly(400, 0.4, 0.9);
  const { x } = succeeded(
    integrateBatch({
      potential: "sqrt((k*x)^2 + y^2)^2/2/k^2",
      force: { x: "-mu*sign(k*v_x)" },
      params: { mu, k: 0.86 },
      mass: 1.3,
      x0: { x: 1, y: 0 },
      v0: 0,
      dt: 0.01,
      tEnd: 5,
      method,
    }),
  );
  // Half a swing about x = μ.
  expectClose(
    x.x,
    Array.from(mu, (grip) => 2 * grip - 1),
    1e-12,
  );
});

test.each(["v*sign(v)", "2*sign(v)*v/2", "sign(v)*(1 + 0*s)*v"])("%s is no second friction", (speed) => {
  const job = { force: { x: "-sign(v)" }, rates: { s: speed }, mass: 2, x0: { x: 0, s: 0 }, v0: -1 };
  // It slides by v²·m/2, and stays.
  expectClose(stateOf(succeeded(integrateBatch({ ...job, tolerance: 1e-12, tEnd: 5 }))), [-1, 1, 0], 1e-12);
});
