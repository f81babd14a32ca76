// Sound runs that look like failures. Right values are closed forms, unless a source is named.
import { describe, test } from "vitest";
import { stateOf } from "../support.ts";
import { ENGINES, ended, expectValues, GENERAL_METHODS, tolerance } from "./support.ts";

const { cos, PI, sqrt, SQRT2 } = Math;

describe("a fixed step passes a feature below the member's energy", () => {
  test("a small step in V, with damping", () => {
    const job = { potential: "x^2/2 + 0.01*tanh(50*x)", force: "-0.1*v", x0: -1, p0: 1, dt: 0.05, tEnd: 5 };
    // By SciPy's DOP853.
    expectValues(ended(job).x, -0.931810248547, 0.01);
  });

  test("a small step in V, with a drive", () => {
    const job = {
      potential: "x^2/2 + 0.02*atan(40*x)",
      force: "0.3*cos(2*t)",
      x0: -1,
      p0: 1,
      dt: 0.05,
      tEnd: 5,
    };
    // By SciPy's DOP853.
    expectValues(ended(job).x, -1.143313295364, 0.01);
  });

  describe.each(ENGINES)("in %s", (_, engine) => {
    test.each(["0.01*exp(-(100*x)^2)", "-0.01*sech(200*x)", "0.01*max(0, 1 - (100*x)^4)^3"])(
      "%s",
      (potential) => {
        const x0 = [-1.03, -1.05, -1.07];
        const { x, p } = ended({
          potential,
          ...engine,
          method: "discrete-gradient",
          x0,
          p0: 1,
          dt: 0.1,
          tEnd: 2,
        });
        expectValues(p, [1, 1, 1]);
        // The feature changes the speed by 1%, for no more than two steps.
        expectValues(x, [0.97, 0.95, 0.93], 0.002);
      },
    );
  });

  test("a ridge that a second coordinate runs along", () => {
    const start = { x0: { x: -1.05, y: 1 }, p0: { x: 1, y: 0 } };
    const { x } = ended({ potential: "0.01*exp(-(100*x)^2) + y^2/2", ...start, dt: 0.1, tEnd: 2 });
    expectValues([x.x, x.y], [0.95, cos(2)], 0.01);
  });
});

describe("switches that coincide cost a few steps", () => {
  const few = { tolerance, maxSteps: 1000 };

  test("three lines through one point", () => {
    const potential = "max(1.142*x - 0.6524, 1.150*x - 0.6616, 1.158*x - 0.6708)";
    expectValues(ended({ potential, x0: 2.15, p0: 0, ...few, tEnd: 10 }).x, -55.1464547137);
  });

  test("one kink, written three times with other roundings", () => {
    const potential = "abs(x - 0.3)/2 + abs(3*x - 0.9)/12 + abs(0.1*x - 0.03)*2.5";
    // That is |x − 0.3|, and the run is three and a half periods.
    expectValues(stateOf(ended({ potential, x0: 1.3, p0: 0, ...few, tEnd: 14 * SQRT2 })), [-0.7, 0]);
  });

  test("three gates that open at once", () => {
    const force = "heaviside(t - 0.3) + heaviside(t/3 - 0.1) + heaviside(sin(t) - sin(0.3))";
    expectValues(stateOf(ended({ force, x0: 0, p0: 0, ...few, tEnd: 1.3 })), [1.5, 3]);
  });

  test("three soft walls through one corner", () => {
    const potential = "max(x - 0.1, 0)^2 + max(y - 0.7, 0)^2 + max(x + y - 0.8, 0)^2/2";
    // Along the diagonal the contact is half a swing with ω = 2.
    const result = ended({ potential, x0: { x: -0.9, y: -0.3 }, p0: 1, ...few, tEnd: 2 + PI / 2 });
    expectValues(stateOf(result), [-0.9, -0.3, -1, -1]);
  });
});

describe("overflow under a factor that has underflowed is 0", () => {
  test("on the way to a barrier", () => {
    expectValues(
      ended({ potential: "exp(1 - cosh(9*x))", x0: -100, p0: 1, tolerance, tEnd: 1000 }).x,
      -900.070309909,
    );
  });

  describe.each([{ tolerance }, { dt: 0.25 }, { dt: 0.25, force: "0" }])("with %o", (steps) => {
    test.each([
      ["exp(-exp(-x))", SQRT2],
      ["exp(-x^2)*cosh(x)", 2],
      ["exp(x - exp(x))", 2],
    ])("from one side of %s to the other", (potential, momentum) => {
      expectValues(ended({ potential, x0: -800, p0: 2, ...steps, tEnd: 1200 }).p, momentum);
    });
  });

  test("in a pulse", () => {
    const job = { force: "exp(t - 900 - exp(t - 900))", x0: 0, p0: 0, tolerance, tEnd: 2000 };
    expectValues(ended(job).p, 1);
  });
});

describe("a jump is landed on however it is spelled", () => {
  const spellings = ["0.25*x/abs(x)", "0.25*abs(x)/x", "0.25*x/sqrt(x^2)", "0.25*sign(x)"];

  test.each(spellings)("%s", (potential) => {
    expectValues(ended({ potential, x0: -1.03, p0: 2, dt: 0.1, tEnd: 4 }).x, sqrt(3) * (4 - 0.515));
  });

  test.each(GENERAL_METHODS)("in a force, by %s", (method) => {
    const { p } = ended({ force: "sin(t)/abs(sin(t))", x0: 0, p0: 0, t0: 1, method, dt: 0.1, tEnd: 5 });
    expectValues(p, 2 * PI - 6);
  });
});
