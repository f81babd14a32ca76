import { integrateBatch, Status } from "lexgrad";
import { expect, test } from "vitest";

const START = { x0: { x: 0, y: 0 }, p0: 0, dt: 1e-7, steps: 1 };
const upTo = (count) => Array.from({ length: count }, (_, k) => k + 1);

function expectForce(job, along, force) {
  const { status, p } = integrateBatch({ ...START, ...job });
  expect(status[0]).toBe(Status.Ok);
  expect(p[along][0] / START.dt).toBeCloseTo(force, 6);
}

test("the bounds on a formula do not count against its size", () => {
  const terms = upTo(300).map((k) => `tanh(${k}*x + y)`);
  expectForce({ potential: terms.join("+") }, "y", -300);
});

test("a compile that is refused does not spoil the next", () => {
  const terms = upTo(700).map((k) => `csch(${k}+x)`);
  const potential = terms.join("+");
  expect(() => integrateBatch({ ...START, potential })).toThrow(/at most 200000 operations/);
  const force = upTo(700).reduce((sum, k) => sum + 1 / Math.sinh(k) / Math.tanh(k), 0);
  expectForce({ potential, method: "leapfrog" }, "x", force);
});
