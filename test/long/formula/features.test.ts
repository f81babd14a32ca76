import fc from "fast-check";
import { analyzeOrbits, integrateBatch, OrbitKind, Status } from "lexgrad";
import { expect, test } from "vitest";

test("the period of a random formula brings a stepped member back", () => {
  const parts = [
    "exp(-u^2)",
    "tanh(u)",
    "max(0, 1 - abs(u))",
    "sin(u)/u",
    "log(1 + exp(u))/9",
    "1/(1 + u^2)",
    "cos(u/9)",
    "atan(u)",
    "heaviside(u)",
  ];
  const part = fc
    .tuple(
      fc.constantFrom(...parts),
      fc.integer({ min: -9, max: 9 }),
      fc.integer({ min: -30, max: 30 }),
      fc.constantFrom(1, 7, 90),
    )
    .map(
      ([shape, height, place, rate]) =>
        `${height / 3}*${shape.replaceAll(/\bu\b/g, `(${rate}*(x - ${place / 10}))`)}`,
    );
  // No part has a pole or outgrows x², so every member swings and none may fail.
  const property = fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), (terms) => {
    const system = { potential: `x^2/2 + ${terms.join(" + ")}`, x0: 0.123, p0: 2.1 };
    const orbits = analyzeOrbits(system);
    const { period, kind } = orbits;
    expect([Status[orbits.status[0]], kind[0]], system.potential).toEqual(["Ok", OrbitKind.Libration]);
    const { x, p, status } = integrateBatch({ ...system, tEnd: period[0], tolerance: 1e-13, maxSteps: 1e5 });
    expect(Status[status[0]], system.potential).toBe("Ok");
    expect(Math.hypot(x[0] - system.x0, p[0] - system.p0)).toBeLessThan(1e-7);
  });
  fc.assert(property, { seed: 14, numRuns: 100 });
});
