// The compiled module's derivatives and divided differences, against 90-digit values.
import { expect, test } from "vitest";
import { useScalarSystem } from "../../../src/engine/scalar.ts";
import {
  CURVATURE,
  DISPLACEMENT,
  PluginEntry,
  SECANT,
  SLOPE,
  SLOPE_EXCESS,
  START_FRAME,
  THIRD,
} from "../../../src/kernel/contract.ts";
import { withKernel } from "../../../src/kernel/kernel.ts";
import { checkProblem, SYSTEM_KEYS } from "../../../src/options/problem.ts";
import { exactly, Precise, preciseFormula } from "../../support/precise.ts";

const STEPS = [0, 1e-300, 1e-17, 1e-8, 1e-3, 0.06, 0.13, 0.9, 2.5, 10].flatMap((d) =>
  d === 0 ? [0] : [d, -d],
);
const ANYWHERE = [-3.1, -0.4, 1e-9, 0.75, 6];
const POSITIVE = [1e-10, 0.3, 1, 12];
const WITHIN_ONE = [-0.999999, -0.4, 1e-9, 0.75, 0.93];
const ABOVE_ONE = [1 + 1e-9, 1.3, 12, 1e8];
const FAR = [...ANYWHERE, -40, 300];

const DOMAINS = new Map([
  [POSITIVE, (x) => x > 0],
  [WITHIN_ONE, (x) => Math.abs(x) < 1],
  [ABOVE_ONE, (x) => x > 1],
]);

/** One lane for each step. */
function compiled(potential, x) {
  return withKernel((kernel) => {
    useScalarSystem(kernel, checkProblem({ potential, x0: 0, p0: 0 }, SYSTEM_KEYS, {}));
    const { heap } = kernel;
    const [state, end] = [kernel.rows.byteOffset, 16 * Math.ceil(STEPS.length / 2)];
    const entry = (name) => kernel.exports.table.get(kernel.link([undefined])[0] + PluginEntry[name]);
    kernel.rows.fill(0).fill(x, 0, end / 8);
    heap.set(STEPS, DISPLACEMENT / 8);
    entry("Hoist")(0, end);
    entry("Prepare")(state, START_FRAME, 0, end);
    entry("Secant")(state, 0, 0, end);
    const row = (address) => [...heap.subarray(address / 8, address / 8 + STEPS.length)];
    return {
      secants: row(SECANT),
      excesses: row(SLOPE_EXCESS),
      derivatives: [SLOPE, CURVATURE, THIRD].map((offset) => row(START_FRAME + offset)[0]),
    };
  });
}

/** V′ to V⁗ by differences at a tiny spacing. */
function preciseDerivatives(V, x, count) {
  const spacing = x.abs().plus(1e-12).times(1e-18);
  let values = Array.from({ length: count + 1 }, (_, j) => V(x.plus(spacing.times(j))));
  return Array.from({ length: count }, () => {
    values = values.slice(1).map((value, j) => value.minus(values[j]).div(spacing));
    return values[0].toNumber();
  });
}

test.each([
  ...[
    "sin(x)",
    "cos(x)",
    "tan(x)",
    "atan(x)",
    "abs(x)",
    "x^2",
    "x^3",
    "x^8",
    "max(x, 0.55)",
    "min(x, -x/2)",
    "max(x, 0)^2.5",
    "2^x",
  ].map((text) => [text, ANYWHERE]),
  ...["exp(x)", "1 - exp(-x)", "sinh(x)", "cosh(x)", "1/cosh(x)", "log(cosh(x))"].map((text) => [text, FAR]),
  ["tanh(x)", [...ANYWHERE, -20]],
  ["1/(1 + exp(x))", [...ANYWHERE, -20, 300]],
  ...["log(x)", "sqrt(x)", "1/x", "x^-12", "x^1.5", "x^-0.5", "x^0.3", "x^-2.7", "x^x"].map((text) => [
    text,
    POSITIVE,
  ]),
  ...["asin(x)", "acos(x)", "atanh(x)", "log1p(x)"].map((text) => [text, WITHIN_ONE]),
  ...["sec(x)", "csc(x)", "cot(x)", "cbrt(x)", "coth(x)", "expit(x)", "atan2(x, 2)"].map((text) => [
    text,
    ANYWHERE,
  ]),
  ...["sech(x)", "csch(x)", "expm1(x)"].map((text) => [text, FAR]),
  ...["log2(x)", "log10(x)"].map((text) => [text, POSITIVE]),
  ...["hypot(x, 2)", "atan2(1, x)", "atan2(x - 20, -9)"].map((text) => [text, [-3.1, -0.4, 0.75]]),
  ["asinh(x)", [...FAR, 1e12]],
  ["acosh(x)", ABOVE_ONE],
  ["erf(x)", [-3.1, -0.51, 1e-9, 0.1, 0.49, 1.2]],
  ["erfc(x)", [-3.1, -0.4, 1e-9, 0.49, 0.51, 1.2, 6, 6.5, 11]],
  ["abs(x)^3.3", ANYWHERE],
  ["x*sin(x)/(2 + x^2)", [0.75, -0.4]],
])("%s is within a few ulps of its conditioning", (text, points) => {
  const V = preciseFormula(text);
  for (const x of points) {
    const { secants, excesses, derivatives } = compiled(text, x);
    const start = exactly(x);
    const atStart = V(start);
    const truths = preciseDerivatives(V, start, 4);
    for (const [k, value] of derivatives.entries()) {
      const scale = Math.abs(truths[k]) + Math.abs(x * truths[k + 1]) + (k === 2 ? Math.abs(truths[0]) : 0);
      expect(Math.abs(value - truths[k]), `derivative ${k + 1} at ${x}`).toBeLessThanOrEqual(
        8 * Number.EPSILON * scale + 1e-25,
      );
    }
    for (const [lane, d] of STEPS.entries()) {
      if (DOMAINS.get(points)?.(x + d) === false) continue;
      const isTiny = Math.abs(d) < 1e-100;
      const step = isTiny ? new Precise(1e-40) : exactly(d);
      const truth = V(start.plus(step)).minus(atStart).div(step);
      const [endSlope] = preciseDerivatives(V, start.plus(step), 1);
      // What an ulp in x, and one in d, would do to the secant.
      const byX = Math.abs(d) < 1e-6 * Math.abs(x) ? x * truths[1] : (x * (endSlope - truths[0])) / d;
      const scale = truth.abs().toNumber() + Math.abs(byX) + Math.abs(endSlope - truth.toNumber());
      expect(
        exactly(secants[lane]).minus(truth).abs().toNumber(),
        `secant at ${x} over ${d}`,
      ).toBeLessThanOrEqual(4 * Number.EPSILON * scale + 1e-60);
      expect(
        Math.abs(secants[lane] + excesses[lane] - endSlope),
        `end slope at ${x} over ${d}`,
      ).toBeLessThanOrEqual(1e-9 * (scale + Math.abs(truths[0])) + 1e-25);
    }
  }
});
