// asin u and acos u turn back where u touches ±1, because √(1 − u²) has a kink there. If u is written as a sine, a cosine
// or the cosine between two vectors, that root is the length of something that passes through zero, and keeps its digits.
import { scaled } from "../../expression/derivatives.js";
import { type Expression, operandsOf, sumOf } from "../../expression/expression.js";
import { asPower, raised } from "../../expression/functions/powers.js";
import { cos, sin } from "../../expression/functions/trigonometric.js";
import { isMultiple } from "../../expression/signs.js";

/** √(1 − u²) is the length of `vector`, times `scale`. */
export interface Complement {
  vector: Expression[];
  scale: Expression;
}

type Power = [base: Expression, exponent: number];

function powersIn(product: Expression, outer = 1): Power[] {
  return operandsOf("product", product).flatMap((factor): Power[] => {
    const [base, exponent] = asPower(factor);
    if (exponent.kind !== "constant") return [[factor, outer]];
    return base !== factor && base.head.kind === "product"
      ? powersIn(base, outer * exponent.value)
      : [[base, outer * exponent.value]];
  });
}

/** The a, b, … of a² + b² + …; nothing for any other sum. */
function sidesOf(squares: Expression): Expression[] | undefined {
  const sides = operandsOf("sum", squares).map((term) => {
    const { head, args, rules, fixed, algebra } = term;
    if (fixed) return algebra.of(fixed.sqrt());
    return rules?.exponent?.is(2) || (head.kind === "product" && args[0] === args[1]) ? args[0] : undefined;
  });
  return sides.every((side) => side !== undefined) ? sides : undefined;
}

/** Takes a side that is ±u out of the list. */
function take(sides: Expression[], u: Expression): boolean {
  const place = sides.findIndex((side) => isMultiple(side, u, 1) || isMultiple(side, u, -1));
  return place >= 0 && sides.splice(place, 1).length > 0;
}

/** The components of a × b, if `dot` is a·b. */
function crossProduct(dot: Expression, ofA: Expression[], ofB: Expression[]): Expression[] | undefined {
  const pairs: [Expression, Expression][] = [];
  for (const term of operandsOf("sum", dot)) {
    const factors = operandsOf("product", term);
    const [fixed, varying] = [
      factors.filter((factor) => factor.fixed),
      factors.filter((factor) => !factor.fixed),
    ];
    const sign = fixed.reduce((a, b) => a.times(b), term.algebra.of(1));
    if (varying.length !== 2 || !(sign.fixed?.is(1) || sign.fixed?.is(-1))) return undefined;
    const [a, b] = take(ofA, varying[0]) ? varying : take(ofA, varying[1]) ? varying.toReversed() : [];
    if (!b || !take(ofB, b)) return undefined;
    pairs.push([a, b.times(sign)]);
  }
  if (ofA.length + ofB.length > 0) return undefined;
  return pairs.flatMap(([a, b], k) => pairs.slice(0, k).map(([c, d]) => a.times(d).minus(c.times(b))));
}

export function complementOf(u: Expression): Complement | undefined {
  const { algebra } = u;
  const [sign, rest] = scaled(u);
  if (!rest || !(sign.is(1) || sign.is(-1))) return undefined;
  if (rest.rules === sin || rest.rules === cos)
    return { vector: [rest.args[0].call(rest.rules === sin ? cos : sin)], scale: algebra.of(1) };

  const powers = powersIn(rest);
  const [radicands, numerators] = [-0.5, 1].map((wanted) =>
    powers.flatMap(([base, n]) => (n === wanted ? base : [])),
  );
  const [first, second] = radicands.map(sidesOf);
  if (!first || radicands.length > 2 || numerators.length !== 1 || powers.length !== radicands.length + 1)
    return undefined;
  const vector =
    radicands.length === 1
      ? take(first, numerators[0]) && first
      : second && crossProduct(numerators[0], first, second);
  const scale = radicands
    .map((radicand) => raised(radicand, algebra.graph.of(-0.5)))
    .reduce((a, b) => a.times(b));
  return vector && vector.length > 0 ? { vector, scale } : undefined;
}

/** Up to here, the terms that `squaredAngle` leaves out are below rounding error. */
export const NEARLY_STRAIGHT = 1 / 64;
const TERMS = 9;

/** acos²(1 − z) = Σ 2(2z)ⁿ/(n²·C(2n, n)), which is smooth at z = 0 though acos is not. */
export function squaredAngle(z: Expression): Expression {
  const coefficients = [2];
  for (let n = 1; n < TERMS; n++) coefficients.push((coefficients[n - 1] * n * n) / ((n + 1) * (2 * n + 1)));
  return coefficients.reduceRight((sum, coefficient) => sum.plus(coefficient).times(z), z.algebra.of(0));
}

export function lengthOf(vector: readonly Expression[]): Expression {
  const { graph } = vector[0].algebra;
  return raised(sumOf(vector.map((side) => raised(side, graph.of(2)))), graph.of(0.5));
}
