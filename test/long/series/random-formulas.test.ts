import fc from "fast-check";
import { integrateBatch, Status } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { all, create } from "mathjs";
import { expect, test } from "vitest";
import { SEED } from "../../support/checks.ts";
import { falseFailures } from "../../support/false-failures.ts";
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
const SAME_TIME = 1e-4;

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

const math = create(all, { predictable: true });

/** By mathjs, for which a root or logarithm outside its domain is then NaN. */
const isUndefinedAt = (formula, scope) => !Number.isFinite(math.evaluate(formula, scope));

/** Runs each solver on its job. The jobs' `maxSteps` are there to save time, so they are raised before they are blamed. */
function solveAll(solvers, startsOutside, slack) {
  const solve = (factor) => {
    const entries = Object.entries(solvers).map(([name, [run, job]]) => [
      name,
      run(job.maxSteps ? { ...job, maxSteps: factor * job.maxSteps } : job),
    ]);
    const results = Object.fromEntries(entries);
    return { results, faults: falseFailures(results, startsOutside, slack) };
  };
  const first = solve(1);
  return first.faults.some((fault) => fault.includes("StepLimit")) ? solve(20) : first;
}

/** Checks `property`, which gives its count of comparisons and its false failures, and returns all of both. */
function gatherOver(formulas, numRuns, property) {
  const whole = { compared: 0, faults: [] };
  fc.assert(
    fc.property(formulas, (formula) => {
      const { compared, faults } = property(formula);
      whole.compared += compared;
      whole.faults.push(...faults.map((fault) => `${formula}, by ${fault}`));
    }),
    { seed: SEED, numRuns, endOnFailure: true },
  );
  return whole;
}

test("potentials agree with locally-exact-8 and the reference, or fail for a reason", () => {
  const { compared, faults } = gatherOver(formulasIn(["x"]), 90, (formula) => {
    const job = { ...STEPPING, potential: `${formula} + x^2`, x0: [0.31, 1.72, -0.57], p0: 0.6 };
    const solvers = {
      series: [integrateBatch, job],
      scalar: [integrateBatch, { ...job, method: "locally-exact-8", maxSteps: 1e4 }],
      reference: [reference, { ...job, maxSteps: 300 }],
    };
    const { results, faults } = solveAll(solvers, (i) => isUndefinedAt(formula, { x: job.x0[i] }), SAME_TIME);
    const { series, scalar } = results;
    return { compared: compare(series, scalar, 1e-7) + compare(series, results.reference, 1e-8), faults };
  });
  expect(compared).toBeGreaterThan(240);
  // As docs/guarantees.md says, only the general engine passes a pole under a bounded function, or is thrown back by one.
  expect(faults).toEqual([
    "atan(tanh((x)^-2)), by scalar: member 1 is Singularity at t = 1.3788",
    "atan(tanh((x)^-2)), by scalar: member 2 is Singularity at t = 0.6600",
    "max((sin(x) - max(x, x)), ((1.7)^1.5*(x)^-1)), by scalar: member 2 is Singularity at t = 0.6417",
    "max((sin(x) - max(x, x)), ((1.7)^1.5*(x)^-1)), by reference: member 2 is Singularity at t = 0.6417",
  ]);
});

test.each([
  { ...STEPPING, maxSteps: 300 },
  { dt: 0.01, steps: 10 },
  { dt: 0.01, steps: 10, method: "locally-exact-symmetric" },
])("systems with forces and time agree with the reference, or fail for a reason: %o", (stepping) => {
  const formulas = fc.tuple(formulasIn(["x", "y", "t"], 2), formulasIn(["x", "v_x", "v_y", "t"], 2));
  const { compared, faults } = gatherOver(formulas, 50, ([potential, force]) => {
    const system = { potential: `${potential} + x^2 + y^2`, force: { y: force }, mass: { x: 1, y: 1.5 } };
    const job = { ...system, x0: { x: [0.31, 1.4], y: 0.9 }, p0: { x: 0.6, y: 0.35 }, t0: 0.2, ...stepping };
    const startsOutside = (i) => {
      const start = { x: job.x0.x[i], y: job.x0.y, v_x: job.p0.x, v_y: job.p0.y / job.mass.y, t: job.t0 };
      return isUndefinedAt(potential, start) || isUndefinedAt(force, start);
    };
    const solvers = { kernel: [integrateBatch, job], reference: [reference, job] };
    const { results, faults } = solveAll(solvers, startsOutside, (stepping.dt ?? 0) + SAME_TIME);
    return { compared: compare(results.kernel, results.reference, 1e-8), faults };
  });
  expect(compared).toBeGreaterThan(55);
  expect(faults).toEqual([]);
});
