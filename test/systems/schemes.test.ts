// The locally exact scheme with a matrix δ, and its relatives.
import { integrateBatch } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { describe, expect, test } from "vitest";
import { expectWithin } from "../support/checks.ts";
import { fittedSlope } from "../support/slope.ts";
import {
  crossed,
  errorOf,
  expectClose,
  expectStatus,
  IMPLICIT_METHODS,
  LOCALLY_EXACT_METHODS,
  MOTIONS,
  RUNS,
  stateOf,
  succeeded,
} from "./support.ts";

const { cos, sin, exp, sqrt, PI } = Math;
const orderOf = (method) => ({ "locally-exact": 3, "locally-exact-symmetric": 4 })[method] ?? 2;
const takesLeapfrog = ({ hamiltonian, force = "" }) => !hamiltonian && !JSON.stringify(force).includes("v");
const PAIRS = Object.entries(MOTIONS).flatMap(([name, truth]) =>
  [...IMPLICIT_METHODS, ...(takesLeapfrog(truth.job) ? ["leapfrog"] : [])].map((method) => [
    method,
    name,
    truth,
  ]),
);

test.each([...IMPLICIT_METHODS, "leapfrog"])("the order of %s", (method) => {
  const order = orderOf(method);
  const usual = order > 2 ? [0.04, 0.02, 0.01, 0.005, 0.0025, 0.00125] : [0.01, 0.005, 0.0025];
  const slopes = PAIRS.filter(([one]) => one === method).map(([, name, truth]) => {
    // The chain moves slowly.
    const steps = usual.map((dt) => (name === "chain of 32" ? 10 * dt : dt));
    const errors = steps.map((dt) => errorOf(succeeded(integrateBatch({ ...truth.job, method, dt })), truth));
    // Smaller errors are those of rounding.
    const count = errors.filter((error) => error > 1e-13).length;
    const slope = fittedSlope(steps.slice(0, count), errors.slice(0, count));
    expect(slope, name).toBeGreaterThan(order - 0.2);
    return slope;
  });
  // On some systems the leading term of the error nearly cancels, and the next one shows.
  expectWithin(Math.min(...slopes), order, 0.2);
});

test.each(PAIRS.filter(([, name]) => name !== "chain of 32"))(
  "%s agrees with the reference on: %s",
  (method, _, { job }) => {
    const options = { ...job, method, dt: 0.1, t0: 0.3, tEnd: 1.55 };
    const [ours, plain] = [integrateBatch(options), reference(options)].map(succeeded);
    expect(Object.keys(plain)).toEqual(Object.keys(ours));
    expect(errorOf(ours, plain)).toBeLessThan(1e-12);
    for (const name of ["energy", "energyError", "work"])
      expectClose(ours[name] ?? [], plain[name] ?? [], 1e-12);
  },
);

test.each(IMPLICIT_METHODS)("%s follows a tolerance", (method) => {
  for (const name of ["driven double well", "spring pendulum"]) {
    const [loose, tight] = [1e-4, 1e-7].map((tolerance) =>
      errorOf(succeeded(integrateBatch({ ...MOTIONS[name].job, method, tolerance })), MOTIONS[name]),
    );
    expect(tight, name).toBeLessThan(Math.min(1e-4, loose / 100));
  }
});

/** ẍ + cẋ + x = 0 from (1, 0), for c > 2. */
function overdamped(c, t) {
  const fast = -(c + sqrt(c * c - 4)) / 2;
  const slow = 1 / fast;
  return [
    (fast * exp(slow * t) - slow * exp(fast * t)) / (fast - slow),
    (exp(slow * t) - exp(fast * t)) / (fast - slow),
  ];
}

