// Crossings that are close together, and quantities with poles and jumps. Right values are closed forms.
import { describe, expect, test } from "vitest";
import { crossed } from "../support.ts";
import {
  ALL_METHODS,
  ENGINES,
  ended,
  expectValues,
  GENERAL_METHODS,
  tolerance,
  VARIABLE_METHODS,
} from "./support.ts";

const { acos, atan, log, PI, sqrt } = Math;
const CIRCLE = { potential: "-1/hypot(x, y)", x0: { x: 1, y: 0 }, v0: { x: 0, y: 1 }, tolerance, tEnd: 10 };
/** x = cos t and p = −sin t. */
const OSCILLATOR = { potential: "x^2/2", x0: 1, p0: 0 };

/** The times before 10 at which cos t is one of the levels. */
const timesAt = (...levels) =>
  levels
    .flatMap((level) => [0, 2 * PI, 4 * PI].flatMap((turn) => [turn - acos(level), turn + acos(level)]))
    .filter((t) => t > 0 && t < 10)
    .sort((a, b) => a - b);

describe("both sides of a narrow window are found", () => {
  test("around the middle of an oscillation", () => {
    const job = { ...OSCILLATOR, tolerance: 1e-13, tEnd: 125, crossing: { when: "x^2 - 1e-8" } };
    expect(ended(job).crossings.t.length).toBe(80);
  });

  test("where two satellites come within a kilometre", () => {
    const { crossings } = ended({
      potential: "-3.986e14/hypot(x, y) - 3.986e14/hypot(X, Y)",
      x0: { x: 7e6, y: 0, X: 0, Y: 7e6 },
      v0: { x: 0, y: 7546, X: 7546, Y: 0 },
      tolerance: 1e-12,
      tEnd: 116000,
      crossing: { when: "(x - X)^2 + (y - Y)^2 - 1000^2" },
    });
    expect(crossings.t.length).toBe(80);
  });

  test.each(crossed(GENERAL_METHODS, [{ tolerance }, { dt: 700 }]))(
    "where free flight passes a far disc, by %s with %o",
    (method, steps) => {
      const flight = { force: { x: "0" }, x0: { x: -1000, y: 0.6 }, v0: { x: 1, y: 0 }, tEnd: 2000 };
      const { crossings } = ended({ ...flight, method, ...steps, crossing: { when: "hypot(x, y) - 1" } });
      expectValues(crossings.t, [999.2, 1000.8]);
    },
  );
});

describe("on a circular orbit", () => {
  test("a pole is no crossing", () => {
    const { crossings } = ended({ ...CIRCLE, crossing: { when: "y/x - 2" } });
    expectValues(crossings.t, [atan(2), atan(2) + PI, atan(2) + 2 * PI]);
  });

  test("the cut of atan2 stops no member", () => {
    const { crossings } = ended({ ...CIRCLE, crossing: { when: "atan2(y, x) + 2", stop: true } }, "Stopped");
    expectValues(crossings.t, 2 * PI - 2);
  });
});

// Each of these steps is exact on the oscillator.
const EXACT_STEPS = [
  { tolerance },
  { dt: 0.7, method: "series" },
  { dt: 0.7, method: "locally-exact" },
  { dt: 0.7, method: "locally-exact", force: "0" },
  { dt: 2, method: "locally-exact-symmetric" },
  { dt: 0.7, method: "locally-exact-8" },
  { tolerance, method: "locally-exact" },
  { tolerance, method: "locally-exact", force: "0" },
  { tolerance, method: "locally-exact-6" },
];
const HALF_WIDTH = 0.01 * sqrt(log(2));

describe.each(EXACT_STEPS)("the oscillator with %o", (steps) => {
  test.each([
    ["a narrow window", "abs(x - 0.5) - 1e-6", timesAt(0.5 - 1e-6, 0.5 + 1e-6)],
    ["a narrow peak", "exp(-1e4*(x - 0.3)^2) - 0.5", timesAt(0.3 - HALF_WIDTH, 0.3 + HALF_WIDTH)],
    ["a narrow peak in time", "exp(-1e4*(t - 7.3)^2) - 0.5", [7.3 - HALF_WIDTH, 7.3 + HALF_WIDTH]],
    ["four zeros close together", "(x^2 - 1e-4)*(x^2 - 4e-4)", timesAt(-0.02, -0.01, 0.01, 0.02)],
    ["a pole", "1/x - 2", timesAt(0.5)],
    ["a zero next to a pole", "1/x - 1000", timesAt(0.001)],
    ["a double pole", "1/x^2 - 1e4", timesAt(-0.01, 0.01)],
    ["the poles of tan", "tan(t) - 1", [PI / 4, PI / 4 + PI, PI / 4 + 2 * PI]],
    ["a jump between two zeros", "x - 0.05*sign(x)", timesAt(-0.05, 0.05)],
    ["a jump and no zero", "heaviside(x) - 0.5", []],
    ["a sawtooth", "atan(tan(t)) - 1.5", [1.5, 1.5 + PI, 1.5 + 2 * PI]],
    ["the cut of atan2", "atan2(-p, x) - 3", [3, 3 + 2 * PI]],
    ["the edge of a domain", "sqrt(x) - 0.5", timesAt(0.25)],
  ])("records the zeros, and nothing else, of a quantity with %s: %s", (_, when, times) => {
    expectValues(ended({ ...OSCILLATOR, ...steps, tEnd: 10, crossing: { when } }).crossings.t, times);
  });
});

describe("watching changes nothing", () => {
  test("in two steps of leapfrog", () => {
    const job = { ...OSCILLATOR, force: "0", method: "leapfrog", dt: 1, steps: 2 };
    expectValues(ended({ ...job, crossing: { when: "abs(x) - 0.7" } }).x, -0.5, 1e-14);
  });

  describe.each(ENGINES)("in %s", (_, engine) => {
    const fixed = engine.force ? [...GENERAL_METHODS, "leapfrog"] : ALL_METHODS;
    const variable = engine.force ? GENERAL_METHODS : VARIABLE_METHODS;

    test.each([...crossed(fixed, [{ dt: 0.2 }]), ...crossed(variable, [{ tolerance: 1e-6 }])])(
      "by %s with %o",
      (method, steps) => {
        const job = { potential: "-cos(x)", ...engine, x0: [1, 2], p0: 0, method, ...steps, tEnd: 10 };
        const motionOf = ({ x, p, stepCounts }) => ({ x, p, stepCounts });
        const plain = motionOf(ended(job));
        for (const when of ["abs(x) - 0.7", "p/x - 1", "x - 0.3*sign(p)", "log(x) + 1", "tanh(1e3*x)"]) {
          const watched = ended({ ...job, crossing: { when } });
          expect(motionOf(watched), when).toEqual(plain);
          expect(watched.crossings.t.length, when).toBeGreaterThan(2);
        }
      },
    );
  });
});
