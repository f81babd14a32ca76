// Right values are closed forms, or from SciPy's DOP853 on the equations with a mass matrix.
import { createEnsemble, describeFailure, integrate, integrateBatch, Status, trajectory } from "lexgrad";
import { describe, expect, test } from "vitest";
import { ended, expectValues } from "../systems/hard/support.ts";
import { expectStatus, GRADIENT_METHODS, IMPLICIT_METHODS, RUNS, succeeded } from "../systems/support.ts";
import { DOUBLE_PENDULUM, pendulumOf, tolerance } from "./support.ts";

const { cos, sin, cosh, sinh, sqrt } = Math;
const AT_3 = [-0.64722153453, -13.906423724, -5.16869542416, 7.7820831909];

describe.each(RUNS)("%s", (_, run) => {
  const solved = (job) => succeeded(run({ tolerance, ...job }));

  test("a double pendulum", () => {
    const { x, v } = solved({ ...DOUBLE_PENDULUM, tEnd: 3 });
    expectValues([x.a, x.b, v.a, v.b], AT_3);
  });

  test("three links", () => {
    const { x, v } = solved({ ...pendulumOf(3), tEnd: 4 });
    expectValues([x.a1, x.a3, v.a3], [-0.4258485841233618, -0.7664845624215778, -0.17393286990630932], 1e-10);
  });

  test("a vector potential", () => {
    const { x, p, v } = solved({
      lagrangian: "(v_x^2 + v_y^2)/2 + x*v_y - y*v_x",
      x0: { x: 0, y: 0 },
      v0: { x: 1, y: 0 },
      tEnd: 7,
    });
    expectValues([x.x, x.y, v.x, p.x], [sin(14) / 2, (cos(14) - 1) / 2, cos(14), (cos(14) + 1) / 2], 1e-10);
  });

  test("a mass that grows with t, and the energy that this takes", () => {
    const { x, v, work, energyError } = solved({ lagrangian: "exp(t)*v^2/2", x0: 0, v0: 2, tEnd: 1 });
    expectValues([x, v, work, energyError], [2 - 2 / Math.E, 2 / Math.E, 2 / Math.E - 2, 0], 1e-11);
  });

  test("force is the generalised force", () => {
    const job = {
      lagrangian: "v_a^2 + v_a*v_b + v_b^2/2",
      force: { a: "1" },
      x0: { a: 0, b: 0 },
      v0: 0,
      tEnd: 2,
    };
    const { x, work } = solved(job);
    expectValues([x.a, x.b, work], [2, -2, 2], 1e-12);
  });

  test("a mass matrix with nothing on its diagonal, or a negative entry there", () => {
    const { x } = solved({
      lagrangian: "v_a*v_b + a*b - v_c^2/2 + c^2/2",
      x0: { a: 1, b: 0, c: 1 },
      v0: { a: 0, b: 1, c: 0 },
      tEnd: 2,
    });
    expectValues([x.a, x.b, x.c], [cosh(2), sinh(2), cos(2)], 1e-10);
  });

  test("beside a first-order variable, which it reads", () => {
    const { x, v } = solved({
      lagrangian: "z*v_x^2/2",
      rates: { z: "1" },
      x0: { x: 0, z: 1 },
      v0: 1,
      tEnd: 3,
    });
    expectValues([x.x, v.x], [Math.log(4), 1 / 4], 1e-11);
  });

  test("v0 with a hamiltonian", () => {
    expectValues(solved({ hamiltonian: "p^2/(2*(1 + x^2)) + x^2", x0: 1, v0: 1, tEnd: 1 }).energy, 2, 1e-15);
    const job = {
      hamiltonian: "((p_x + y)^2 + (p_y - x)^2)/2",
      x0: { x: 2, y: 3 },
      v0: { x: 1, y: 0 },
      tEnd: 0,
    };
    expectValues(Object.values(solved(job).p), [-2, 2], 0);
  });

  test.each([
    ["a coordinate with no velocity", "v_a^2/2 - b^2"],
    ["a rank of 1", "(v_a + v_b)^2/2 - a^2"],
    ["the same, to rounding error", "(0.1*v_a + 0.3*v_b)^2/2 - a^2"],
    ["the same, and turning", "(cos(a)*v_a + sin(a)*v_b)^2/2 - a^2"],
    ["a mass of 0 at the start", "v_a^2/2 + (a - 1)^2*v_b^2"],
  ])("a singular mass matrix fails the member: %s", (_, lagrangian) => {
    for (const more of [
      { v0: 1, tolerance },
      { p0: 1, dt: 0.01 },
    ]) {
      const result = run({ lagrangian, x0: { a: 1, b: 0 }, tEnd: 1, ...more });
      expectStatus(result, "NonFinite");
      expect(describeFailure(result, 0)).toMatch(/mass matrix/);
    }
  });
});