const SPRING = { potential: "x^2/2", x0: 1, p0: 0 };
const LINEAR = [
  [
    "coupled",
    { potential: "(a^2 + b^2)/2 + 1.5*(a - b)^2/2", x0: { a: 2, b: 0 }, p0: 0, dt: 1.4 },
    (t) => [cos(t) + cos(2 * t), cos(t) - cos(2 * t), -sin(t) - 2 * sin(2 * t), -sin(t) + 2 * sin(2 * t)],
  ],
  [
    "damped",
    { potential: "1.0025*x^2/2", force: "-0.1*v", x0: 0, p0: 1, dt: 2.8 },
    (t) => [sin(t), cos(t) - 0.05 * sin(t)].map((value) => value * exp(-0.05 * t)),
  ],
  ["critically damped", { ...SPRING, force: "-2*v", dt: 0.5 }, (t) => [(1 + t) * exp(-t), -t * exp(-t)]],
  ["stiffly damped", { ...SPRING, force: "-200*v", dt: 2 }, (t) => overdamped(200, t)],
  [
    "driven by a ramp",
    { ...SPRING, force: "0.1*t", dt: 2.5 },
    (t) => [cos(t) + 0.1 * (t - sin(t)), -sin(t) + 0.1 * (1 - cos(t))],
  ],
  [
    "in a moving trap",
    { ...SPRING, potential: "(x - 0.1*t)^2/2", dt: -2.5 },
    (t) => [cos(t) + 0.1 * (t - sin(t)), -sin(t) + 0.1 * (1 - cos(t))],
  ],
  [
    "in a magnetic field",
    { force: { x: "2*v_y", y: "-2*v_x" }, x0: { x: 0, y: 0 }, p0: { x: 1, y: 0 }, dt: 1.4 },
    (t) => [sin(2 * t) / 2, (cos(2 * t) - 1) / 2, cos(2 * t), -sin(2 * t)],
  ],
  [
    "in a rotating frame",
    { hamiltonian: "x*p_y - y*p_x", x0: { x: 1, y: 0 }, p0: { x: 0, y: 2 }, dt: 2.5 },
    (t) => [cos(t), sin(t), -2 * sin(t), 2 * cos(t)],
  ],
];

describe.each(RUNS)("%s", (_, run) => {
  test.each(crossed(LOCALLY_EXACT_METHODS, LINEAR))(
    "%s is exact at long steps: %s",
    (method, _, job, exact) => {
      expectClose(stateOf(succeeded(run({ ...job, method, steps: 20 }))), exact(20 * job.dt), 1e-12);
    },
  );

  test.each(crossed(LOCALLY_EXACT_METHODS, [1.001, 1.5, 2, 2.2, 40]))(
    "%s fails at %d times the step of δ's pole, with a step that would do",
    (method, factor) => {
      // The faster mode has ω = 2.
      const [, job, exact] = LINEAR[0];
      const result = run({ ...job, method, dt: (factor * PI) / 2, steps: 3 });
      expectStatus(result, "StepTooLarge");
      expect(stateOf(result.failures)).toEqual([2, 0, 0, 0]);
      const [dt] = result.failures.safeStep;
      expect(dt).toBeGreaterThan(0.1);
      expectClose(stateOf(succeeded(run({ ...job, method, dt, steps: 3 }))), exact(3 * dt), 1e-13);
    },
  );

  test.each(["discrete-gradient", "implicit-midpoint"])(
    "%s has no pole: it turns by 2·atan(ωh/2)",
    (method) => {
      const result = succeeded(
        run({ potential: "(x^2 + y^2)/2", x0: { x: 1, y: 0 }, p0: 0, dt: 5, steps: 7, method }),
      );
      const angle = 14 * Math.atan(2.5);
      expectClose(stateOf(result), [cos(angle), 0, -sin(angle), 0], 1e-12);
    },
  );

  test.each(["locally-exact-symmetric", "discrete-gradient", "implicit-midpoint"])(
    "%s retraces its steps",
    (method) => {
      const job = { ...MOTIONS["double pendulum"].job, x0: { a: 2, b: 1 }, method, dt: 0.1 };
      const { x, p } = succeeded(run({ ...job, tEnd: 3 }));
      expectClose(stateOf(succeeded(run({ ...job, x0: x, p0: p, t0: 3, tEnd: 0 }))), [2, 1, 0, 0], 1e-12);
    },
  );

  test.each(["locally-exact", "discrete-gradient"])(
    "%s moves a coordinate that only a nonlinear term sets in motion",
    (method) => {
      const start = { x0: { x: 0, y: 0 }, p0: { x: 0.5, y: 0 } };
      const job = { ...start, potential: MOTIONS["Henon-Heiles"].job.potential, dt: 0.2, steps: 1, method };
      // At first ÿ = −t²/4.
      expectClose([succeeded(run(job)).p.y[0]], [-(0.2 ** 3) / 12], 2e-5);
    },
  );

  test("the implicit midpoint rule keeps angular momentum", () => {
    const job = {
      potential: "(x^2 + y^2)^2",
      x0: { x: 1, y: 0 },
      p0: { x: 0.2, y: 0.7 },
      dt: 0.1,
      steps: 100,
    };
    const [x, y, px, py] = stateOf(succeeded(run({ ...job, method: "implicit-midpoint" })));
    expectWithin(x * py - y * px, 0.7, 1e-13);
  });

  test.each(IMPLICIT_METHODS)("%s comes to rest at the floor of a well", (method) => {
    const job = { potential: "-x^2/2 + x^4/4", force: "-v", x0: 1.5, p0: 0, dt: 0.05, tEnd: 90, method };
    expectClose(stateOf(succeeded(run(job))), [1, 0], 1e-13);
  });
});
