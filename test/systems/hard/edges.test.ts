// Places where the search itself could go wrong. Right values are closed forms.
import { analyzeOrbits, integrateBatch, OrbitKind, Status } from "lexgrad";
import { expect, test } from "vitest";
import { ended, expectValues, tolerance } from "./support.ts";

const few = { tolerance, maxSteps: 1e5 };

test("a guard that is huge at both ends of a step hides no dip between them", () => {
  const x0 = Array.from({ length: 40 }, (_, i) => -17.5 - 7.3 * i);
  expectValues(
    ended({ potential: "exp(1 - cosh(90*x))", x0, p0: 1, ...few, tEnd: 1000 }).p,
    Array(40).fill(-1),
  );
});

test("rounding error alone switches no branch", () => {
  expectValues(ended({ force: "1 + abs(sin(t)^2 + cos(t)^2 - 1)", x0: 0, p0: 0, ...few, tEnd: 5 }).p, 5);
});

test("a member fails where a switch's argument loses its value", () => {
  const { status, failures } = integrateBatch({
    force: "heaviside(sqrt(1 - t) + 1)",
    x0: 0,
    p0: 0,
    ...few,
    tEnd: 5,
  });
  expect(status[0]).toBe(Status.Singularity);
  expectValues(failures.t, 1);
});

test.each([{ tolerance }, { dt: 0.01 }])("a pole that min cuts off is passed, with %o", (steps) => {
  expectValues(ended({ potential: "min(0.5, 1/x^2)", x0: -1, p0: 1, ...steps, tEnd: 2.4 }).x, 1.4);
});

test("a turn of asin that no pattern shows is passed", () => {
  const job = { force: "asin(A*sin(t))", params: { A: 1 }, x0: 0, p0: 0, ...few, tEnd: 3 * Math.PI };
  expectValues(ended(job).p, Math.PI ** 2 / 4);
});

test("a tank drains, and stays empty", () => {
  expectValues(ended({ rates: "-sqrt(max(x, 0))", x0: 1, ...few, tEnd: 3 }).x, 0);
});

test("a member that a cone's tip holds fails soon, and does not crawl", () => {
  const job = { potential: "hypot(x, y) + 0.5*x", x0: { x: 0, y: 0 }, p0: 0, tolerance, tEnd: 3 };
  const { status, stepCounts } = integrateBatch({ ...job, maxSteps: 1e6 });
  expect(status[0]).toBe(Status.Chattering);
  expect(stepCounts[0]).toBeLessThan(1e5);
});

const CIRCLE = { potential: "-1/hypot(x, y)", x0: { x: 1, y: 0 }, v0: { x: 0, y: 1 }, ...few, tEnd: 3 };

test.each(["hypot(x - cos(t), y - sin(t)) - 1e-9", "sign(x^2 + y^2 - 1)", "1/(x^2 + y^2 - 1)"])(
  "the search ends for %s, whose terms cancel all along the orbit",
  (when) => {
    const { x, crossings } = ended({ ...CIRCLE, tolerance: 1e-13, crossing: { when } });
    expectValues(x.x, Math.cos(3));
    expect(crossings.t).toHaveLength(0);
  },
);

test("the search ends among zeros without end, and finds those around them", () => {
  const { x, crossings } = ended({ ...CIRCLE, crossing: { when: "sin(1/x)" } });
  expectValues(x.x, Math.cos(3));
  expectValues([crossings.t[0], crossings.t.at(-1)], [Math.acos(1 / Math.PI), Math.acos(-1 / Math.PI)]);
});

test("a slack tether that is written as a force has no pole", () => {
  const pull = (along) => `-max(0, hypot(x, y) - 1)*${along}/hypot(x, y)`;
  const job = { force: { x: pull("x"), y: `${pull("y")} - 1` }, x0: { x: 0, y: 0 }, v0: 0, tEnd: 1 };
  for (const steps of [few, { dt: 0.1 }]) expectValues(ended({ ...job, ...steps }).x.y, -0.5);
});

test("a coordinate that a fixed step does not resolve leaves a decoupled one exact", () => {
  const job = {
    potential: "0.01*tanh(500*x) + y^2/2",
    x0: { x: -1, y: 1 },
    v0: { x: 1, y: 0 },
    dt: 0.013,
    tEnd: 2,
  };
  expectValues(ended(job).x.y, Math.cos(2));
});

