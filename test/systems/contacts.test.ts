// Points with no series: the first touch of a curved contact, and a force that sets in as a power.
import { integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { crossed, evenly, expectClose, IMPLICIT_METHODS, stateOf, succeeded } from "./support.ts";

/** ∫ ds/√(1 − sᶜ) from 0 to 1, which is B(1/c, 1/2)/c. */
const DEPTH_INTEGRALS = { 1.1: 1.9285641936259228, 1.5: 1.7247397061531933, 2.5: 1.4716375921623523 };

describe.each([1.1, 1.5, 2.5])("a round wall whose energy is the depth to the power %d", (c) => {
  const potential = `20*max(sqrt(x^2 + y^2) - 1, 0)^${c}`;
  const hamiltonian = `(p_x^2 + p_y^2)/2 + ${potential}`;
  // Each angle rounds the landing in another way. At speed 1, the contact lasts twice the depth times the integral.
  const angles = evenly(12, 0, 1.5);
  const at = (r) => ({ x: angles.map((a) => r * Math.cos(a)), y: angles.map((a) => r * Math.sin(a)) });
  const contact = 2 * (1 / 40) ** (1 / c) * DEPTH_INTEGRALS[c];

  function expectBounce(job, tolerance) {
    const { x, p } = succeeded(integrateBatch({ ...job, x0: at(0.5), p0: at(1), tEnd: 1 + contact }));
    expectClose([...x.x, ...x.y], [...at(0.5).x, ...at(0.5).y], tolerance);
    expectClose([...p.x, ...p.y], [...at(-1).x, ...at(-1).y], tolerance);
  }

  test.each(["series", ...IMPLICIT_METHODS])("throws a member back, by %s with a tolerance", (method) => {
    expectBounce({ potential, method, tolerance: 1e-7 }, 1e-4);
    expectBounce({ hamiltonian, method, tolerance: 1e-7 }, 1e-4);
  });

  test.each(IMPLICIT_METHODS)("throws a member back, by %s with a fixed step", (method) => {
    expectBounce({ potential, method, dt: 0.002 }, 2e-3);
    expectBounce({ hamiltonian, method, dt: 0.002 }, 2e-3);
  });
});

test.each(crossed([[0.5], [1.5], [4.5]], [1e-4, 1e-8, 1e-13]))(
  "a force that sets in as t^%d is followed to the tolerance %d",
  (c, tolerance) => {
    const result = succeeded(
      integrateBatch({ force: `max(t - 1, 0)^${c} - 1`, x0: 0, p0: 2, tEnd: 2, tolerance }),
    );
    expectClose(stateOf(result), [2 + 1 / ((c + 1) * (c + 2)), 1 / (c + 1)], tolerance);
  },
);

test("a member that starts at rest on a contact, and leaves it, feels none of it", () => {
  const job = { potential: "x^2/2 + 20*max(x^2 - 0.25, 0)^1.5", force: "-0.3*max(x^2 - 0.25, 0)^0.5*v" };
  const result = succeeded(integrateBatch({ ...job, x0: 0.5, p0: 0, tEnd: 2, tolerance: 1e-8 }));
  expectClose(stateOf(result), [0.5 * Math.cos(2), -0.5 * Math.sin(2)], 1e-8);
});

test.each([{ potential: "" }, { hamiltonian: "(p_a^2 + p_b^2)/2 + " }])(
  "a ball at rest is pushed from the very start, with %o",
  (system) => {
    const [[key, kinetic]] = Object.entries(system);
    const job = { [key]: `${kinetic}10*max(1 + a - b, 0)^1.5`, force: { a: "1", b: "1" } };
    // In the frame that falls with them, equal balls swap their speeds.
    const contact = 2 * (1 / 40) ** (1 / 1.5) * DEPTH_INTEGRALS[1.5];
    for (const method of ["series", "locally-exact-symmetric"]) {
      const start = { x0: { a: -1, b: 0 }, p0: { a: 1, b: 0 } };
      const result = succeeded(integrateBatch({ ...job, ...start, tEnd: 1, tolerance: 1e-9, method }));
      expectClose(stateOf(result), [contact / 2 - 0.5, 1.5 - contact / 2, 1, 2], 1e-6);
      expect(result.stepCounts[0]).toBeLessThan(1e4);
    }
  },
);
