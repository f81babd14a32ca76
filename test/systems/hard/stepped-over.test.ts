// Switches and barriers that lie wholly within one step. Right values are closed forms, unless a source is named.
import { analyzeOrbits, integrateBatch, OrbitKind, Status } from "lexgrad";
import { describe, expect, test } from "vitest";
import { crossed, expectStatus } from "../support.ts";
import {
  ALL_METHODS,
  ENGINES,
  ended,
  expectValues,
  GENERAL_METHODS,
  tolerance,
  VARIABLE_METHODS,
} from "./support.ts";

const { acosh, asin, cos, log, PI, sin, sqrt } = Math;
const FAR_STARTS = Array.from({ length: 50 }, (_, i) => -20 - 1.7 * i);

describe.each(GENERAL_METHODS)("%s with a tolerance", (method) => {
  test("is thrown back by a hard disc", () => {
    const potential = "1e3*heaviside(1 - hypot(x, y))";
    const { x } = ended({ potential, x0: { x: -10, y: 0 }, v0: { x: 1, y: 0 }, method, tolerance, tEnd: 20 });
    expectValues(x.x, -12);
  });

  test("glances off a hard ball 1,000 radii away", () => {
    const { x, p } = ended({
      potential: "50*heaviside(1 - sqrt(x^2 + y^2 + z^2))",
      x0: { x: -1000, y: 0.36, z: 0.48 },
      v0: { x: 1, y: 0, z: 0 },
      method,
      tolerance,
      tEnd: 2000,
    });
    // The normal is (−0.8, 0.36, 0.48).
    expectValues([p.x, p.y, p.z], [-0.28, 0.576, 0.768]);
    expectValues(x.x, -0.8 - 0.28 * 1000.8, 1e-5);
  });

  test("is refracted twice by a round well", () => {
    const potential = "-1.5*heaviside(1 - hypot(x, y))";
    const { p } = ended({
      potential,
      x0: { x: -50, y: 0.6 },
      v0: { x: 1, y: 0 },
      method,
      tolerance,
      tEnd: 99,
    });
    // Snell's law: the speed inside is 2.
    const turn = 2 * (asin(0.6) - asin(0.3));
    expectValues([p.x, p.y], [cos(turn), -sin(turn)]);
  });

  test.each([
    ["heaviside(exp(-(t - 50)^2) - 0.5)", 100, 2 * sqrt(log(2))],
    ["heaviside(sech(t - 70) - 0.9)", 300, 2 * acosh(1 / 0.9)],
    ["max(0, 1/(1 + (t - 400)^2) - 0.5)", 1000, PI / 2 - 1],
    ["heaviside(atan(tan(t)) - 1)", 10, 3 * (PI / 2 - 1)],
    ["heaviside(sin(t)^40 - 0.5)", 10 * PI, 10 * (PI - 2 * asin(0.5 ** (1 / 40)))],
  ])("takes the whole impulse of %s", (force, tEnd, impulse) => {
    // A method of low order would take too many steps for more digits.
    const [asked, within] = method === "series" ? [tolerance, 1e-7] : [1e-6, 1e-4];
    const { p } = ended({ force, x0: 0, v0: [0, 1], method, tolerance: asked, tEnd });
    expectValues(p, [impulse, 1 + impulse], within);
  });
});

describe.each([...GENERAL_METHODS, "leapfrog"])("%s at a fixed step", (method) => {
  test.each(["1e3*heaviside(0.01 - hypot(x, y))", "1e3*heaviside(exp(-1e4*(x^2 + y^2)) - exp(-1))"])(
    "glances off the small disc %s",
    (potential) => {
      const start = { x0: { x: -1.05, y: 0.005 }, v0: { x: 1, y: 0 } };
      const { p } = ended({ potential, ...start, method, dt: 0.1, tEnd: 2 });
      expectValues([p.x, p.y], [-0.5, sqrt(0.75)]);
    },
  );

  test("takes the impulse of a gate that opens and shuts within a step", () => {
    const force = "heaviside(exp(-1e4*(t - 0.53)^2) - 0.5)";
    expectValues(ended({ force, x0: 0, v0: 0, method, dt: 0.1, tEnd: 1 }).p, 0.02 * sqrt(log(2)));
  });
});