test.each([
  [{ potential: "acos(cos(x))^2/2", x0: 0, v0: 1, tEnd: 10 }, Math.sin(10)],
  [{ potential: "exp(-exp(-x))", x0: -800, v0: 1, tEnd: 10 }, -790],
  [{ potential: "exp(-exp(-x))", x0: -800, v0: 1, tEnd: 10, method: "locally-exact-8" }, -790],
  [{ potential: "tanh(exp(x))", x0: 700, v0: 20, tEnd: 1 }, 720],
])("a fixed step in one coordinate passes the break of %o", (job, x) => {
  expectValues(ended({ ...job, dt: 0.01 }).x, x);
});

test.each(["exp(-1/x^2)", "x^2*log(x^2)"])(
  "analyzeOrbits takes the pole in %s for no escape",
  (potential) => {
    const { status, kind } = analyzeOrbits({ potential, x0: 1.5, p0: 0 });
    expect(status[0]).toBeGreaterThan(Status.Stopped);
    expect(kind[0]).toBe(OrbitKind.Undetermined);
  },
);

test("a steep guard's zero is placed, though a chord puts it at once beside an end", () => {
  const tEnd = Array.from({ length: 30 }, (_, i) => 5 + 0.37 * i);
  const pulse = { force: "exp(1 - cosh((t - 3)/0.02))", x0: 0, p0: 0, tolerance };
  // 0.02·2e·K₀(1), by mpmath.
  for (const end of tEnd) expectValues(ended({ ...pulse, tEnd: end }).p, 0.04 * Math.E * 0.42102443824070834);
});

test.each(["locally-exact", "discrete-gradient"])(
  "%s leaves a cone's tip from rest, with unlike masses",
  (method) => {
    const job = {
      potential: "hypot(x, y) + 1.2*x - 0.9*y",
      x0: { x: 0, y: 0 },
      v0: 0,
      mass: { x: 0.6, y: 1.3 },
      method,
    };
    const { energyError, x } = ended({ ...job, dt: 0.01, tEnd: 1 });
    expectValues(energyError, 0);
    // The path is straight, along d ∝ M⁻¹(F − d/|d|). That fixed point is by SciPy's fsolve.
    expectValues([x.x, x.y], [-0.275295254949, 0.156278315918], 1e-4);
  },
);

test.each(["locally-exact", "discrete-gradient", "implicit-midpoint"])(
  "%s leaves a cone's tip when a pull sets in, within a later step",
  (method) => {
    const pulls = [1.05, 1.2, 1.5, 2];
    const job = {
      potential: "hypot(x, y)",
      force: { x: "0.8*F*heaviside(t - 0.255)", y: "0.6*F*heaviside(t - 0.255)" },
      x0: { x: 0, y: 0 },
      v0: 0,
      mass: { x: 0.6, y: 1.3 },
      method,
      dt: 0.01,
      tEnd: 1.255,
    };
    const { x } = ended({ ...job, params: { F: pulls } });
    // The acceleration is constant: M·a = F − a/|a|, so aᵢ = Fᵢ/(mᵢ + 1/|a|).
    const exact = pulls.map((F) => {
      let a = [1, 1];
      for (let n = 0; n < 2000; n++)
        a = [(0.8 * F) / (0.6 + 1 / Math.hypot(...a)), (0.6 * F) / (1.3 + 1 / Math.hypot(...a))];
      return a.map((part) => part / 2);
    });
    for (const [i, F] of pulls.entries()) {
      expectValues([x.x[i], x.y[i]], exact[i], 1e-10);
      const alone = ended({ ...job, params: { F } }).x;
      expect([alone.x[0], alone.y[0]]).toEqual([x.x[i], x.y[i]]);
    }
  },
);

test("a member moves along a turned axis, where the radius is rounding error, in a few steps", () => {
  const potential = "(0.6*x + 0.8*y)^2/2 + hypot(0.8*x - 0.6*y, z)^3";
  const { x } = ended({
    potential,
    x0: { x: 0.78, y: 1.04, z: 0 },
    v0: 0,
    tolerance,
    maxSteps: 500,
    tEnd: 10,
  });
  expectValues([x.x, x.y], [0.78 * Math.cos(10), 1.04 * Math.cos(10)]);
});
