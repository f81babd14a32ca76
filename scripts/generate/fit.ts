// Polynomial fits in 80-digit arithmetic, with float64 coefficients.
import { Decimal } from "decimal.js";

export const Big = Decimal.clone({ precision: 80 });

/** The exact value of a float64; `new Big(x)` would take its shortest decimal form. */
export const exact = (x: number): Decimal => new Big(x.toPrecision(100));

/** Gauss–Jordan on rows of [coefficients…, right side], without pivoting. */
export function solveLinear(rows: Decimal[][]): Decimal[] {
  for (const [i, pivot] of rows.entries()) {
    rows.forEach((row, j) => {
      const factor = row[i].div(pivot[i]);
      if (j !== i) rows[j] = row.map((value, k) => value.minus(factor.times(rows[i][k])));
    });
  }
  return rows.map((row, i) => row[row.length - 1].div(row[i]));
}

const dot = (a: Decimal[], b: Decimal[]): Decimal =>
  a.reduce((sum, value, i) => sum.plus(value.times(b[i])), new Big(0));

export type RealFunction = (t: Decimal) => Decimal;

interface FitRequest {
  f: RealFunction;
  from: number;
  to: number;
  terms: number;
}

interface Fit {
  coefficients: number[];
  error: number;
}

/**
 * Fits `terms` coefficients to f on [from, to], by least squares at Chebyshev nodes, which is close to minimax.
 * Each coefficient is rounded in turn and the later ones are fitted again, so that they absorb its rounding:
 * a steady error in a sine would become a steady drift in energy.
 * f is the tail of a series, which is used multiplied by its argument, so errors are weighted by that.
 */
export function fitPolynomial({ f, from, to, terms }: FitRequest): Fit {
  const nodes = chebyshevNodes(from, to);
  return fitColumns(
    Array.from({ length: terms }, (_, k) => nodes.map((t) => t.pow(k).times(t))),
    nodes.map((t) => f(t).times(t)),
  );
}

/**
 * The same for N(t)/(1 + t·D(t)): `terms` coefficients of N, then one fewer of D. It fits N − t·D·f to f, which is linear
 * in them, and as good while the divisor stays near 1.
 */
export function fitFraction({ f, from, to, terms }: FitRequest): Fit {
  const nodes = chebyshevNodes(from, to);
  const values = nodes.map((t) => f(t).times(t));
  return fitColumns(
    [
      ...Array.from({ length: terms }, (_, k) => nodes.map((t) => t.pow(k + 1))),
      ...Array.from({ length: terms - 1 }, (_, k) =>
        nodes.map((t, i) => values[i].neg().times(t.pow(k + 1))),
      ),
    ],
    values,
  );
}

function chebyshevNodes(from: number, to: number): Decimal[] {
  const count = 64;
  return Array.from({ length: count }, (_, i) =>
    Big.acos(-1)
      .times(i + 0.5)
      .div(count)
      .cos()
      .times((to - from) / 2)
      .plus((to + from) / 2),
  );
}

function fitColumns(columns: Decimal[][], values: Decimal[]): Fit {
  let residual = values;
  const coefficients = columns.map((column, k) => {
    const free = columns.slice(k);
    const rounded = solveLinear(
      free.map((a) => [...free.map((b) => dot(a, b)), dot(a, residual)]),
    )[0].toNumber();
    residual = residual.map((value, i) => value.minus(column[i].times(exact(rounded))));
    return rounded;
  });
  return { coefficients, error: Big.max(...residual.map((value) => value.abs())).toNumber() };
}
