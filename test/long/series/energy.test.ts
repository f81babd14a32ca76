import { integrateBatch } from "lexgrad";
import { expect, test } from "vitest";
import { expectEnergyKept, SWINGS } from "../../series/swings.ts";
import { succeeded } from "../../systems/support.ts";

test.each([1e-4, 1e-14])("energy is within 1e-12 after 10⁶ steps at the tolerance %d", (tolerance) => {
  const trial = succeeded(integrateBatch({ ...SWINGS, tolerance, tEnd: 1e4 }));
  const result = succeeded(
    integrateBatch({ ...SWINGS, tolerance, tEnd: 1.02e10 / Math.min(...trial.stepCounts) }),
  );
  expect(Math.min(...result.stepCounts)).toBeGreaterThanOrEqual(1e6);
  expectEnergyKept(result, 1e-12);
});
