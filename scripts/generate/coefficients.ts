// The constants of the kernel's vector math, as AssemblyScript tables with each value in both lanes.
import type { Decimal } from "decimal.js";
import { Big, exact, fitFraction, fitPolynomial, type RealFunction } from "./fit.ts";
import { stencils } from "./taylor-terms.ts";

const one = (): Decimal => new Big(1);
const ofRoot =
  (f: (root: Decimal, t: Decimal) => Decimal): RealFunction =>
  (t) =>
    f(t.sqrt(), t);
const sineTail = ofRoot((r, t) => r.sin().div(r).minus(1).div(t));
const cosineTail = ofRoot((r, t) => r.cos().minus(1).div(t));
const versineTail = (t: Decimal): Decimal => cosineTail(t).neg().minus(0.5).div(t);
const expTail = (r: Decimal): Decimal => r.exp().minus(1).minus(r).div(r.times(r));

function tanRatioTail(w: Decimal): Decimal {
  const half = w.abs().sqrt().div(2);
  return (w.isNegative() ? half.tanh() : half.tan()).div(half).minus(1).div(w);
}

const FITS: Record<string, [about: string, f: RealFunction, from: number, to: number, terms: number]> = {
  CHORD: ["2 sin(r/2) = r + r³·P(r²), |r| ≤ π/2", (t) => sineTail(t.div(4)).div(4), 0, 2.468, 7],
  SINC: ["sin d / d = 1 + d²·P(d²), |d| ≤ 3/2", sineTail, 0, 2.25, 8],
  VERSINE: ["(1 − cos d)/d² = 1/2 + d²·P(d²), |d| ≤ 3/2", versineTail, 0, 2.25, 8],
  EXP: ["exp r = 1 + r + r²·P(r), |r| ≤ 0.45", expTail, -0.45, 0.45, 12],
  LOG: [
    "log((1 + s)/(1 − s)) = 2s + s³·P(s²), |s| ≤ 3 − √8",
    ofRoot((s, t) => s.atanh().div(s).minus(1).times(2).div(t)),
    0,
    0.02944,
    8,
  ],
  ATAN: [
    "atan r = r + r³·P(r²), |r| ≤ √2 − 1",
    ofRoot((r, t) => r.atan().div(r).minus(1).div(t)),
    0,
    0.1716,
    12,
  ],
};

/** Lambert's fraction tan θ/θ = 1/(1 − θ²/(3 − θ²/(5 − … 17))), θ² = w/4, as 1 + w·N(w)/(1 + w·D(w)). */
function tanRatioFraction(): [numerator: number[], denominator: number[]] {
  let numerator = [new Big(17)];
  let denominator = [one()];
  for (let odd = 15; odd > 0; odd -= 2) {
    const shifted = [new Big(0), ...denominator.map((c) => c.div(-4))];
    [numerator, denominator] = [shifted.map((c, i) => c.plus(numerator[i]?.times(odd) ?? 0)), numerator];
  }
  const tail = (polynomial: Decimal[]): number[] =>
    polynomial.slice(1).map((c) => c.div(numerator[0]).toNumber());
  return [tail(denominator.map((c, i) => c.minus(numerator[i]))), tail(numerator)];
}

/** A leading part of `bits` bits, whose products with small integers are exact, and the rest. */
function split(value: Decimal, bits: number): [high: number, rest: number] {
  const scale = 2 ** (bits - Math.ceil(Math.log2(value.toNumber())));
  const high = Math.round(value.toNumber() * scale) / scale;
  return [high, value.minus(exact(high)).toNumber()];
}

const table = (name: string, about: string, values: number[]): string =>
  `/** ${about} */\nexport const ${name} = memory.data<f64>([${values.flatMap((v) => [v, v]).join(", ")}], 16);`;

export function coefficientsSource(): string {
  const pi = Big.acos(-1);
  const [numerator, denominator] = tanRatioFraction();
  const short = fitFraction({ f: tanRatioTail, from: -1 / 4, to: 1 / 4, terms: 3 });
  return [
    ...Object.entries(FITS).map(([name, [about, f, from, to, terms]]) => {
      const { coefficients, error } = fitPolynomial({ f, from, to, terms });
      return table(name, `${about}. Fit error ${error.toExponential(0)}.`, coefficients);
    }),
    table(
      "TAN_RATIO",
      `tan(√w/2)/(√w/2) = 1 + w·N(w)/(1 + w·D(w)), |w| ≤ 1/4: three terms of N, two of D. Fit error ${short.error.toExponential(0)}.`,
      short.coefficients,
    ),
    ...stencils().map(([name, about, rows]) => table(name, about, rows.flat())),
    table("TAN_RATIO_NUMERATOR", "N of tan(√w/2)/(√w/2) = 1 + w·N(w)/(1 + w·D(w)), |w| ≤ 4.", numerator),
    table("TAN_RATIO_DENOMINATOR", "D of the same fraction.", denominator),
    table("PI_PARTS", "1/π, then π as 27 bits and the rest.", [one().div(pi).toNumber(), ...split(pi, 27)]),
    table("LN2_PARTS", "1/ln 2, then ln 2 as 40 bits and the rest.", [
      one().div(Big.ln(2)).toNumber(),
      ...split(Big.ln(2), 40),
    ]),
  ].join("\n\n");
}
