import { integrateBatch } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { test } from "vitest";
import { expectRelative } from "../support/checks.ts";
import { evenly, succeeded } from "../systems/support.ts";
import { expectEnergyKept, SWINGS } from "./swings.ts";

test.each([0.1, 1e-4])("the reference restores energy at the tolerance %d", (tolerance) => {
  expectEnergyKept(succeeded(reference({ ...SWINGS, tolerance, tEnd: 300 })), 1e-13);
});

test("samples keep energy too, at any tolerance", () => {
  const { samples } = succeeded(
    integrateBatch({ ...SWINGS, p0: 1.5, tolerance: 1e-2, tEnd: 50, saveAt: evenly(500, 0, 50) }),
  );
  for (const [k, x] of samples.x.entries())
    expectRelative(samples.p[k] ** 2 / 2 + 1 - Math.cos(x), 1.125, 1e-14);
});
