// First-order variables, alone and beside a mechanical system. Long numbers come from mpmath's odefun, at 25 digits.
import {
  analyzeOrbits,
  createEnsemble,
  describeFailure,
  integrate,
  integrateBatch,
  measurePeriod,
  restoreEnsemble,
  Status,
  trajectory,
} from "lexgrad";
import { integrateParallel } from "lexgrad/parallel";
import { describe, expect, test } from "vitest";
import { runSlice } from "../../src/parallel/slice.ts";
import { expectSameBits } from "../support/remote-jobs.ts";
import { fittedSlope } from "../support/slope.ts";
import { PENDULUM_FUNCTIONS } from "../support/systems.ts";
import {
  crossed,
  evenly,
  expectClose,
  expectStatus,
  GRADIENT_METHODS,
  IMPLICIT_METHODS,
  LOCALLY_EXACT_METHODS,
  largestGap,
  RUNS,
  stateOf,
  succeeded,
} from "./support.ts";

const { cos, sin, exp, log, PI } = Math;
const METHODS = ["series", ...IMPLICIT_METHODS];

const DECAY = { rates: "-x", x0: 1 };
const LORENZ = {
  rates: { x: "10*(y - x)", y: "x*(28 - z) - y", z: "x*y - 8/3*z" },
  x0: { x: 1, y: 1, z: 1 },
};
const ROTATION = { rates: { a: "-b", b: "a" }, x0: { a: 1, b: 0 } };
const INNER_STATE = {
  potential: "x^2/2",
  force: { x: "-z" },
  rates: { z: "v_x - z" },
  x0: { x: 1, z: 0 },
  v0: 0,
};
const PREY = { rates: { a: "a*(1 - b)", b: "b*(a - 1) + 0.3*sin(t)" }, x0: { a: 2, b: 0.5 }, tEnd: 2 };
const PREY_AT_END = [0.4869861406821388, 2.313318552755569];

