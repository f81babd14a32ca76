// Each kind of potential as plain functions of x, for one member.
import { Trait } from "../kernel/contract.js";
import { valueFor } from "../options/per-member.js";
import { FunctionEvaluator } from "../potentials/functions.js";
import type { ResolvedPotential } from "../potentials/resolve.js";
import { interpret } from "./formula.js";
import type { ScalarPotential } from "./particle.js";

function pendulum(k: number): ScalarPotential {
  return {
    V: (x) => -k * Math.cos(x),
    dV: (x) => k * Math.sin(x),
    d2V: (x) => k * Math.cos(x),
    d3V: (x) => -k * Math.sin(x),
    secant: (x, d) => k * Math.sin(x + d / 2) * (d / 2 === 0 ? 1 : Math.sin(d / 2) / (d / 2)),
  };
}

function horner(coefficients: number[], x: number): number {
  let sum = 0;
  for (let k = coefficients.length - 1; k >= 0; k--) sum = sum * x + coefficients[k];
  return sum;
}

function polynomial(coefficients: number[]): ScalarPotential {
  const derivative = (c: number[]): number[] => c.slice(1).map((value, k) => (k + 1) * value);
  const first = derivative(coefficients);
  const second = derivative(first);
  const third = derivative(second);
  return {
    V: (x) => horner(coefficients, x),
    dV: (x) => horner(first, x),
    d2V: (x) => horner(second, x),
    d3V: (x) => horner(third, x),
    secant(x, d) {
      // Synthetic division by (y − x), evaluated at y = x + d.
      let [sum, quotient] = [0, 0];
      for (let k = coefficients.length - 1; k > 0; k--) {
        sum = sum * x + coefficients[k];
        quotient = quotient * (x + d) + sum;
      }
      return quotient;
    },
  };
}

function fromFunctions(evaluator: FunctionEvaluator, member: number): ScalarPotential {
  evaluator.member = member;
  const ifFinite =
    (f: (x: number, d: number) => number) =>
    (x: number, d = 0): number =>
      Number.isFinite(x) ? f(x, d) : Number.NaN;
  return {
    V: ifFinite((x) => evaluator.value(x)),
    dV: ifFinite((x) => evaluator.slope(x)),
    d2V: ifFinite((x) => evaluator.curvature(x)),
    secant: ifFinite((x, d) => evaluator.secant(x, d, evaluator.slope(x), true)),
  };
}

export function mayBeSingular(potential: ResolvedPotential): boolean {
  return potential.kind === "formula"
    ? (potential.formula.traits & Trait.Singularities) !== 0
    : potential.kind === "functions";
}

export function potentialsByMember(
  potential: ResolvedPotential,
  tables?: Float64Array,
): (member: number) => ScalarPotential {
  const parametersOf = (member: number): number[] =>
    potential.parameters.map(({ values, factor }) => factor * valueFor(values, member));
  if (potential.kind === "functions")
    return (member) => fromFunctions(new FunctionEvaluator(potential.functions), member);
  const make =
    potential.kind === "formula"
      ? interpret(potential.formula, tables)
      : potential.kind === "polynomial"
        ? polynomial
        : ([k]: number[]) => pendulum(k);
  return (member) => make(parametersOf(member));
}
