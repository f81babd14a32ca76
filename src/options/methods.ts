// The methods, and what each can do.
import { MethodCode } from "../kernel/contract.js";
import { checkChoice, type Given, mismatch } from "./check.js";
import type { Formulas } from "./formulas.js";
import type { Method } from "./types.js";

export interface MethodTraits {
  code: MethodCode;
  /** Of its error after a fixed time. The series chooses its own. */
  order: number;
  keepsEnergy: boolean;
  takesTolerance: boolean;
  /** The scalar engine has it, for H = p²/2m + V(x). Only that engine takes JavaScript functions. */
  isScalar: boolean;
  /** The general engine has it, for any system or for those with H = Σp²/2m + V and no velocity in the force. */
  general?: "any" | "kicks";
  /** In the general engine: the rates that it solves for. */
  mean?: "discrete gradient" | "midpoint";
  /** It lets a potential carry its force from step to step. */
  leavesSecant?: boolean;
}

const conserving = { keepsEnergy: true, takesTolerance: true, isScalar: true };
const gradient = { ...conserving, general: "any", mean: "discrete gradient" } as const;
const explicit = { keepsEnergy: false, takesTolerance: false, isScalar: true };
const midpoint = {
  keepsEnergy: false,
  takesTolerance: true,
  isScalar: false,
  general: "any",
  mean: "midpoint",
} as const;

export const METHODS: Readonly<Record<Method, MethodTraits>> = {
  "locally-exact": { code: MethodCode.LocallyExact, order: 3, ...gradient, leavesSecant: true },
  series: { code: MethodCode.Series, order: 0, ...conserving, isScalar: false, general: "any" },
  "discrete-gradient": { code: MethodCode.DiscreteGradient, order: 2, ...gradient },
  "modified-discrete-gradient": { code: MethodCode.ModifiedDiscreteGradient, order: 2, ...conserving },
  leapfrog: { code: MethodCode.Leapfrog, order: 2, ...explicit, general: "kicks" },
  "explicit-predictor": { code: MethodCode.ExplicitPredictor, order: 3, ...explicit },
  "locally-exact-symmetric": { code: MethodCode.Symmetric, order: 4, ...gradient },
  "locally-exact-6": { code: MethodCode.Order6, order: 6, ...conserving },
  "locally-exact-8": { code: MethodCode.Order8, order: 8, ...conserving },
  "locally-exact-midpoint": { code: MethodCode.LocallyExactMidpoint, order: 2, ...midpoint },
  "implicit-midpoint": { code: MethodCode.ImplicitMidpoint, order: 2, ...midpoint },
};

/** A tighter one only costs time. */
export const LEAST_TOLERANCE = 1e-16;

/** By the least convolutions for each variable: what the quickest order has beyond −ln(tolerance)/2, as measured. */
const EXTRA_ORDERS = [
  [7, 2],
  [2.5, 5],
  [1.5, 6],
  [0.875, 8],
  [0, 10],
];

/**
 * The even order at which the series is quickest. A step's fixed costs put it above Jorba and Zou's −ln(tolerance)/2, and
 * the less so the more `convolutions` there are for each variable, since their cost grows as its square.
 */
export function seriesOrder(tolerance: number, convolutions: number): number {
  let [, order] = EXTRA_ORDERS.find(([least]) => convolutions >= least) as number[];
  // A logarithm could differ in its last bit from engine to engine.
  for (let bound = 1 / (Math.E * Math.E); tolerance < bound; bound /= Math.E * Math.E) order++;
  return Math.min(Math.max(order + (order % 2), 8), 24);
}

export function checkMethod(
  { method: given, tolerance }: Given,
  { potential, generality, text, readsVelocity }: Formulas,
): Method {
  const isFunctions = potential?.kind === "functions";
  const usual = tolerance === undefined ? "locally-exact" : isFunctions ? "locally-exact-8" : "series";
  const method = checkChoice("method", given === undefined ? usual : given, Object.keys(METHODS) as Method[]);
  const { takesTolerance, isScalar, general } = METHODS[method];
  if (tolerance !== undefined && !takesTolerance)
    throw new RangeError(
      mismatch("method", "one that keeps energy, or a midpoint rule, when tolerance is given", method),
    );
  if (isFunctions && generality)
    throw new TypeError(
      `potential must be a formula or a built-in with ${generality}; got JavaScript functions`,
    );
  if (isFunctions && !isScalar)
    throw new RangeError(
      `method "${method}" needs a formula or a built-in. With JavaScript functions, use "locally-exact-8"`,
    );
  const obstacle =
    general === "kicks"
      ? (text.rates.length > 0 && "rates") ||
        (text.hamiltonian && "a hamiltonian") ||
        (text.lagrangian && "a lagrangian") ||
        (readsVelocity && "a velocity in the force")
      : !general && generality;
  if (obstacle)
    throw new RangeError(
      `method "${method}" cannot take ${obstacle}. Use "locally-exact", or "series" for many digits`,
    );
  return method;
}
