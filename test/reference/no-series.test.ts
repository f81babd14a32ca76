// The reference at points with no Taylor series. Right values are closed forms.
import { describe, test } from "vitest";
import { stateOf } from "../systems/support.ts";
import { ended, expectValues, tolerance } from "./support.ts";

const { abs, cos, log, sqrt, SQRT2 } = Math;
const ORIGIN = { x: 0, y: 0 };

describe.each([
  [{ tolerance }, 1e-7],
  [{ dt: 0.05, method: "series" }, 1e-7],
  [{ dt: 0.01 }, 1e-3],
])("at a radius of 0, with %o", (steps, within) => {
  const endOf = (job) => ended({ x0: ORIGIN, v0: 0, tEnd: 1, ...job, ...steps });

  test("a weight on a slack tether falls", () => {
    const { x } = endOf({ potential: "50*max(0, hypot(x, y) - 1)^2 + 9.81*y", tEnd: 0.4 });
    expectValues(x.y, -0.7848, within);
  });

  test("a member rests on the tip of a cone", () => {
    expectValues(stateOf(endOf({ potential: "hypot(x, y)" })), [0, 0, 0, 0], 0);
  });

  test("a member is pulled off it", () => {
    expectValues(endOf({ potential: "hypot(x, y) + 2*x" }).x.x, -0.5, within);
  });

  test("a member is thrown from it", () => {
    const result = endOf({ potential: "hypot(x, y)", v0: { x: 1.2, y: 1.6 } });
    expectValues(stateOf(result), [0.9, 1.2, 0.6, 0.8], within);
  });

  test("a member passes through it", () => {
    const result = endOf({ potential: "hypot(x, y)", x0: { x: 1, y: 0 }, tEnd: 2 * SQRT2 });
    expectValues(stateOf(result), [-1, 0, 0, 0], 3 * within);
  });

  test("a member moves along an axis", () => {
    const { x } = endOf({ potential: "z^2/2 + hypot(x, y)", x0: { ...ORIGIN, z: 1 } });
    expectValues([x.x, x.y, x.z], [0, 0, cos(1)], within);
  });

  test("a force that has no value there is not taken for 0", () => {
    ended({ force: { x: "x/hypot(x, y) + 1" }, x0: ORIGIN, v0: 0, ...steps, tEnd: 1 }, "Singularity");
  });
});

test("a member that a cone holds against a pull does not run forever", () => {
  const job = { potential: "hypot(x, y) + x/2", x0: ORIGIN, v0: 0, method: "series", dt: 0.1, tEnd: 1 };
  ended(job, "Chattering");
});

test("a straight molecule vibrates", () => {
  const bend = "5*(acos((a*c + b*d)/(hypot(a, b)*hypot(c, d))) - pi)^2";
  const potential = `50*(hypot(a, b) - 1)^2 + 50*(hypot(c, d) - 1)^2 + ${bend}`;
  const { x } = ended({ potential, x0: { a: -1.1, b: 0, c: 1, d: 0 }, v0: 0, tolerance, tEnd: 1 });
  expectValues(x.a, -1 - 0.1 * cos(10));
});

describe("a cusp", () => {
  test("is passed with a logarithm under its root", () => {
    const { x, p } = ended({ potential: "sqrt(abs(log(x)))", x0: 0.5, p0: 1, tolerance: 1e-12, tEnd: 1.5 });
    expectValues(p, sqrt(1 + 2 * (sqrt(log(2)) - sqrt(abs(log(x[0]))))), 1e-8);
    expectValues(Math.sign(x[0] - 1), 1, 0);
  });

  test.each([0, 1])("at %d is passed on time", (place) => {
    // With V = √|x| and H = 1, the way from rest to the cusp takes 4√2/3.
    const job = { potential: `sqrt(abs(x - ${place}))`, x0: place - 1, p0: 0, tEnd: (8 * SQRT2) / 3 };
    expectValues(stateOf(ended({ ...job, tolerance })), [place + 1, 0]);
  });

  test("that is too steep for float64 ends the member", () => {
    ended({ potential: "abs(x - 1)^0.1", x0: 0, p0: 1, tolerance, tEnd: 1.5 }, "Singularity");
  });
});
