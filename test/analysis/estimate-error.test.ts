import { integrateBatch, pendulum } from "lexgrad";
import { integrateParallel } from "lexgrad/parallel";
import { describe, expect, test } from "vitest";
import { pendulumState } from "../support/exact.ts";
import { evenly, expectStatus, IMPLICIT_METHODS, KEPLER, listsOf, succeeded } from "../systems/support.ts";

const SPEEDS = evenly(24, 0.2, 2.7);
const ECCENTRICITIES = evenly(12, 0.05, 0.6);
const DAMPINGS = evenly(12, 0.02, 0.3);

/** From the pericentre, with a semi-major axis of 1. */
function keplerPosition(e, t) {
  let anomaly = t;
  for (let k = 0; k < 200; k++) anomaly = t + e * Math.sin(anomaly);
  return [Math.cos(anomaly) - e, Math.sqrt(1 - e * e) * Math.sin(anomaly)];
}

/** Each has its options, and each member's true final coordinates. */
const PENDULUMS = {
  options: { potential: pendulum(), x0: 0, p0: SPEEDS, tEnd: 30.03 },
  exact: SPEEDS.map((p0) => [pendulumState(p0, 30.03).x]),
};
const PLANETS = {
  options: {
    potential: KEPLER,
    x0: { x: ECCENTRICITIES.map((e) => 1 - e), y: 0 },
    p0: { x: 0, y: ECCENTRICITIES.map((e) => Math.sqrt((1 + e) / (1 - e))) },
    tEnd: 20,
  },
  exact: ECCENTRICITIES.map((e) => keplerPosition(e, 20)),
};
const DRIVEN = {
  options: {
    potential: "x^2/2",
    force: "-c*v + c*cos(t)",
    params: { c: DAMPINGS },
    x0: 0,
    v0: 1,
    tEnd: 20,
  },
  exact: DAMPINGS.map(() => [Math.sin(20)]),
};

/** Rounding a planet's start changes its period by a few ε, and both runs share that error. */
const FROM_ROUNDED_STARTS = 2e-14;

function expectEstimate(result, exact) {
  succeeded(result);
  const errors = listsOf(result.x).flatMap((list, k) =>
    exact.map((truth, i) => Math.abs(list[i] - truth[k])),
  );
  const [estimate, error] = [Math.max(...result.error), Math.max(...errors)];
  expect(estimate / Math.max(error - FROM_ROUNDED_STARTS, 0)).toBeGreaterThan(0.5);
  expect(estimate / error).toBeLessThan(5);
}

const atStep = (dt, methods) => methods.map((method) => ({ method, dt }));
const WITH_TOLERANCE = [
  ...[1e-3, 1e-5, 1e-7, 1e-9, 1e-11].map((tolerance) => ({ method: "series", tolerance })),
  ...IMPLICIT_METHODS.map((method) => ({ method, tolerance: 1e-5 })),
];
const FOR_ANY_SYSTEM = [...atStep(0.02, IMPLICIT_METHODS), ...WITH_TOLERANCE];

describe.each([
  [
    "pendulums",
    PENDULUMS,
    [
      ...FOR_ANY_SYSTEM,
      ...atStep(0.02, ["leapfrog", "modified-discrete-gradient", "explicit-predictor"]),
      ...atStep(0.4, ["locally-exact", "locally-exact-6", "locally-exact-8", "series"]),
      ...[1e-5, 1e-9].map((tolerance) => ({ method: "locally-exact-8", tolerance })),
      { dt: 0.1, skipPeriods: true },
    ],
  ],
  [
    "planets",
    PLANETS,
    [
      ...FOR_ANY_SYSTEM,
      { method: "leapfrog", dt: 0.01 },
      ...atStep(0.08, ["series"]),
      ...atStep(0.1, ["series"]),
    ],
  ],
  ["driven oscillators", DRIVEN, FOR_ANY_SYSTEM],
])("the largest estimate is 0.5 to 5 times the largest error of %s", (_, { options, exact }, settings) => {
  test.each(settings)("%j", (steps) => {
    expectEstimate(integrateBatch({ ...options, ...steps, estimateError: true }), exact);
  });
});

test.each([
  [PENDULUMS, { dt: 0.1 }],
  [PLANETS, { tolerance: 1e-8 }],
])("workers give the same estimates: %#", async ({ options, exact }, steps) => {
  const job = { ...options, ...steps, estimateError: true };
  const result = await integrateParallel({ ...job, workers: 2 });
  expectEstimate(result, exact);
  expect(result).toEqual(integrateBatch(job));
});

test.each([{ dt: 0.1 }, { tolerance: 1e-8 }])("it changes nothing else in the result: %j", (steps) => {
  const job = { ...PENDULUMS.options, ...steps, saveAt: [1, 2], crossing: { p: 0 } };
  const { error, ...rest } = succeeded(integrateBatch({ ...job, estimateError: true }));
  expect(error).toHaveLength(SPEEDS.length);
  expect(rest).toEqual(integrateBatch(job));
});

test("a failed member has no estimate, and the others keep theirs", () => {
  const potential = pendulum({ k: [1, 1e4] });
  const result = integrateBatch({ potential, x0: 0.5, p0: 0, dt: 0.1, steps: 10, estimateError: true });
  expectStatus(result, "Ok", "StepTooLarge");
  expect(result.error[0]).toBeGreaterThan(0);
  expect(result.error[1]).toBeNaN();
});
