import { analyzeOrbits, integrateBatch } from "lexgrad";
import { test } from "vitest";
import { spring } from "../../formula/mismatches.ts";
import { expectStatus } from "../../systems/support.ts";

test("variable steps and the analysis fail at a jump too", () => {
  const potential = { ...spring, V: (x) => spring.V(x) + (x > 0.5 ? 10 : 0) };
  const x0 = Array.from({ length: 16 }, (_, k) => -1 - k / 7);
  for (const tolerance of [1e-4, 1e-9, 1e-14])
    expectStatus(integrateBatch({ potential, x0, p0: 0, tolerance, tEnd: 3 }), "Singularity");
  expectStatus(analyzeOrbits({ potential, x0: -1, p0: 0 }), "Singularity");
});