describe.each(RUNS)("in %s", (_, run) => {
  const endOf = (options) => stateOf(succeeded(run(options)));

  test("Lorenz", () => {
    const end = endOf({ ...LORENZ, tolerance: 1e-12, tEnd: 5 });
    expectClose(end, [-6.51211369942, -6.97404278842, 23.9241295721], 1e-9);
  });

  test.each(LOCALLY_EXACT_METHODS)("%s is exact at a long step on linear systems", (method) => {
    const long = { method, dt: 1, tEnd: 10 };
    expectClose(
      endOf({ ...INNER_STATE, ...long }),
      [0.0768797802763, 0.0453671643035, -0.0235676025919],
      1e-11,
    );
    expectClose(endOf({ ...ROTATION, ...long }), [cos(10), sin(10)], 1e-13);
    expectClose(endOf({ rates: "2 - x/2", x0: 1, ...long }), [4 - 3 * exp(-5)], 1e-13);
  });

  describe.each(METHODS)("%s", (method) => {
    const stepping = { method, dt: 0.01, tEnd: 2 };
    const bound = method === "series" ? 1e-12 : 1e-4;

    test.each([
      ["logistic growth", { rates: "x*(1 - x)", x0: 0.1 }, [1 / (1 + 9 * exp(-2))]],
      ["a drive", { rates: { x: "cos(t) - x" }, x0: 0.5 }, [(cos(2) + sin(2)) / 2]],
      ["a backward run", { rates: "-x^2", x0: 1, t0: 2.5 }, [2], 3],
      [
        "the velocity, momentum and mass in rates",
        { force: "2", rates: { a: "v", b: "p_x*x", c: "m" }, x0: { a: 0, x: 0, b: 0, c: 0 }, v0: 0, mass: 4 },
        [1, 1, 2, 8, 4],
      ],
      ["a switch in time", { rates: "heaviside(t - 1.003) - x", x0: 0 }, [1 - exp(-0.997)]],
      ["a switch in the state", { rates: "min(x, 2)", x0: 1 }, [2 + 2 * (2 - log(2))]],
      ["sticking", { rates: "-sign(x)", x0: 1.003 }, [0], 0],
      ["sticking until t = 1.5, then slipping", { rates: "t - 1.5*sign(x)", x0: 0.5 }, [0.125]],
    ])("follows %s", (_, system, expected, slack = 1) => {
      expectClose(endOf({ ...system, ...stepping }), expected, slack * bound + 1e-15);
    });

    test("a pendulum written as rates moves as the pendulum does", () => {
      const end = endOf({ rates: { x: "v", v: "-sin(x)" }, x0: { x: 2, v: 0 }, ...stepping, tEnd: 3 });
      expectClose(end, [-1.350844806338015, -1.1263473250370934], bound);
    });

    test("what H gains through a first-order variable is work", () => {
      const system = { potential: "(1 + z^2)*x^2/2", rates: { z: "x - z" }, x0: { x: 1, z: 0.5 }, p0: 0 };
      const result = succeeded(run({ ...system, ...stepping, tEnd: 3 }));
      expectClose(stateOf(result), [-1.13464887899401, -0.6531586190478357, 0.2804451378124274], bound);
      expectClose(
        [result.energy[0], result.work[0], result.energyError[0]],
        [0.625, 0.3326576024749601, 0],
        bound,
      );
    });
  });

  test.each([
    ["discrete-gradient", 2],
    ["implicit-midpoint", 2],
    ["locally-exact-midpoint", 2],
    ["locally-exact", 3],
    ["locally-exact-symmetric", 4],
  ])("%s is of order %i", (method, order) => {
    const steps = [0.05, 0.025, 0.0125];
    const errors = steps.map((dt) => largestGap(endOf({ ...PREY, method, dt }), PREY_AT_END));
    expectClose([fittedSlope(steps, errors)], [order], 0.1);
  });

  test.each(GRADIENT_METHODS)("%s keeps an energy that reads no first-order variable", (method) => {
    const system = { potential: "-cos(x)", rates: { z: "sin(t)*v^2 - z^3" }, x0: { x: 2, z: 1 }, p0: 0 };
    const result = succeeded(run({ ...system, method, dt: 0.2, steps: 200 }));
    const [x, , p] = stateOf(result);
    expectClose([(p * p) / 2 - cos(x) + cos(2), result.energyError[0]], [0, 0], 1e-13);
    expect(result).not.toHaveProperty("work");
  });

  test("x has every name, in the order of x0, and p only those with a momentum", () => {
    const job = { dt: 0.5, steps: 2, saveEvery: 1 };
    const mixed = succeeded(run({ ...INNER_STATE, x0: { z: 0, x: 1 }, ...job }));
    for (const { x, p } of [mixed, mixed.samples, mixed.failures, trajectory(mixed, 0)])
      expect([Object.keys(x), Object.keys(p)]).toEqual([["z", "x"], ["x"]]);
    const alone = succeeded(run({ ...DECAY, x0: [1, 2], p0: 0, ...job }));
    expect(Object.keys(alone).sort()).toEqual(["failures", "p", "samples", "status", "t", "x"]);
    expect([alone.p, trajectory(alone, 1).p]).toEqual([{}, {}]);
    expectClose(trajectory(alone, 1).x, [2, 2 * exp(-0.5), 2 * exp(-1)], 1e-14);
  });

  test.each([{ tolerance: 1e-10 }, { dt: 0.01 }])("bad members fail alone, with %o", (stepping) => {
    // x = 1/(1/x0 − t) is infinite at t = 1/x0.
    const { status, x, failures } = run({
      rates: "x^2",
      x0: [0.25, 1, Number.NaN, -1],
      ...stepping,
      tEnd: 2,
    });
    expect([status[0], status[2], status[3]]).toEqual([Status.Ok, Status.NonFinite, Status.Ok]);
    expect([...failures.index, x[1], x[2]]).toEqual([1, 2, Number.NaN, Number.NaN]);
    expectClose(failures.t, [1, 0], 0.03);
    expectClose([x[0], x[3]], [0.5, -1 / 3], 1e-6);
  });
});

test.each(METHODS)("%s follows a tolerance, and estimates its error", (method) => {
  const result = succeeded(integrateBatch({ ...PREY, method, tolerance: 1e-6, estimateError: true }));
  const error = largestGap(stateOf(result), PREY_AT_END);
  expect(error).toBeLessThan(1e-5);
  expectClose([result.error[0] / error], [1], 0.5);
});