test("eight links", () => {
  const { x, v } = ended({ ...pendulumOf(8), tolerance, tEnd: 4 });
  expectValues([x.a1, x.a8, v.a8], [0.04841150761518276, -0.19924247340079884, -0.7109421663458284], 1e-9);
});

test.each(IMPLICIT_METHODS)("%s takes a lagrangian", (method) => {
  const { x, energyError } = ended({ ...DOUBLE_PENDULUM, method, dt: 1e-4, tEnd: 3 });
  expectValues([x.a, x.b], AT_3.slice(0, 2), 2e-3);
  if (GRADIENT_METHODS.includes(method)) expectValues(energyError, 0, 1e-12);
});

test("its energy at a fixed step", () => {
  expectValues(ended({ ...DOUBLE_PENDULUM, dt: 0.002, tEnd: 3 }).energyError, 0, 1e-12);
});

test("a member that reaches a singular mass matrix fails, and no other", () => {
  const job = { lagrangian: "(1 - x)*v^2/2", x0: 0, v0: [1, -1], tolerance, tEnd: 2 };
  expectStatus(integrateBatch(job), "Singularity", "Ok");
});

test("with constant masses, a jump of V is a wall", () => {
  const { x, v } = ended({ lagrangian: "v^2 - 3*heaviside(x)", x0: -2, v0: 2, tolerance, tEnd: 4 });
  expectValues([x, v], [3, 1], 1e-12);
});

test("every state has v beside p", () => {
  const job = { lagrangian: "M*(v^2 - x^2)/2", params: { M: [2, 3] }, x0: 0, v0: 1, tolerance, tEnd: 3 };
  const result = ended({ ...job, saveAt: [1, 2], crossing: { x: 0.5 } });
  expectValues(result.samples.v, [cos(1), cos(1), cos(2), cos(2)], 1e-11);
  expectValues(
    result.crossings.v,
    [1, -1, 1, -1].map((side) => side * sqrt(0.75)),
    1e-11,
  );
  expectValues(trajectory(result, 1).v, [cos(1), cos(2)], 1e-11);

  const lone = integrate({ ...job, params: { M: 2 }, crossing: { x: 0.5, stop: true } });
  expectValues(lone.v, lone.t.map(cos), 1e-11);
  expectValues(lone.t.at(-1), Math.PI / 6, 1e-11);

  const ensemble = createEnsemble({ ...job, tEnd: undefined, dt: 0.5 });
  ensemble.advance(3);
  expectValues(succeeded(ensemble).v, [cos(1.5), cos(1.5)], 1e-11);

  const { failures, status } = integrateBatch({ ...job, maxSteps: 1 });
  expect([...status]).toEqual([Status.StepLimit, Status.StepLimit]);
  expectValues(failures.v, failures.t.map(cos), 1e-11);
});

test.each([
  [{ lagrangian: "-sqrt(1 - v^2)" }, /degree 2 in the velocities.*hamiltonian/],
  [{ lagrangian: "v^2*v" }, /degree 2/],
  [{ lagrangian: "v*abs(v)" }, /degree 2/],
  [{ lagrangian: "p^2" }, /"p" is the momentum/],
  [{ lagrangian: "m*v^2" }, /the mass, which a lagrangian has none of/],
  [{ lagrangian: "v^2", mass: 2 }, /whole of L; got mass too/],
  [{ lagrangian: "v^2", potential: "x" }, /got potential too/],
  [{ lagrangian: "v^2", method: "leapfrog" }, /cannot take a lagrangian/],
  [{ lagrangian: "(2 + x^2)*v^2 - sign(x)" }, /lagrangian may jump only in t/],
  [{ hamiltonian: "sqrt(1 + p^2)" }, /quadratic in the momenta. Give p0/],
])("refuses %j", (job, message) => {
  expect(() => integrateBatch({ x0: 0, v0: 0.5, dt: 0.1, steps: 1, ...job })).toThrow(message);
});
