// The contestants.
import { createRequire } from "node:module";
import { integrateBatch, type Method } from "lexgrad";
import type { States } from "../support/accuracy.ts";
import { solveByNystrom } from "./nystrom.ts";
import type { Force, Knob, Problem, Rates, Solver } from "./types.ts";

type Derivative = (t: number, y: number[]) => number[];

/** odex has no declarations, and its source does not pass the strict checks. */
interface Odex {
  Solver: new (
    size: number,
  ) => { solve(rates: Derivative, t0: number, y0: number[], tEnd: number): { y: number[] } };
}

/** The declarations of mathjs leave this function out. */
interface Mathjs {
  solveODE(
    rates: Derivative,
    span: number[],
    y0: number[],
    options: { tol: number; firstStep: number; maxIter: number },
  ): { y: number[][] };
}

const require = createRequire(import.meta.url);
const odex: Odex = require("odex");

/** From one setting to the next, the error falls about thirtyfold if it goes as this power of the step. */
function stepKnob(order: number): Knob {
  return { unit: "steps", first: (problem) => problem.fewestSteps, factor: 30 ** (1 / order), last: 1e9 };
}

function toleranceKnob(first: number, factor = 0.1): Knob {
  return { unit: "tolerance", first: () => first, factor, last: 1e-15 };
}

function fixedSteps(method: Method, order: number): Pick<Solver, "knob" | "solve"> {
  return {
    knob: stepKnob(order),
    solve: ({ system }, steps) => integrateBatch({ ...system, method, dt: system.tEnd / steps }),
  };
}

function variableSteps(options: { method?: Method }): Pick<Solver, "knob" | "solve"> {
  return {
    knob: toleranceKnob(1e-2),
    solve: ({ system }, tolerance) => integrateBatch({ ...system, ...options, tolerance }),
  };
}

function byRates(rates: Rates, coordinates: number, first: number, count: number): Derivative {
  return (t, y) => {
    const result = new Array<number>(y.length);
    for (let k = 0; k < count; k++) rates(result, y, 2 * coordinates * k, t, first + k);
    return result;
  };
}

function byForce(force: Force, count: number): Derivative {
  if (count === 1) return (_, y) => [y[1], force(y[0])];
  return (_, y) => {
    const result = new Array<number>(y.length);
    for (let i = 0; i < y.length; i += 2) {
      result[i] = y[i + 1];
      result[i + 1] = force(y[i]);
    }
    return result;
  };
}

/** `count` members from `first` on as one first-order system, y = (x₁, p₁, x₂, p₂, …). */
function firstOrderSystem(
  { start, members, force, rates }: Problem,
  first: number,
  count: number,
): { rates: Derivative; y0: number[] } {
  const coordinates = start.length / members;
  const y0 = start.slice(first * coordinates, (first + count) * coordinates).flatMap(({ x, p }) => [x, p]);
  if (rates) return { rates: byRates(rates, coordinates, first, count), y0 };
  if (force) return { rates: byForce(force, count), y0 };
  throw new Error("A problem needs its rates or its force");
}

function asStates(y: number[]): States {
  return { x: y.filter((_, i) => i % 2 === 0), p: y.filter((_, i) => i % 2 === 1) };
}

function solveByOdex(problem: Problem, first: number, count: number, tolerance: number): number[] {
  const { rates, y0 } = firstOrderSystem(problem, first, count);
  const solver = new odex.Solver(y0.length);
  Object.assign(solver, { absoluteTolerance: tolerance, relativeTolerance: tolerance, maxSteps: 1e7 });
  return solver.solve(rates, 0, y0, problem.system.tEnd).y;
}

function solveByMathjs(problem: Problem, tol: number): States {
  // Loading it takes seconds, so only the problems that use it do.
  const { solveODE }: Mathjs = require("mathjs");
  const { rates, y0 } = firstOrderSystem(problem, 0, problem.members);
  // By default its first step is the whole span, where the Morse force overflows and it never recovers.
  const options = { tol, firstStep: 1e-4, maxIter: 1e6 };
  const { y } = solveODE(rates, [0, problem.system.tEnd], y0, options);
  return asStates(y[y.length - 1]);
}

const isScalar = ({ force }: Problem): boolean => force !== undefined;

const DEFAULTS = { patience: 150, takes: () => true };

const ENTRANTS: (Omit<Solver, keyof typeof DEFAULTS> & Partial<Solver>)[] = [
  { name: "`series`", kind: "series", patience: 1000, compilesEachSetting: true, ...variableSteps({}) },
  // Over many periods its error is that of its period, which has order 4.
  { name: "`locally-exact`", kind: "scheme", ...fixedSteps("locally-exact", 4) },
  { name: "`locally-exact-8`", kind: "scheme", takes: isScalar, ...fixedSteps("locally-exact-8", 8) },
  {
    name: "`locally-exact-8`, `tolerance`",
    kind: "scheme",
    takes: isScalar,
    ...variableSteps({ method: "locally-exact-8" }),
  },
  {
    name: "Nyström",
    kind: "peer",
    knob: stepKnob(6),
    patience: 300,
    takes: ({ force, kick }) => force !== undefined || kick !== undefined,
    solve: solveByNystrom,
  },
  {
    name: "odex, member by member",
    kind: "odex",
    knob: toleranceKnob(1e-5),
    patience: 1500,
    solve: (problem, tolerance) =>
      asStates(
        Array.from({ length: problem.members }, (_, k) => solveByOdex(problem, k, 1, tolerance)).flat(),
      ),
  },
  {
    name: "odex, one system",
    kind: "odex",
    knob: toleranceKnob(1e-5),
    patience: 1500,
    takes: ({ members }) => members > 1,
    solve: (problem, tolerance) => asStates(solveByOdex(problem, 0, problem.members, tolerance)),
  },
  {
    name: "mathjs",
    kind: "peer",
    knob: toleranceKnob(1e-5, 1 / 30),
    patience: 400,
    takes: ({ members }) => members === 1,
    solve: solveByMathjs,
  },
];

export const SOLVERS: Solver[] = ENTRANTS.map((solver) => ({ ...DEFAULTS, ...solver }));
