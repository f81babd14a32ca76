// Taylor series in h of the exact motion, by algebra: of d = x(t + h) − x, and of the δ that makes a step exact,
// δ = 2d/(p(t + h) + p). Units: h = m = 1.
import type { Decimal } from "decimal.js";
import { Big } from "./fit.ts";

/** A product of powers of u = p, a = V′ and c2…c8 = V″…V⁽⁸⁾, in the order of `NAMES`. */
export type Term = [powers: number[], coefficient: Decimal];
/** From each term's joined powers to its coefficient. */
type Polynomial = Map<string, Decimal>;

export const NAMES = ["u", "a", "c2", "c3", "c4", "c5", "c6", "c7", "c8"];
const [U, C3] = [0, 3];

const termsOf = (polynomial: Polynomial): Term[] =>
  [...polynomial].map(([key, c]) => [key.split(",").map(Number), c]);
export const raised = (powers: number[], i: number, by: number): number[] => powers.with(i, powers[i] + by);

function collect(terms: Term[]): Polynomial {
  const polynomial: Polynomial = new Map();
  for (const [powers, c] of terms) polynomial.set(powers.join(), c.plus(polynomial.get(powers.join()) ?? 0));
  return new Map([...polynomial].filter(([, c]) => c.abs().gt(1e-60)));
}

const divided = (polynomial: Polynomial, divisor: number): Term[] =>
  termsOf(polynomial).map(([powers, c]) => [powers, c.div(divisor)]);
const product = (left: Polynomial, right: Polynomial): Term[] =>
  termsOf(left).flatMap(([a, c]) =>
    termsOf(right).map(([b, k]): Term => [a.map((n, i) => n + b[i]), c.times(k)]),
  );

/** d/dt along the motion: u̇ = −a, and every derivative of V changes at u times the next. */
function timeDerivative(polynomial: Polynomial): Polynomial {
  return collect(
    termsOf(polynomial).flatMap(([powers, c]) =>
      powers.flatMap((n, i): Term[] => {
        if (n === 0) return [];
        const next = raised(raised(powers, i, -1), i + 1, 1);
        return [i === U ? [next, c.times(-n)] : [raised(next, U, 1), c.times(n)]];
      }),
    ),
  );
}

/** The first `count` coefficients of p(t + h). */
function momentumSeries(count: number): Polynomial[] {
  const series = [collect([[NAMES.map((_, i) => (i === U ? 1 : 0)), new Big(1)]])];
  for (let n = 1; n < count; n++) series.push(collect(divided(timeDerivative(series[n - 1]), n)));
  return series;
}

/** The terms in V‴ and up. The others are those of the harmonic motion, which the locally exact formulas sum. */
const anharmonic = (terms: Term[]): Term[] => terms.filter(([powers]) => powers.slice(C3).some((n) => n > 0));

/** Of d, up to the power `order` of h. */
export function displacementTerms(order: number): Term[] {
  return anharmonic(momentumSeries(order).flatMap((term, n) => divided(term, n + 1)));
}

/** Of δ, up to the power `order` of h. */
export function deltaTerms(order: number): Term[] {
  const momentum = momentumSeries(order);
  const series: Polynomial[] = [];
  for (let n = 0; n < order; n++) {
    const known = series.flatMap((term, k) => divided(collect(product(term, momentum[n - k])), -2));
    const remainder = collect([...divided(momentum[n], n + 1), ...known]);
    series.push(collect(termsOf(remainder).map(([powers, c]) => [raised(powers, U, -1), c])));
  }
  return anharmonic(series.flatMap(termsOf));
}
