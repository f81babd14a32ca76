import fc from "fast-check";
import { integrateBatch, Status } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { expect, test } from "vitest";
import { SEED } from "../../support/checks.ts";
import { expectClose, largestGap, stateOf } from "../../systems/support.ts";

const CALLS = "sin(#) cos(#) tan(#) exp(#) log(#) sqrt(#) sinh(#) cosh(#) tanh(#) atan(#) abs(#)".split(" ");
const POWERS = [2, 3, -1, -2, 1.5, 0.7].map((c) => `(#)^${c}`);
const PAIRINGS = ["(# + #)", "(# - #)", "(#*#)", "(#*#)", "(#/#)", "min(#, #)", "max(#, #)"];

/** Fills each # of a template with a smaller formula. */
function formulasIn(names, depth = 3) {
  const leaf = fc.constantFrom(...names, ...names, "0.6", "1.7");
  if (depth === 0) return leaf;
  const part = formulasIn(names, depth - 1);
  const template = fc.constantFrom(...CALLS, ...POWERS, ...PAIRINGS, ...PAIRINGS, "#");
  return fc.tuple(template, part, part).map(([text, a, b]) => text.replace("#", a).replace("#", b));
}

const STEPPING = { tEnd: 1.5, tolerance: 1e-12, maxSteps: 2000 };

/** Compares the members that both runs finished, and returns how many they were. */
function compare(ours, theirs, tolerance) {
  let compared = 0;
  for (const [i, status] of ours.status.entries()) {
    if (status !== Status.Ok) expect(stateOf(ours, i).every(Number.isNaN)).toBe(true);
    if (status !== Status.Ok || theirs.status[i] !== Status.Ok) continue;
    const size = 1 + largestGap(stateOf(theirs, i), stateOf(theirs, i).fill(0));
    expectClose(stateOf(ours, i), stateOf(theirs, i), tolerance * size ** 2);
    compared++;
  }
  return compared;
}

/** Checks `property`, which counts its comparisons, and returns their total. */
function countOver(formulas, numRuns, property) {
  let compared = 0;
  fc.assert(
    fc.property(formulas, (formula) => {
      compared += property(formula);
    }),
    { seed: SEED, numRuns, endOnFailure: true },
  );
  return compared;
}

test("potentials agree with locally-exact-8 and the reference, or fail with a status", () => {
  const compared = countOver(formulasIn(["x"]), 90, (formula) => {
    const job = { ...STEPPING, potential: `${formula} + x^2`, x0: [0.31, 1.72, -0.57], p0: 0.6 };
    const ours = integrateBatch(job);
    const scalar = integrateBatch({ ...job, method: "locally-exact-8", maxSteps: 1e4 });
    return compare(ours, scalar, 1e-7) + compare(ours, reference({ ...job, maxSteps: 300 }), 1e-8);
  });
  expect(compared).toBeGreaterThan(240);
});

test.each([
  { ...STEPPING, maxSteps: 300 },
  { dt: 0.01, steps: 10 },
  { dt: 0.01, steps: 10, method: "locally-exact-symmetric" },
])("systems with forces and time agree with the reference, or fail with a status: %o", (stepping) => {
  const formulas = fc.tuple(formulasIn(["x", "y", "t"], 2), formulasIn(["x", "v_x", "v_y", "t"], 2));
  const compared = countOver(formulas, 50, ([potential, force]) => {
    const system = { potential: `${potential} + x^2 + y^2`, force: { y: force }, mass: { x: 1, y: 1.5 } };
    const job = { ...system, x0: { x: [0.31, 1.4], y: 0.9 }, p0: { x: 0.6, y: 0.35 }, t0: 0.2, ...stepping };
    return compare(integrateBatch(job), reference(job), 1e-8);
  });
  expect(compared).toBeGreaterThan(55);
});
