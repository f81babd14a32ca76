import { describe, expect, test } from "vitest";
import {
  crossed,
  expectClose,
  IMPLICIT_METHODS,
  largestGap,
  MOTIONS,
  RUNS,
  stateOf,
  succeeded,
} from "../../systems/support.ts";

/** Units of time, of energy, and of two unlike coordinates. */
const UNITS = [
  ["a molecule's bond and angle", { T: 1e-14, E: 1e-20, A: 1e-10, B: 1 }],
  ["a galaxy and an angle", { T: 3e15, E: 2e41, A: 1, B: 3e20 }],
];
const REDUCED = { T: 1, E: 1, A: 1, B: 1 };

const SYSTEMS = {
  "unequal masses": ({ T, E, A, B }) => ({
    potential: "E*(-cos(a/A) + (a/A - b/B)^4/4)",
    params: { E, A, B },
    mass: { a: (E * T * T) / (A * A), b: (30 * E * T * T) / (B * B) },
    x0: { a: A, b: 0 },
    p0: { a: 0, b: (2 * E * T) / B },
  }),
  "magnetic field": ({ T, E, A, B }) => ({
    potential: "E*((x/A)^2 + (y/B)^2)^2/4",
    force: { x: "c*v_y", y: "-c*v_x" },
    params: { E, A, B, c: (2 * E * T) / (A * B) },
    mass: { x: (E * T * T) / (A * A), y: (E * T * T) / (B * B) },
    x0: { x: A, y: 0 },
    p0: 0,
  }),
};

describe.each(crossed(Object.keys(SYSTEMS), RUNS))("%s, by %s", (name, _, run) => {
  /** The final state, in reduced units. */
  function endIn(units, { dt, tEnd, ...stepping }) {
    const { T, E, A, B } = units;
    const result = succeeded(run({ ...SYSTEMS[name](units), ...stepping, dt: dt && dt * T, tEnd: tEnd * T }));
    return stateOf(result).map((value, k) => value / [A, B, (E * T) / A, (E * T) / B][k]);
  }

  test.each([...IMPLICIT_METHODS, "series"])("fixed steps of %s do not depend on the units", (method) => {
    const reduced = endIn(REDUCED, { method, dt: 0.25, tEnd: 3 });
    for (const [, units] of UNITS) expectClose(endIn(units, { method, dt: 0.25, tEnd: 3 }), reduced, 1e-11);
  });

  test.each(UNITS)("a tolerance gives the same relative error for %s", (_, units) => {
    const [reduced, error] = [REDUCED, units].map((each) =>
      largestGap(endIn(each, { tolerance: 1e-8, tEnd: 20 }), stateOf(MOTIONS[name])),
    );
    expect(error).toBeLessThan(Math.min(1e-6, 30 * reduced));
  });
});
