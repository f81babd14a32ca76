import fc from "fast-check";
import { integrateBatch } from "lexgrad";
import { expect, test } from "vitest";
import { expectRelative, SEED } from "../support/checks.ts";

const x = 0.7;
const valueAt = (potential, params) =>
  integrateBatch({ potential, params, x0: x, p0: 0, dt: 1, steps: 0 }).energy[0];

function errorOf(potential, params) {
  try {
    valueAt(potential, params);
  } catch (error) {
    return error;
  }
}

test.each([
  ["2^3^2", 512],
  ["2**3**2", 512],
  ["-x^2", -(x ** 2)],
  ["2^-x^2", 2 ** -(x ** 2)],
  ["x^-2*3", 3 / x ** 2],
  ["1 - x - 2", -1 - x],
  ["8/x/2", 4 / x],
  ["--x + +1", x + 1],
  ["1.5e-3*x + .5 + 2.", 1.5e-3 * x + 2.5],
  ["x^x", x ** x],
  ["(-x)^3 + x^0", 1 - x ** 3],
  ["x^(1/3) * 10^-0.5", Math.cbrt(x) / Math.sqrt(10)],
  ["min(3, x, 2) + max(x, -x)", 2 * x],
  ["ln(x)", Math.log(x)],
  [
    "Math.sin(Math.PI*x) + np.arctan(x) + Math.pow(Math.E, x)",
    Math.sin(Math.PI * x) + Math.atan(x) + Math.exp(x),
  ],
  ["−2×π·x ÷ 3", (-2 * Math.PI * x) / 3],
  ["½*x² + x⁻¹²", x ** 2 / 2 + x ** -12],
  ["√(1 + x) * √x", Math.sqrt((1 + x) * x)],
  ["V(x) = x^2;", x ** 2],
  [" U =\tx.^2\n.* 3", 3 * x ** 2],
])("%s", (text, expected) => {
  expectRelative(valueAt(text), expected, 2e-15);
});

test("parameters are per member, may have any name, and `mass` is the member's own", () => {
  const params = JSON.parse('{ "ω": [1, 2], "constructor": 3, "__proto__": 5 }');
  const { energy } = integrateBatch({
    potential: "mass*ω^2*x + constructor + __proto__",
    params,
    mass: [2, 4],
    x0: 1,
    p0: 0,
    dt: 1,
    steps: 0,
  });
  expect([...energy]).toEqual([10, 24]);
});

test("an exponent may be a parameter, whole or not", () => {
  const n = [2, 3, 4, 2.5, -1];
  const options = { x0: 0.9, p0: -0.3, dt: 0.05, steps: 10 };
  const { x: ends } = integrateBatch({ potential: "x^n", params: { n }, ...options });
  for (const [i, power] of n.entries())
    expectRelative(ends[i], integrateBatch({ potential: `x^${power}`, ...options }).x[0], 1e-14);
  const through = integrateBatch({ potential: "x^n/2", params: { n: 2 }, x0: 0, p0: 1, dt: 0.3, tEnd: 10 });
  expectRelative(through.x[0], Math.sin(10), 1e-13);
});

test.each([
  ["2x", 1, /write 2\*x/],
  ["x (x + 1)", 2, /write x\*\(/],
  ["k(x + 1)", 0, /unknown function "k"; for a product write k\*/],
  ["1 + coss(x)", 4, /Did you mean "cos"/],
  ["sin x", 0, /write sin\(x\)/],
  ["sin^2(x)", 0, /sin\(x\)\^2/],
  ["|x|", 0, /abs/],
  ["x > 0 ? x : 0", 2, /heaviside, abs, min and max/],
  ["1,5*x", 1, /decimals with a point/],
  ["(x + 1", 0, /never closed/],
  ["x + 1)", 5, /unexpected "\)"/],
  ["x +", 3, /not the end/],
  ["", 0, /not the end/],
  ["max(x)", 0, /two or more/],
  ["sin(x, 1)", 0, /one argument/],
  ["1e999*x", 0, /not a finite number/],
  ["V(x) = x + depth", 11, /parameter "depth" has no value/],
  ["e^x", 0, /exp\(u\)/],
  ["kx", 0, /write k\*x/],
  ["toString*x", 0, /parameter "toString" has no value/],
  ["process.exit(1)", 7, /unexpected "\."/],
])("%j is refused at its place", (text, position, message) => {
  const error = errorOf(text);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toMatch(message);
  expect(error.position).toBe(position);
  expect(error.message.split("\n").at(-1)).toBe(`  ${" ".repeat(position)}^`);
});

test("a misspelt parameter is matched with the one given", () => {
  expect(errorOf("omega*x", { omgea: 1 }).message).toMatch(/"omega" has no value.*Did you mean "omgea"/);
});

test("length and depth have limits, and formulas at the limits work", () => {
  expectRelative(valueAt(`${"x+".repeat(4999)}x`), 5000 * x, 1e-12);
  expectRelative(
    valueAt(`${"sin(".repeat(100)}x${")".repeat(100)}`),
    Array(100)
      .fill(0)
      .reduce((u) => Math.sin(u), x),
    1e-14,
  );
  const series = Array.from({ length: 500 }, (_, k) => k + 1);
  expectRelative(
    valueAt(series.map((k) => `cos(${k}*x)/${k}`).join("+")),
    series.reduce((sum, k) => sum + Math.cos(k * x) / k, 0),
    1e-13,
  );
  for (const text of [
    "x+".repeat(500_001),
    "(".repeat(9000),
    `${"-".repeat(9000)}x`,
    `${"x^".repeat(4000)}x`,
    `${"√".repeat(9000)}x`,
  ]) {
    expect(errorOf(text)).toBeInstanceOf(RangeError);
    expect(errorOf(text).message).toMatch(/1000000 characters.*Shorten|nested more than 100.*Write/);
  }
});

test("random text runs, or gives a located error", () => {
  const piece = fc.constantFrom(
    ..."x x x 1 2.5 0 1e3 + + - * / ^ ** ( ( ) ) , . ² ⁻ = | k pi sin( exp( max( log( abs( √ ;".split(" "),
    " ",
  );
  const text = fc.oneof(
    fc.array(piece, { maxLength: 9 }).map((pieces) => pieces.join("")),
    fc.string({ unit: "binary" }),
  );
  let valid = 0;
  const property = fc.property(text, (potential) => {
    const error = errorOf(potential);
    if (error) expect(error.position, error.message).toBeLessThanOrEqual(potential.length);
    else valid++;
  });
  fc.assert(property, { seed: SEED, numRuns: 10_000 });
  expect(valid).toBeGreaterThan(100);
});

test("formulas pushed out of the cache come back", () => {
  for (let round = 0; round < 2; round++)
    for (let c = 1; c <= 70; c++) expect(valueAt(`${c} + x`)).toBe(c + x);
});
