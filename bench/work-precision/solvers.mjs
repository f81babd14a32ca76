// The contestants. `solve(problem, setting)` gives the final states, and `knob` says which settings to try.
import { integrateBatch } from "lexgrad";
import { solveODE } from "mathjs";
import odex from "odex";
import { solveByNystrom } from "./nystrom.mjs";

/** From one setting to the next, the error falls about thirtyfold if it goes as this power of the step. */
function stepKnob(order) {
  return { unit: "steps", first: (problem) => problem.fewestSteps, factor: 30 ** (1 / order), last: 1e9 };
}

function toleranceKnob(first, factor = 0.1) {
  return { unit: "tolerance", first: () => first, factor, last: 1e-15 };
}

export function fixedSteps(method, order, options = {}) {
  return {
    knob: stepKnob(order),
    solve: ({ system }, steps) => integrateBatch({ ...system, ...options, method, dt: system.tEnd / steps }),
  };
}

export function variableSteps(method, options = {}) {
  return {
    knob: toleranceKnob(1e-2),
    solve: ({ system }, tolerance) => integrateBatch({ ...system, ...options, method, tolerance }),
  };
}

/** Members `p0` as one first-order system, y = (x₁, p₁, x₂, p₂, …). */
function firstOrderSystem({ system, force }, p0) {
  const rates = (_, y) => {
    const result = new Array(y.length);
    for (let i = 0; i < y.length; i += 2) {
      result[i] = y[i + 1];
      result[i + 1] = force(y[i]);
    }
    return result;
  };
  const loneRates = (_, y) => [y[1], force(y[0])];
  return { rates: p0.length === 1 ? loneRates : rates, y0: p0.flatMap((p) => [system.x0, p]) };
}

function asStates(y) {
  return { x: y.filter((_, i) => i % 2 === 0), p: y.filter((_, i) => i % 2 === 1) };
}

function solveByOdex(problem, p0, tolerance) {
  const { rates, y0 } = firstOrderSystem(problem, p0);
  const solver = new odex.Solver(y0.length);
  Object.assign(solver, { absoluteTolerance: tolerance, relativeTolerance: tolerance, maxSteps: 1e7 });
  return solver.solve(rates, 0, y0, problem.system.tEnd).y;
}

function solveByMathjs(problem, tol) {
  const { rates, y0 } = firstOrderSystem(problem, problem.system.p0);
  // By default its first step is the whole span, where the Morse force overflows and it never recovers.
  const options = { tol, firstStep: 1e-4, maxIter: 1e6 };
  return asStates(solveODE(rates, [0, problem.system.tEnd], y0, options).y.at(-1));
}

/**
 * Settings are tried until a run takes `patience` ms. Past that, a solver with an `extrapolationOrder` gets an
 * estimate. One with `needsEnsemble` is left out for a lone member, where it would repeat another line.
 */
export const SOLVERS = [
  { name: "`leapfrog`", kind: "stepping", patience: 150, ...fixedSteps("leapfrog", 2) },
  // Over many periods its error is that of its period, which has order 4.
  { name: "`locally-exact`", kind: "stepping", ...fixedSteps("locally-exact", 4) },
  { name: "`locally-exact-symmetric`", kind: "stepping", ...fixedSteps("locally-exact-symmetric", 4) },
  { name: "`locally-exact-6`", kind: "stepping", ...fixedSteps("locally-exact-6", 6) },
  { name: "`locally-exact-8`", kind: "stepping", ...fixedSteps("locally-exact-8", 8) },
  { name: "`locally-exact`, `tolerance`", kind: "stepping", ...variableSteps("locally-exact") },
  { name: "`locally-exact-6`, `tolerance`", kind: "stepping", ...variableSteps("locally-exact-6") },
  { name: "`locally-exact-8`, `tolerance`", kind: "stepping", ...variableSteps("locally-exact-8") },
  {
    name: "`locally-exact-8`, `skipPeriods`",
    kind: "skipping",
    ...fixedSteps("locally-exact-8", 8, { skipPeriods: true }),
  },
  {
    name: "`locally-exact-8`, `tolerance`, `skipPeriods`",
    kind: "skipping",
    ...variableSteps("locally-exact-8", { skipPeriods: true }),
  },
  {
    name: "odex, member by member",
    kind: "odex",
    knob: toleranceKnob(1e-5),
    patience: 3000,
    solve: (problem, tolerance) =>
      asStates(problem.system.p0.flatMap((p0) => solveByOdex(problem, [p0], tolerance))),
  },
  {
    name: "odex, one system",
    kind: "odex",
    knob: toleranceKnob(1e-5),
    patience: 3000,
    needsEnsemble: true,
    solve: (problem, tolerance) => asStates(solveByOdex(problem, problem.system.p0, tolerance)),
  },
  {
    name: "mathjs `solveODE`",
    kind: "peer",
    knob: toleranceKnob(1e-5, 1 / 30),
    patience: 1500,
    extrapolationOrder: 5,
    solve: solveByMathjs,
  },
  {
    name: "Nyström, plain JavaScript",
    kind: "peer",
    knob: stepKnob(6),
    patience: 500,
    solve: solveByNystrom,
  },
].map((solver) => ({ patience: 400, ...solver }));
