// The reference's steps for any system. Right values are closed forms.
import { expect, test } from "vitest";
import { ended, expectValues } from "./support.ts";

test.each(["discrete-gradient", "implicit-midpoint"])("%s does not step through a blow-up", (method) => {
  // x = 1/(1 − t)
  const { failures } = ended({ rates: "x^2", x0: 1, dt: 0.01, tEnd: 1.03, method }, "NoConvergence");
  expect(failures.t[0]).toBeGreaterThan(0.95);
  expect(failures.t[0]).toBeLessThan(1);
});

test("a momentum that nothing changes stays exact", () => {
  const job = { potential: "-cos(x)", x0: { x: 2, y: 0 }, v0: { x: 0, y: 1 }, tolerance: 1e-4, tEnd: 100 };
  expectValues(ended(job).p.y, 1, 0);
});
