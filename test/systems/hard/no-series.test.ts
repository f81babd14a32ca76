// Points at which a formula has no Taylor series. Right values are closed forms, unless a source is named.
import { describe, test } from "vitest";
import { stateOf } from "../support.ts";
import { ended, expectValues, tolerance } from "./support.ts";

const { atan, cos, log, PI, SQRT2 } = Math;
const ORIGIN = { x: 0, y: 0 };

const STEPS = [
  [{ tolerance }, 1e-7],
  [{ tolerance: 1e-8, method: "locally-exact" }, 1e-5],
  [{ dt: 0.001 }, 1e-4],
];

describe.each(STEPS)("with %o", (steps, within) => {
  const endOf = (job) => ended({ ...job, ...steps });

  describe("at a radius of 0", () => {
    test("a weight on a slack tether falls", () => {
      const { x } = endOf({
        potential: "50*max(0, hypot(x, y) - 1)^2 + 9.81*y",
        x0: ORIGIN,
        v0: 0,
        tEnd: 0.4,
      });
      expectValues(x.y, -0.7848, within);
    });

    test("a weight in a hard ball falls", () => {
      const potential = "1e3*heaviside(sqrt(x^2 + y^2 + z^2) - 1) + 2*z";
      // It bounces at t = 1.
      const { x } = endOf({ potential, x0: { ...ORIGIN, z: 0 }, v0: 0, tEnd: 1.5 });
      expectValues([x.x, x.y, x.z], [0, 0, -0.25], within);
    });

    test("a member is pulled off the tip of a cone", () => {
      expectValues(endOf({ potential: "hypot(x, y) + 2*x", x0: ORIGIN, v0: 0, tEnd: 1 }).x.x, -0.5, within);
    });

    test("a member is pulled off the tip of a cone at a slant, by a force", () => {
      const force = { x: "1", y: "2", z: "-2" };
      const { x } = endOf({ potential: "hypot(x, y, z)", force, x0: { ...ORIGIN, z: 0 }, v0: 0, tEnd: 1 });
      expectValues([x.x, x.y, x.z], [1 / 3, 2 / 3, -2 / 3], within);
    });

    test("a member is thrown from the tip of a cone", () => {
      const result = endOf({ potential: "hypot(x, y)", x0: ORIGIN, v0: { x: 1.2, y: 1.6 }, tEnd: 1 });
      expectValues(stateOf(result), [0.9, 1.2, 0.6, 0.8], within);
    });

    test("a member passes through the tip of a cone", () => {
      const result = endOf({ potential: "hypot(x, y)", x0: { x: 1, y: 0 }, v0: 0, tEnd: 2 * SQRT2 });
      expectValues(stateOf(result), [-1, 0, 0, 0], within);
    });

    test("a member leaves the bottom of a cubic well", () => {
      const job = { potential: "hypot(x, y)^3 + y", force: { x: "sin(t)" }, x0: ORIGIN, v0: 0, tEnd: 3 };
      // By SciPy's DOP853.
      expectValues(
        stateOf(endOf(job)),
        [0.345251221076, -0.03717756127, -0.540558908878, 0.760022746651],
        within,
      );
    });

    test("a member moves along an axis", () => {
      const { x } = endOf({ potential: "z^2/2 + hypot(x, y)", x0: { ...ORIGIN, z: 1 }, v0: 0, tEnd: 200 });
      expectValues([x.x, x.y, x.z], [0, 0, cos(200)], within);
    });

    test("a member moves along the axis of a tube whose stiffness varies", () => {
      const potential = "z + (2 + sin(z))*(x^2 + y^2)^0.75";
      const { x } = endOf({ potential, x0: { ...ORIGIN, z: 0 }, v0: 0, tEnd: 3 });
      expectValues([x.x, x.y, x.z], [0, 0, -4.5], within);
    });

    test("quadratic drag lets a member fall from rest", () => {
      const force = { x: "-v_x*hypot(v_x, v_y)", y: "-1 - v_y*hypot(v_x, v_y)" };
      const result = endOf({ force, x0: ORIGIN, v0: 0, tEnd: 2 });
      expectValues(stateOf(result), [0, -log(Math.cosh(2)), 0, -Math.tanh(2)], within);
    });
  });

  describe("where the argument of asin or acos is ±1", () => {
    test("a straight molecule vibrates", () => {
      const bend = "5*(acos((a*c + b*d)/(hypot(a, b)*hypot(c, d))) - pi)^2";
      const potential = `50*(hypot(a, b) - 1)^2 + 50*(hypot(c, d) - 1)^2 + ${bend}`;
      const { x } = endOf({ potential, x0: { a: -1.1, b: 0, c: 1, d: 0 }, v0: 0, tEnd: 5 });
      expectValues(x.a, -1 - 0.1 * cos(50), within);
    });

    test("an orbit passes over the pole", () => {
      const potential = "-1/hypot(x, z) + 1e-3*(3*sin(asin(z/hypot(x, z)))^2 - 1)/(2*hypot(x, z)^3)";
      const { x } = endOf({ potential, x0: { x: 1.2, z: 0 }, v0: { x: 0, z: 0.9 }, tEnd: 3 });
      // By SciPy's DOP853.
      expectValues(x.x, -0.794922959577, within);
    });

    test("an angular spring swings through its rest angle", () => {
      const potential = "10*(hypot(x, y) - 1)^2 + acos(x/hypot(x, y))^2/2";
      const result = endOf({ potential, x0: { x: 0.8, y: 0.6 }, v0: 0, tEnd: 6 });
      // By SciPy's DOP853, with the angle as atan2(y, x).
      expectValues(stateOf(result), [0.827346961038, 0.560781875622, -0.16104170167, 0.182549659772], within);
    });
  });

  /** ∫ atan(1/u) du. */
  const areaTo = (u) => u * atan(1 / u) + log(1 + u * u) / 2;

  test.each([
    ["asin(sin(t))", 3 * PI, (PI * PI) / 4],
    ["acos(cos(3*t))", 2 * PI, PI * PI],
    ["atan(tan(t))", PI + 1, 0.5],
    ["atan2(sin(t), cos(t))", 4 * PI + 1, 0.5],
    ["atan(1/(t - 1))", 3, areaTo(2) - areaTo(1)],
  ])("a break in the force %s is a switch", (force, tEnd, impulse) => {
    expectValues(endOf({ force, x0: 0, v0: 0, tEnd }).p, impulse, within);
  });

  test("the cut of atan2 is a switch for a force that an orbit steers", () => {
    const { p } = endOf({
      potential: "(x^2 + y^2)/2",
      force: { z: "atan2(y, x)" },
      x0: { x: 1, y: 0, z: 0 },
      v0: { x: 0, y: 1, z: 0 },
      tEnd: 2 * PI + 2,
    });
    expectValues(p.z, 2, within);
  });
});
