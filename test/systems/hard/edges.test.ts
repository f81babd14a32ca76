// Places where the search itself could go wrong. Right values are closed forms.
import { integrateBatch, Status } from "lexgrad";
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
