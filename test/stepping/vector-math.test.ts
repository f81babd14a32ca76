// The error bounds that head the files of assembly/math/, against 90-digit values.
import fc from "fast-check";
import { expect, test } from "vitest";
import { PARAMETERS, ROW, TILE } from "../../src/kernel/contract.ts";
import { Kernel } from "../../src/kernel/kernel.ts";
import { SEED } from "../support/checks.ts";
import { exactly, Precise } from "../support/precise.ts";

const kernel = new Kernel();
const HALF_EPSILON = 2 ** -53;

/** Calls a routine on rows of different values. `null` stands for a row that is left out. */
function call(name, inputs, resultCount) {
  const address = (row) => PARAMETERS + row * ROW;
  const results = Array.from({ length: resultCount }, () => []);
  for (let first = 0; first < inputs[0].length; first += TILE) {
    const count = Math.min(TILE, inputs[0].length - first);
    for (const [row, values] of inputs.entries())
      if (values) kernel.heap.set(values.slice(first, first + count), address(row) / 8);
    const rows = [...inputs, ...results].map((values, row) => (values ? address(row) : 0));
    kernel.exports[name](...rows, 0, 16 * Math.ceil(count / 2));
    for (const [k, values] of results.entries())
      values.push(...kernel.heap.subarray(rows[inputs.length + k] / 8).subarray(0, count));
  }
  return results;
}

function spread(min, max, numRuns = 150) {
  return fc
    .sample(fc.noBias(fc.integer({ min: 0, max: 2 ** 31 - 1 })), { seed: SEED, numRuns })
    .map((n) => min + ((max - min) * n) / (2 ** 31 - 1));
}
const magnitudes = (low, high) => spread(low, high).map((power) => 10 ** power);
const signed = (values) => values.map((value, i) => (i % 2 ? value : -value));

const errorOf = (value, truth) => exactly(value).minus(truth).abs().toNumber();
const ulpsOf = (value, truth) =>
  errorOf(value, truth) /
  Math.max(Number.MIN_VALUE, 2 ** (Math.floor(Math.log2(truth.abs().toNumber())) - 52));
const worst = (values, inputs, truth, measure = ulpsOf) =>
  Math.max(...values.map((value, i) => measure(value, truth(exactly(inputs[i]), i))));
const expm1 = (u) => (u.abs().lt(1e-40) ? u : u.exp().minus(1));

test("sincos", () => {
  const angles = [
    ...spread(-7, 7, 400),
    ...signed(magnitudes(0, 40)),
    2 ** 27,
    2 ** 27 + 1,
    Math.PI / 2,
    Math.PI,
  ];
  const [sines, cosines] = call("sincos", [angles, null], 2);
  expect(worst(sines, angles, (u) => u.sin(), errorOf)).toBeLessThan(5 * HALF_EPSILON);
  expect(worst(cosines, angles, (u) => u.cos(), errorOf)).toBeLessThan(5 * HALF_EPSILON);
  const small = [...spread(-3, 3), ...magnitudes(-30, 0)];
  expect(worst(call("sincos", [small, null], 2)[0], small, (u) => u.sin())).toBeLessThan(4);
  expect(
    call("sincos", [[Number.NaN, Number.POSITIVE_INFINITY], null], 2)
      .flat()
      .every(Number.isNaN),
  ).toBe(true);
});

test("sineRatios", () => {
  const arcs = signed([...spread(1e-3, 1.5), ...spread(1e-3, 1 / 16), ...magnitudes(-20, 3)]);
  const [sincs, versines] = call("sineRatios", [arcs], 2);
  expect(worst(sincs, arcs, (d) => d.sin().div(d))).toBeLessThan(3);
  expect(worst(versines, arcs, (d) => d.cos().neg().plus(1).div(d))).toBeLessThan(3);
  expect(call("sineRatios", [[0]], 2).flat()).toEqual([1, 0]);
});

test("sineRatios gives an arc the same bits beside a longer one", () => {
  const arcs = signed([...spread(1e-3, 1 / 16, 400), ...spread(1 / 16, 1 / 3, 400)]);
  const ratiosBeside = (neighbourOf) =>
    arcs.map((d) => call("sineRatios", [[d, neighbourOf(d)]], 2).map(([ratio]) => ratio));
  for (const longer of [0.3, 1, 5]) expect(ratiosBeside(() => longer)).toEqual(ratiosBeside((d) => d));
});

test("exponential", () => {
  const powers = [...spread(-2, 2), ...spread(-745, 709.7), ...signed(magnitudes(-30, 0)), 709.78];
  const [exps, expm1s] = call("exponential", [powers], 2);
  expect(worst(exps, powers, (u) => u.exp())).toBeLessThan(2);
  expect(worst(expm1s, powers, expm1)).toBeLessThan(3);
  const extremes = [710, 1e300, -800, Number.NEGATIVE_INFINITY, Number.NaN];
  expect(call("exponential", [extremes], 2)).toEqual([extremes.map(Math.exp), extremes.map(Math.expm1)]);
});

test("logarithm", () => {
  const values = [...spread(0.5, 2, 300), ...magnitudes(-320, 308), 1 + 2 ** -52];
  expect(worst(call("logarithm", [values], 1)[0], values, (u) => u.ln())).toBeLessThan(2);
  const extremes = [0, 1, -1, Number.POSITIVE_INFINITY, Number.NaN];
  expect(call("logarithm", [extremes], 1)[0]).toEqual(extremes.map(Math.log));
});

test("arctangent", () => {
  const values = [...spread(-3, 3, 100), ...signed(magnitudes(-30, 30))];
  const Shorter = Precise.clone({ precision: 30 });
  const atan = (u) => Shorter.atan(u.div(u.pow(2).plus(1).sqrt().plus(1)).toSD(30)).times(2);
  expect(
    worst(call("arctangent", [values], 1)[0], values, (u) =>
      atan(u.div(u.pow(2).plus(1).sqrt().plus(1))).times(2),
    ),
  ).toBeLessThan(3);
});

test("power", () => {
  const [bases, exponents] = [magnitudes(-20, 20), spread(-14, 14).reverse()];
  const [values] = call("power", [bases, exponents], 1);
  for (const [i, c] of exponents.entries())
    expect(ulpsOf(values[i], exactly(bases[i]).pow(exactly(c)))).toBeLessThan(3 + Math.abs(c));
  const pairs = [0, 1, -2, 2, Number.POSITIVE_INFINITY, Number.NaN].flatMap((u) =>
    [0, 3, -4, 2001, -1e6].map((c) => [u, c]),
  );
  expect(call("power", [pairs.map(([u]) => u), pairs.map(([, c]) => c)], 1)[0]).toEqual(
    pairs.map(([u, c]) => u ** c),
  );
  expect(call("power", [[-2], [0.3]], 1)[0]).toEqual([Number.NaN]);
});
