import fc from "fast-check";
import { integrateBatch, lennardJones, measurePeriod, morse, Status } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { describe, expect, test } from "vitest";
import { distance, expectRelative, expectWithin, SEED } from "../../support/checks.ts";
import { falseFailures } from "../../support/false-failures.ts";
import { CONSERVING, METHODS } from "../../support/systems.ts";

const ABS = { V: Math.abs, dV: Math.sign, d2V: () => 0 };

describe.each([
  ["the kernel", integrateBatch],
  ["the reference", reference],
])("%s", (_, run) => {
  test("minus binds looser than a power, so the double well's floor is at rest", () => {
    expect(
      distance(run({ potential: "-x^2/2 + x^4/4", x0: 1, p0: 0, dt: 0.1, steps: 100 }), { x: 1, p: 0 }),
    ).toBe(0);
  });

  describe.each(CONSERVING)("%s", (method) => {
    test.each(["abs(x)", "sqrt(x^2)", "max(x, -x)", ABS])(
      "keeps energy and time across the kink of %s",
      (potential) => {
        const { x, p } = run({ potential, x0: 1, p0: 0, dt: 0.01, tEnd: 40 * Math.SQRT2, method });
        expectWithin(p[0] ** 2 / 2 + Math.abs(x[0]), 1, 1e-12);
        expect(distance({ x, p }, { x: 1, p: 0 })).toBeLessThan(1e-3);
      },
    );

    test.each([1.5, 2, 2.5])("bounces off a one-sided contact of power %d", (n) => {
      const x0 = Array.from({ length: 41 }, (_, i) => -i / 1000);
      const { p, status } = run({
        potential: `100*max(x, 0)^${n}`,
        x0,
        p0: 1,
        dt: 0.02,
        steps: 100,
        method,
        ...(method.startsWith("mod") && { equilibrium: -1 }),
      });
      // Under a power of 2, V″ is unbounded at the contact, and a step that samples it right there is too large.
      const bounced = p.filter((_, i) => !(n < 2 && status[i] === Status.StepTooLarge));
      expect(bounced.length).toBeGreaterThan(35);
      for (const value of bounced) expectWithin(value, -1, 1e-12);
    });
  });

  test("rests, and rattles, in the bottom of a kink", () => {
    const { x, p, status } = run({ potential: "abs(x)", x0: 0, p0: [0, 0.01], dt: 0.1, steps: 3 });
    expect([...status]).toEqual([Status.Ok, Status.Ok]);
    expect([x[0], p[0]]).toEqual([0, 0]);
    expectWithin(p[1] ** 2 / 2 + Math.abs(x[1]), 5e-5, 1e-18);
  });

  test.each(METHODS)("%s never tunnels through a wall", (method) => {
    const walls = [
      "4*(x^-12 - x^-6)",
      "1/x",
      "1/(x*x)",
      "1/abs(x)",
      "x^-2.3",
      "-log(x^2)",
      "1/sinh(x)^2",
      "1/(x^2 + x^4)",
      "1/(1 - cos(x/9))",
      "1/tan(x/9)^2",
      "1/(abs(x) + x^2)",
      "1/(abs(x) - 0.01)",
      "1/max(x, -x)",
      "1/log(1 + abs(x/9))",
      { V: (x) => x - Math.log(x), dV: (x) => 1 - 1 / x, d2V: (x) => x ** -2 },
      { V: (x) => (x > 0 ? 0 : Number.POSITIVE_INFINITY), dV: () => 0, d2V: () => 0 },
      { V: (x) => x ** -2, dV: (x) => -2 * x ** -3, d2V: (x) => 6 * x ** -4 },
    ];
    const p0 = Array.from({ length: 30 }, (_, i) => -5 * (i + 1));
    for (const potential of walls) {
      const { samples, status, failures } = run({
        potential,
        x0: 3,
        p0,
        dt: 0.1,
        steps: 8,
        saveEvery: 1,
        method,
        equilibrium: 3,
      });
      expect(
        [...samples.x, ...failures.x].filter((x) => x <= 0),
        String(potential),
      ).toEqual([]);
      if (CONSERVING.includes(method)) expect(status).not.toContain(Status.NonFinite);
    }
  });

  test.each(["-1/x", "-1/x^2", "log(x)", "sqrt(x)", "x^0.7", "-1/(x^2 - 2*x/3 + 1/9)"])(
    "falling off %s is a Singularity",
    (potential) => {
      const { status, failures } = run({ potential, x0: 1, p0: -1, dt: 0.01, steps: 500 });
      expect(status[0]).toBe(Status.Singularity);
      expect(failures.x[0]).toBeGreaterThan(0);
    },
  );

  test.each(["exp(-x^2)", "1/cosh(x)^2", "exp(-2*abs(x))"])("a spike, %s, is not leapt", (potential) => {
    const { status, failures } = run({ potential, x0: -25, p0: 1, dt: 10, steps: 5 });
    expect(status[0]).toBe(Status.Singularity);
    expect(failures.x[0]).toBeLessThan(0);
  });

  test("a member fails at a jump in V that dV does not have", () => {
    const cliff = {
      V: (x) => (x > 1 ? 5 : 0) + Math.abs(x - 1) * 1e-3,
      dV: (x) => Math.sign(x - 1) * 1e-3,
      d2V: () => 0,
    };
    const { status, failures } = run({ potential: cliff, x0: 0.05, p0: 1, dt: 0.1, steps: 20 });
    expect(status[0]).toBe(Status.Singularity);
    expectWithin(failures.x[0], 0.95, 1e-3);
  });

  test.each([
    ["log(cosh(x))", 1],
    ["tanh(x)", 0],
    ["-1/cosh(x)^2", 0],
    ["-exp(-x^2)", 0],
    ["-50/(1 + exp((x - 5)/0.5))", 0],
    ["x + 1/exp(x)", 1],
  ])("%s has its plain force far out", (potential, force) => {
    expect(
      distance(run({ potential, x0: 1e4, p0: 1, dt: 0.5, steps: 8 }), {
        x: 1e4 + 4 - 8 * force,
        p: 1 - 4 * force,
      }),
    ).toBeLessThan(1e-11);
  });

  test("a very stiff step is solved, not waved through", () => {
    const stiff = run({
      potential: "cosh(40*x)",
      x0: 1.8,
      p0: 0,
      dt: 0.5,
      steps: 1,
      method: "discrete-gradient",
    });
    expectRelative(stiff.p[0] ** 2 / 2 + Math.cosh(40 * stiff.x[0]), Math.cosh(72), 1e-12);
    expectRelative(
      run({ potential: "abs(x)", x0: 1e-10, p0: 0, mass: 1e-40, dt: 1, steps: 1 }).x[0],
      -1e-10,
      1e-12,
    );
  });

  test("a large constant changes nothing", () => {
    const options = { x0: 1, p0: 0, dt: 0.1, steps: 100 };
    expect(run({ potential: "1e30 - cos(x)", ...options }).x).toEqual(
      run({ potential: "-cos(x)", ...options }).x,
    );
  });

  test("tiny Morse swings keep their digits", () => {
    expectRelative(
      run({ potential: morse({ D: 0.5 }), x0: 1e-14, p0: 0, dt: 0.1, tEnd: 10 }).x[0],
      1e-14 * Math.cos(10),
      1e-12,
    );
  });

  test("argon in SI units moves as in reduced units", () => {
    const [epsilon, sigma, mass] = [1.65e-21, 3.4e-10, 3.3e-26];
    const reduced = run({ potential: lennardJones(), x0: 1.5, p0: 0, dt: 0.01, steps: 300 });
    for (const potential of [
      lennardJones({ epsilon, sigma }),
      `${4 * epsilon * sigma ** 12}/x^12 - ${4 * epsilon * sigma ** 6}/x^6`,
    ]) {
      const si = run({
        potential,
        mass,
        x0: 1.5 * sigma,
        p0: 0,
        dt: 0.01 * sigma * Math.sqrt(mass / epsilon),
        steps: 300,
      });
      expectRelative(si.x[0] / sigma, reduced.x[0], 1e-12);
    }
  });
});

