// The Taylor series in h of the δ that makes a step exact, δ = 2(x(t + h) − x)/(p(t + h) + p), by algebra.
// A polynomial in u = p, a = V′ and c2…c8 = V″…V⁽⁸⁾ is a Map from its joined exponents to its coefficient.
import { Big } from "./fit.mjs";

const NAMES = ["u", "a", "c2", "c3", "c4", "c5", "c6", "c7", "c8"];
const [U, A, C2] = [0, 1, 2];

const termsOf = (polynomial) => [...polynomial].map(([key, c]) => [key.split(",").map(Number), c]);
const raised = (powers, i, by) => powers.with(i, powers[i] + by);

function collect(terms) {
  const polynomial = new Map();
  for (const [powers, c] of terms) polynomial.set(powers.join(), c.plus(polynomial.get(powers.join()) ?? 0));
  return new Map([...polynomial].filter(([, c]) => c.abs().gt(1e-60)));
}

const scaled = (polynomial, factor) => termsOf(polynomial).map(([powers, c]) => [powers, c.times(factor)]);
const product = (left, right) =>
  termsOf(left).flatMap(([a, c]) => termsOf(right).map(([b, k]) => [a.map((n, i) => n + b[i]), c.times(k)]));

/** d/dt along the motion: u̇ = −a, and every derivative of V changes at u times the next. */
function timeDerivative(polynomial) {
  return collect(
    termsOf(polynomial).flatMap(([powers, c]) =>
      powers.flatMap((n, i) => {
        if (n === 0) return [];
        const next = raised(raised(powers, i, -1), i + 1, 1);
        return [i === U ? [next, c.times(-n)] : [raised(next, U, 1), c.times(n)]];
      }),
    ),
  );
}

/** The coefficients of δ/h, for h⁰ to h⁷. */
function deltaSeries() {
  const momentum = [
    collect([
      [
        raised(
          NAMES.map(() => 0),
          U,
          1,
        ),
        new Big(1),
      ],
    ]),
  ];
  for (let n = 1; n < 8; n++)
    momentum.push(collect(scaled(timeDerivative(momentum[n - 1]), new Big(1).div(n))));
  const series = [];
  for (let n = 0; n < 8; n++) {
    const known = series.flatMap((term, k) => scaled(collect(product(term, momentum[n - k])), -0.5));
    const remainder = collect([...scaled(momentum[n], new Big(1).div(n + 1)), ...known]);
    series.push(collect(termsOf(remainder).map(([powers, c]) => [raised(powers, U, -1), c])));
  }
  return series;
}

/** Nested products, taking out first the variable that most terms share. */
function horner(terms, syntax) {
  const shares = NAMES.map((_, i) => terms.filter(([powers]) => powers[i] > 0).length);
  const best = shares.indexOf(Math.max(...shares));
  if (shares[best] === 0) return syntax.number(terms[0][1].toNumber());
  const inner = terms
    .filter(([powers]) => powers[best] > 0)
    .map(([powers, c]) => [raised(powers, best, -1), c]);
  const rest = terms.filter(([powers]) => powers[best] === 0);
  const factored = syntax.times(NAMES[best], horner(inner, syntax));
  return rest.length > 0 ? syntax.plus(factored, horner(rest, syntax)) : factored;
}

export const VECTOR_SYNTAX = {
  header: 'import { add, mul, splat } from "../math/simd";',
  type: "v128",
  number: (value) => `splat(${value})`,
  times: (a, b) => `mul(${a}, ${b})`,
  plus: (a, b) => `add(${a}, ${b})`,
};

export const SCALAR_SYNTAX = {
  header: "",
  type: "number",
  number: String,
  times: (a, b) => `${a} * (${b})`,
  plus: (a, b) => `${a} + ${b}`,
};

export function deltaSeriesSource(syntax) {
  const series = deltaSeries();
  const anharmonic = (order) =>
    series
      .slice(0, order)
      .flatMap(termsOf)
      .filter(([powers]) => powers[U] + powers[A] > 0 || powers[C2] === 0)
      .slice(1);
  const source = (
    order,
  ) => `/** δ/h to order ${order}, less the terms in V″ alone, which the tangent sums. Units: h = m = 1. */
export function anharmonicTerms${order}(${NAMES.slice(0, order)
    .map((name) => `${name}: ${syntax.type}`)
    .join(", ")}): ${syntax.type} {
  return ${horner(anharmonic(order), syntax)};
}`;
  return [syntax.header, source(6), source(8)].join("\n\n");
}