const BARRIERS = ["max(0, 1 - x^4)^3", "exp(-x^8)", "1/(1 + x^20)", "heaviside(0.01 - abs(x))"];

test.each(crossed(VARIABLE_METHODS, BARRIERS))(
  "%s with a tolerance is thrown back by %s, from wherever it starts",
  (method, potential) => {
    // The midpoint rules keep energy only to their accuracy.
    const [asked, within] = method.endsWith("midpoint") ? [1e-6, 1e-4] : [1e-7, 1e-7];
    const { p } = ended({ potential, x0: FAR_STARTS, p0: 1, method, tolerance: asked, tEnd: 1000 });
    expectValues(p, Array(50).fill(-1), within);
  },
);

test("locally-exact-8 is thrown back by a flat-topped barrier at a tight tolerance", () => {
  const job = { potential: "max(0, 1 - x^4)^3", x0: FAR_STARTS, p0: 1, tolerance, tEnd: 1000 };
  expectValues(ended({ ...job, method: "locally-exact-8" }).p, Array(50).fill(-1));
});

test.each(VARIABLE_METHODS)("%s with a tolerance times a bounce off a hard wall", (method) => {
  const { x } = ended({ potential: "1e3*heaviside(x)", x0: -1.03, p0: 1, method, tolerance, tEnd: 2 });
  expectValues(x, -0.97);
});

describe.each(ENGINES)("a fixed step in %s", (_, engine) => {
  const methods = engine.force ? [...GENERAL_METHODS, "leapfrog"] : ALL_METHODS;
  const barriers = ["5*max(0, 1 - (500*x)^4)^3", "5*exp(-(500*x)^8)", "5*max(0, cos(x) - 0.999999)/1e-6"];

  test.each(crossed(methods, barriers))("by %s does not leap %s", (method, potential) => {
    const x0 = [-1.01, -1.03, -1.05, -1.07];
    const { status, p } = integrateBatch({ potential, ...engine, x0, p0: 1, method, dt: 0.1, tEnd: 2 });
    const endings = x0.map((_, i) => (status[i] === Status.Ok ? Math.sign(p[i]) : Status[status[i]]));
    // The step may have a solution that turns back. If it has none, it must say so.
    for (const ending of endings)
      expect([-1, "Singularity", "StepTooLarge", "NoConvergence"]).toContain(ending);
  });
});

describe("analyzeOrbits", () => {
  /** Where (1 − u⁴)³ is 1/2. */
  const FLANK = (1 - 0.5 ** (1 / 3)) ** 0.25;

  function orbitsOf(system, kind) {
    const orbits = analyzeOrbits(system);
    expectStatus(orbits, "Ok");
    expect(new Set(Array.from(orbits.kind, (code) => OrbitKind[code]))).toEqual(new Set([kind]));
    return orbits;
  }

  test.each([
    ["max(0, 1 - x^4)^3", FLANK],
    ["exp(-x^8)", log(2) ** (1 / 8)],
    ["heaviside(exp(-x^4) - 0.5)", log(2) ** (1 / 4)],
  ])("finds the turning point on %s, from wherever it starts", (potential, flank) => {
    const { xMax } = orbitsOf({ potential, x0: FAR_STARTS, p0: 1 }, "Unbounded");
    expectValues(xMax, Array(50).fill(-flank), 1e-12);
  });

  test("finds the period between two flat-topped barriers", () => {
    const potential = "max(0, 1 - (x - 30)^4)^3 + max(0, 1 - (x + 30)^4)^3";
    const { xMax, period } = orbitsOf({ potential, x0: [-7.3, 0, 11], p0: 1 }, "Libration");
    expectValues(xMax, Array(3).fill(30 - FLANK), 1e-12);
    // By mpmath's quad.
    expectValues(period, Array(3).fill(118.17376306897634), 1e-9);
  });

  test("finds a thin wall in a wide well", () => {
    const potential = "x^2/200 + 10*heaviside(1e-6 - (x - 3)^2)";
    const { xMin, xMax, period } = orbitsOf({ potential, x0: 0, p0: 1 }, "Libration");
    expectValues([xMin, xMax, period], [-10, 2.999, 20 * (PI / 2 + asin(0.2999))], 1e-9);
  });
});