test("the period in abs(x) is 4√2", () => {
  expectRelative(
    measurePeriod({ potential: "abs(x)", x0: 1, p0: 0, dt: 0.001, periods: 10 }).period[0],
    4 * Math.SQRT2,
    1e-6,
  );
});

test("a well far from the origin keeps its digits", () => {
  expectRelative(
    integrateBatch({ potential: "(x - 1e9)^2/2", x0: 1e9, p0: 1e-3, dt: 0.1, steps: 1000 }).p[0],
    1e-3 * Math.cos(100),
    1e-13,
  );
});

test("random formulas agree with the reference and keep energy, or fail for a reason", () => {
  const leaf = fc.constantFrom(["x", "x"], ["x", "x"], ["k", "1.3"], ["0.5", "0.5"], ["2", "2"]);
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      leaf,
      tie("call"),
      tie("binary"),
      tie("binary"),
      tie("power"),
      tie("extremum"),
    ),
    // Each is the text, and the same in JavaScript.
    call: fc
      .tuple(
        fc.constantFrom(..."sin cos tan exp log sqrt sinh cosh tanh atan abs".split(" ")),
        tie("formula"),
      )
      .map(([f, [a, js]]) => [`${f}(${a})`, `Math.${f}(${js})`]),
    binary: fc
      .tuple(tie("formula"), fc.constantFrom("+", "-", "*", "/"), tie("formula"))
      .map(([a, op, b]) => [0, 1].map((k) => `(${a[k]} ${op} ${b[k]})`)),
    power: fc
      .tuple(tie("formula"), fc.constantFrom(2, 3, -1, -2, 1.5, 0.7))
      .map(([a, c]) => [`(${a[0]})^${c}`, `Math.pow(${a[1]}, ${c})`]),
    extremum: fc
      .tuple(fc.constantFrom("min", "max"), tie("formula"), tie("formula"))
      .map(([f, a, b]) => [`${f}(${a[0]}, ${b[0]})`, `Math.${f}(${a[1]}, ${b[1]})`]),
  }));
  const x0 = [0.31, 0.83, 1.72, -0.57];
  let compared = 0;
  const faults = [];
  const property = fc.property(formula, fc.constantFrom(...CONSERVING), ([text, js], method) => {
    const V = new Function("x", `return ${js} + x*x`);
    const options = {
      potential: `${text} + x^2 + 0*k`,
      params: { k: 1.3 },
      x0,
      p0: 0.6,
      dt: 0.02,
      steps: 30,
      method,
      equilibrium: 0.83,
    };
    const [ours, plain, finer] = [
      integrateBatch(options),
      reference(options),
      reference({ ...options, dt: 0.01, steps: 60 }),
    ];
    const startsOutside = (i) => !Number.isFinite(V(x0[i]));
    for (const fault of falseFailures({ kernel: ours, reference: plain }, startsOutside, 1.5 * options.dt))
      faults.push(`${text}, ${method}, by ${fault}`);
    for (const [i, start] of x0.entries()) {
      if (ours.status[i] !== Status.Ok) {
        expect(ours.x[i]).toBeNaN();
        continue;
      }
      // Where JavaScript's own evaluation overflows or is undefined, there is nothing to compare with.
      const scale = 1 + Math.abs(V(start)) + ours.p[i] ** 2;
      if (!(scale < 1e6)) continue;
      expectWithin(ours.p[i] ** 2 / 2 + V(ours.x[i]), 0.18 + V(start), 1e-11 * scale);
      // A step that does not resolve V, as in sin(1/x), has many solutions, and the two may pick different ones.
      // A failure of the reference is among the faults.
      if (!(distance(plain, { x: finer.x[i], p: finer.p[i] }, i) < 0.1)) continue;
      expect(distance(ours, { x: plain.x[i], p: plain.p[i] }, i)).toBeLessThan(1e-10 * scale);
      compared++;
    }
  });
  fc.assert(property, { seed: SEED, numRuns: 400, endOnFailure: true });
  expect(compared).toBeGreaterThan(900);
  // As docs/guarantees.md says, the reference has no impulse for a jump of H at a pole.
  expect(faults).toEqual([
    "tanh((((0.5 * 2) * tan(x)) + (k + (x / 2)))), discrete-gradient, by reference: member 2 is Singularity at t = 0.4800",
    "max(((min(k, 0.5) + (x / 2)) / ((x - 0.5))^3), max((sqrt(0.5))^1.5, sinh(0.5))), locally-exact, by reference: member 0 is Singularity at t = 0.4435",
    "tanh(tan(x)), locally-exact-symmetric, by reference: member 2 is Singularity at t = 0.5000",
  ]);
});
