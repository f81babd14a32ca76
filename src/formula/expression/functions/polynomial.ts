// A polynomial as one function. Its derivative is then a polynomial too, where Horner's rule would give three times the products.
import type { Op } from "../../arithmetic/graph.js";
import { point, productOfIntervals, sumOfIntervals } from "../../arithmetic/interval.js";
import type { Jet } from "../../arithmetic/rule.js";
import type { Expression, FunctionRules } from "../expression.js";

/** From order 0 up. */
type Coefficients = readonly Op[];

export function derivativeOf(coefficients: Coefficients): Op[] {
  return coefficients.slice(1).map((c, k) => c.mul(k + 1));
}

function valueAt(coefficients: Coefficients, u: Op): Op {
  return coefficients.reduceRight((sum, c) => sum.mul(u).add(c), u.graph.of(0));
}

export function jetOf(coefficients: Coefficients, u: Op, needsSlopes = true): Jet {
  const jet: Op[] = [];
  for (let rest = coefficients; jet.length < (needsSlopes ? 4 : 1); rest = derivativeOf(rest))
    jet.push(valueAt(rest, u));
  return jet;
}

/** The divided difference, by synthetic division. */
export function secantOf(coefficients: Coefficients, start: Op, end: Op): Op {
  let [sum, quotient] = [start.graph.of(0), start.graph.of(0)];
  for (const c of coefficients.slice(1).toReversed()) {
    sum = sum.mul(start).add(c);
    quotient = quotient.mul(end).add(sum);
  }
  return quotient;
}

function rulesOf(coefficients: Coefficients): FunctionRules {
  return {
    name: `polynomial ${coefficients.map(({ id }) => id)}`,
    derivative: (u) => polynomialOf(derivativeOf(coefficients), u),
    overStep: ({ start, end, needsSlopes }) => ({
      start: jetOf(coefficients, start, needsSlopes),
      end: jetOf(coefficients, end, needsSlopes),
      secant: secantOf(coefficients, start, end),
    }),
    range: (u) =>
      coefficients.map(point).reduceRight((sum, c) => sumOfIntervals(productOfIntervals(sum, u), c)),
  };
}

export function polynomialOf(coefficients: Coefficients, u: Expression): Expression {
  const degree = coefficients.findLastIndex((c) => !c.is(0));
  if (degree > 1) return u.call(rulesOf(coefficients.slice(0, degree + 1)));
  return degree === 1 ? u.times(coefficients[1]).plus(coefficients[0]) : u.algebra.of(coefficients[0] ?? 0);
}
