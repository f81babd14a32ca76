// A member that is on several switches at once, and a run that ends on one.
import { integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { evenly, expectClose, expectStatus, stateOf, succeeded } from "./support.ts";

describe.each([
  { tolerance: 1e-12 },
  { dt: 0.01 },
  { dt: 0.01, method: "series" },
  { tolerance: 1e-9, method: "locally-exact" },
])("with %o", (stepping) => {
  const run = (job) => integrateBatch({ ...job, ...stepping });

  test.each([
    ["-0.1*v*abs(v) - 0.5*sign(v - 0.3*t)", [0.6, 0.6]],
    ["-(0.4 + 0.2*exp(-abs(v)))*sign(v - 0.3*t)", [0.6, 0.6]],
    ["-0.1*sign(v) - 0.5*sign(v - 0.3*t)", [0.6, 0.6]],
    ["-0.5*heaviside(x)*sign(v - 0.3*t)", [0.6, 0.6]],
    ["0.1 - 0.5*sign(v) - max(x, 0)", [0, 0]],
  ])("a block at rest sticks to its belt, under %s", (force, truth) => {
    expectClose(stateOf(succeeded(run({ force, x0: 0, v0: 0, tEnd: 2 }))), truth, 1e-10);
  });

  test("a block sticks though its speed is in the size of another's friction", () => {
    const force = { a: "-(0.5 + abs(v_b))*sign(v_a)", b: "-0.5*sign(v_b)" };
    const result = succeeded(run({ force, x0: { a: 0, b: 0 }, v0: { a: 0, b: 1 }, tEnd: 3 }));
    expectClose(stateOf(result), [0, 1, 0, 0], 1e-10);
  });

  test("a wall reflects a member while another of its coordinates is stuck", () => {
    const speeds = evenly(200, 0.3, 2.3);
    const system = { potential: "100*heaviside(x^2 - 1.1)", force: { y: "-sign(v_y)" } };
    const { x } = succeeded(run({ ...system, x0: { x: 0, y: 0 }, v0: { x: speeds, y: 0 }, tEnd: 20 }));
    const unit = Math.sqrt(1.1) / (Math.PI / 2);
    expectClose(
      x.x,
      speeds.map((v) => unit * Math.asin(Math.sin((20 * v) / unit))),
      1e-9,
    );
  });

  test("a run that stops at a bounce is outside the wall, and a new one goes on from there", () => {
    const potential = "2*x + 100*heaviside(-x)";
    const heights = evenly(20, 1, 3);
    const first = run({ potential, x0: heights, v0: 0, tEnd: 5, crossing: { p: 0, stop: true } });
    expectStatus(first, "Stopped");
    expect(Math.min(...first.x)).toBeGreaterThan(0);
    const { x } = succeeded(run({ potential, x0: first.x, p0: first.p, tEnd: 1 }));
    expectClose(
      x,
      heights.map((height) => 2 * Math.sqrt(height) - 1),
      1e-10,
    );
  });

  test("a run that ends on a jump in time has that jump in its work", () => {
    const potential = "x^2/2 - x*heaviside(t - 1) + x*heaviside(t - 3)";
    const result = succeeded(run({ potential, x0: 0, v0: 0, tEnd: 3 }));
    expectClose([result.work[0], result.energyError[0]], [1 - Math.cos(2), 0], 1e-10);
  });
});

test("the energy does not drift over 50,000 bounces", () => {
  const job = { potential: "x + 100*heaviside(-x)", x0: 0.37, v0: 0, tEnd: 1e5, tolerance: 1e-12 };
  const [x, p] = stateOf(succeeded(integrateBatch(job)));
  expectClose([x + (p * p) / 2], [0.37], 1e-13);
});