describe.each([{ tolerance: 1e-12 }, { dt: 0.1 }])("with %o", (stepping) => {
  test("crossings of a formula, forward and backward", () => {
    for (const way of [1, -1]) {
      const job = { ...ROTATION, ...stepping, tEnd: 5 * way, crossing: { when: "a" } };
      const { t, x, p } = succeeded(integrateBatch(job)).crossings;
      expectClose([...t, ...x.b], [(way * PI) / 2, (3 * way * PI) / 2, way, -way], 1e-10);
      expect(p).toEqual({});
    }
  });

  test("a level stops a lone variable", () => {
    const job = { ...DECAY, ...stepping, tEnd: 5, crossing: { x: 0.5, stop: true } };
    expectStatus(integrateBatch(job), "Stopped");
    const { t, x } = integrate(job);
    expectClose([t.at(-1), x.at(-1)], [log(2), 0.5], 1e-12);
  });

  test("integrate gives each variable its own list", () => {
    const system = { potential: "x^2/2", rates: { z: "x" }, x0: { z: 3, x: 1 }, p0: 0 };
    const { t, x, p } = integrate({ ...system, ...stepping, tEnd: 2 });
    expect(t.length).toBeGreaterThan(20);
    expectClose(
      [...x.z, ...x.x, ...p.x],
      [...t.map((s) => 3 + sin(s)), ...t.map(cos), ...t.map((s) => -sin(s))],
      1e-11,
    );
  });
});

test.each([
  [{ rates: "x^2", x0: [Number.NaN], dt: 0.1 }, /\(x = NaN\): .* Check x0 and the parameters/],
  [{ rates: "-1/x", x0: 1, tolerance: 1e-9 }, /Singularity at t = 0\.[45].* a pole of a rate/],
  [
    { rates: { a: "-100*b", b: "100*a" }, x0: ROTATION.x0, dt: 0.1 },
    /\(a = 1, b = 0\): .* dt = 0\.0\d+ would do/,
  ],
  [
    { ...INNER_STATE, x0: { z: [Number.NaN], x: 1 }, dt: 0.1 },
    /\(z = NaN, x = 1, p_x = 0\): .* x0, p0, mass/,
  ],
])("describeFailure names only what the call has: %j", (job, text) => {
  expect(describeFailure(integrateBatch({ ...job, tEnd: 1 }), 0)).toMatch(text);
});

/** Each has one list, `a`, that tells the members apart. */
const SYSTEMS = {
  "a lone variable that sticks": (a) => ({ rates: "sin(t) - a*sign(x)", params: { a }, x0: 1 }),
  Lorenz: (a) => ({ ...LORENZ, x0: { x: a, y: 1, z: 1 } }),
  "an inner state": (a) => ({ ...INNER_STATE, potential: "x^4/4 + z^2*x^2", x0: { z: a, x: 1 }, mass: 2 }),
};
const VALUES = evenly(71, 0.05, 1).with(20, Number.NaN);

describe.each(crossed(Object.keys(SYSTEMS), [{ tolerance: 1e-9 }, { dt: 0.02 }]))(
  "same bits: %s, %o",
  (name, stepping) => {
    const systemOf = (values) => ({ ...SYSTEMS[name](values), ...stepping });
    const jobOf = (values) => ({
      ...systemOf(values),
      tEnd: 4,
      saveAt: [0.77],
      crossing: { when: "sin(2*t)" },
    });
    const membersOf = (result) =>
      Array.from(result.status, (status, i) => [status, stateOf(result, i), result.work?.[i]]);

    test("whatever the batch, the workers and the pauses", async () => {
      const whole = integrateBatch(jobOf(VALUES));
      expectStatus(whole, ...VALUES.map((value) => (Number.isNaN(value) ? "NonFinite" : "Ok")));
      expect(membersOf(integrateBatch(jobOf(VALUES.slice(7, 30).reverse())))).toEqual(
        membersOf(whole).slice(7, 30).reverse(),
      );
      let outcome = {};
      while (!outcome.result)
        outcome = structuredClone(runSlice({ options: jobOf(VALUES), run: outcome.run, budgetMs: 0 }));
      expectSameBits(outcome.result, whole);
      if (stepping.tolerance)
        expectSameBits(await integrateParallel({ ...jobOf(VALUES), workers: 2 }), whole);
    });

    test("through snapshots", () => {
      const job = { dt: 0.02, ...systemOf(VALUES.slice(18, 23)) };
      const straight = createEnsemble(job);
      straight.advance(200);
      let paused = createEnsemble(job);
      for (const steps of [0, 1, 62, 137]) {
        paused.advance(steps);
        paused = restoreEnsemble(paused.snapshot());
      }
      expectStatus(straight, "Ok", "Ok", "NonFinite", "Ok", "Ok");
      expect(membersOf(paused)).toEqual(membersOf(straight));
      expect("energy" in paused).toBe("potential" in job);
      if (!job.tolerance)
        expect(membersOf(straight)).toEqual(membersOf(integrateBatch({ ...job, steps: 200 })));
    });
  },
);

const NO_MOMENTUM = (option, name) =>
  `${option} cannot apply to "${name}", which has a rate and so no momentum`;

test.each([
  [{ ...DECAY, rates: 3 }, /^rates must be an object of formulas by name, such as { x: "-x" }; got 3/],
  [{ ...INNER_STATE, rates: "-z" }, /^rates must be an object of formulas by name/],
  [{ ...DECAY, rates: { y: "1" } }, /name of x0 in rates "y"/],
  [{ ...DECAY, rates: { x: 1 } }, /^rates\.x must be a formula; got 1/],
  [{ ...DECAY, rates: { x: "x +" } }, /^rates\.x, at character 4/],
  [{ ...DECAY, rates: "k*x" }, /the parameter "k" has no value in params/],
  [{ ...DECAY, rates: "-v" }, /"x" has a rate, and so no velocity or momentum/],
  [{ ...INNER_STATE, force: "-v_z" }, /"z" has a rate, and so no velocity or momentum/],
  [{ ...DECAY, params: { k: 1 } }, /params has "k", which the formula does not use/],
  [{ ...DECAY, params: { x: 1 } }, /params has "x", which is a coordinate/],
  [{ rates: { t: "1" }, x0: { t: 0 } }, /"t", which a formula reads as something else/],
  [{ ...ROTATION, rates: { a: "b" } }, /"b" has no rate, and so needs p0 or v0; got neither/],
  [{ ...DECAY, p0: 1 }, NO_MOMENTUM("p0", "x")],
  [
    { hamiltonian: "p^2/8", rates: { z: "m" }, x0: { x: 0, z: 0 }, p0: 2, dt: 1, steps: 1 },
    /the mass, which a hamiltonian has none of/,
  ],
  [{ ...DECAY, mass: 0 }, NO_MOMENTUM("mass", "x")],
  [{ ...DECAY, force: "1" }, NO_MOMENTUM("force", "x")],
  [{ ...INNER_STATE, v0: { x: 0, z: 0 } }, NO_MOMENTUM("v0", "z")],
  [{ ...INNER_STATE, mass: { x: 1, z: 1 } }, NO_MOMENTUM("mass", "z")],
  [{ ...INNER_STATE, force: { z: "1" } }, NO_MOMENTUM("force", "z")],
  [{ ...DECAY, potential: "x^2" }, /^potential needs a coordinate, but every name of x0 has a rate/],
  [{ ...DECAY, hamiltonian: "x^2" }, /^hamiltonian needs a coordinate/],
  [{ ...INNER_STATE, potential: PENDULUM_FUNCTIONS }, /a formula or a built-in with rates/],
  [{ ...DECAY, crossing: { p: 0 } }, /^crossing\.p needs a momentum/],
  [{ ...DECAY, skipPeriods: true }, /^skipPeriods needs .*; got rates/],
  ...[
    "leapfrog",
    "explicit-predictor",
    "modified-discrete-gradient",
    "locally-exact-6",
    "locally-exact-8",
  ].map((method) => [{ ...DECAY, method }, `method "${method}" cannot take rates. Use "locally-exact"`]),
])("refuses %j", (options, message) => {
  expect(() => integrateBatch({ ...options, dt: 0.1, steps: 1 })).toThrow(message);
});

test("the analyses refuse rates", () => {
  expect(() => analyzeOrbits(DECAY)).toThrow(/^analyzeOrbits needs .*; got rates/);
  expect(() => measurePeriod({ ...DECAY, dt: 0.1 })).toThrow(/^measurePeriod needs .*; got rates/);
});
