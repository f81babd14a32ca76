// Sums of exponentials under a logarithm or in a divisor, in forms that overflow only when their value does.

import type { Op } from "../../arithmetic/graph.js";
import { type Expression, operandsOf, sumOf } from "../expression.js";
import { exp, expm1, log } from "../functions/exponential.js";
import { cosh, logistic, sech, sinh, softplus, tanh } from "../functions/hyperbolic.js";
import { asPower, raised } from "../functions/powers.js";

/** weight·exp(exponent) */
interface Exponential {
  weight: Op;
  exponent: Expression;
}

/** Nothing unless every term is a constant or an exponential, and one is not constant. */
function asExponentials(terms: readonly Expression[]): Exponential[] | undefined {
  const { algebra } = terms[0];
  const found: Exponential[] = [];
  for (const term of terms) {
    const one = { weight: algebra.graph.of(1), exponent: algebra.of(0) };
    const factors = operandsOf("product", term);
    for (const factor of factors) {
      if (factor.fixed) one.weight = one.weight.mul(factor.fixed);
      else if (factor.rules === exp || (factor.rules === expm1 && terms.length === 1 && factors.length === 1))
        one.exponent = one.exponent.plus(factor.args[0]);
      else return undefined;
    }
    found.push(one);
    if (term.rules === expm1) found.push({ weight: one.weight.neg(), exponent: algebra.of(0) });
  }
  return found.some(({ exponent }) => !exponent.fixed) ? found : undefined;
}

const isPositive = ({ weight }: Exponential): boolean => weight.kind === "constant" && weight.value > 0;

/** log(eᵃ + eᵇ) = a + softplus(b − a), for positive weights. */
function logOfSum(parts: readonly Exponential[]): Expression {
  return parts
    .map(({ weight, exponent }) =>
      weight.is(1) ? exponent : exponent.plus(exponent.algebra.of(weight).call(log)),
    )
    .sort((a, b) => +!a.fixed - +!b.fixed)
    .reduce((a, b) => a.plus(b.minus(a).call(softplus)));
}

/** The logarithm of a sum of `terms`, if they are exponentials. Members with a weight that is not positive get `asWritten`. */
export function logOfExponentials(
  terms: readonly Expression[],
  asWritten: (terms: Expression[]) => Expression,
): Expression | undefined {
  const parts = asExponentials(terms);
  if (!parts || parts.some((part) => part.weight.kind === "constant" && !isPositive(part))) return undefined;
  if (parts.every(isPositive)) return logOfSum(parts);
  const { algebra } = terms[0];
  const mask = parts
    .filter((part) => !isPositive(part))
    .map(({ weight }) => weight.gt(0))
    .reduce((a, b) => a.and(b));
  // The side that is not chosen must stay finite too.
  return algebra.choice(
    mask,
    logOfSum(
      parts.map((part) => (isPositive(part) ? part : { ...part, weight: mask.select(part.weight, 1) })),
    ),
    asWritten(
      parts.map(({ weight, exponent }) =>
        exponent.fixed ? algebra.of(weight) : algebra.choice(mask, 0, exponent).call(exp).times(weight),
      ),
    ),
  );
}

/** The logarithm of a factor that is one over a sum of exponentials, or a power of that. */
function logOfDivisor(factor: Expression): Expression | undefined {
  const [base, power] = asPower(factor);
  if (power.kind !== "constant") return undefined;
  if (base.rules === logistic) return base.args[0].times(2).call(softplus).times(power.neg());
  const parts =
    power.value < 0 && base.head.kind === "sum" ? asExponentials(operandsOf("sum", base)) : undefined;
  return parts?.every(isPositive) ? logOfSum(parts).times(power) : undefined;
}

/** Takes such divisors into the exponentials that they divide. Nothing if there are none. */
export function mergeExponentials(factors: readonly Expression[]): Expression[] | undefined {
  const logs = factors.map(logOfDivisor);
  const divisors = factors.filter((_, k) => logs[k]);
  if (divisors.length === 0) return undefined;
  const { algebra } = factors[0];
  const exponent = logs.reduce((total: Expression, part) => total.plus(part ?? 0), algebra.of(0));
  const rest: Expression[] = [];
  let terms: Exponential[] = [{ weight: algebra.graph.of(1), exponent }];
  for (const factor of factors.filter((_, k) => !logs[k])) {
    const parts = terms.length > 8 ? undefined : asExponentials(operandsOf("sum", factor));
    if (!parts) rest.push(factor);
    else
      terms = terms.flatMap((a) =>
        parts.map((b) => ({ weight: a.weight.mul(b.weight), exponent: a.exponent.plus(b.exponent) })),
      );
  }
  // Alone, the logistic function is safe as it is.
  if (
    rest.length + divisors.length === factors.length &&
    divisors.every((one) => asPower(one)[0].rules === logistic)
  )
    return undefined;
  return [
    ...rest,
    terms.map((term) => term.exponent.call(exp).times(term.weight)).reduce((a, b) => a.plus(b)),
  ];
}

/** sinh u·sechⁿu = tanh u·sechⁿ⁻¹u */
export function mergeHyperbolic(factors: readonly Expression[]): Expression[] | undefined {
  for (const [k, { rules, args }] of factors.entries()) {
    const place =
      rules === sinh ? factors.findIndex((other) => asPower(other)[0] === args[0].call(sech)) : -1;
    if (place < 0) continue;
    const [base, power] = asPower(factors[place]);
    return factors.with(k, args[0].call(tanh)).with(place, raised(base, power.sub(1)));
  }
  return undefined;
}

/** The logarithm of a function that overflows or underflows at a moderate argument. That of sinh leaves out a tanh. */
function logOfGrowth({ rules, args: [u] }: Expression): Expression | undefined {
  if (rules === logistic) return u.times(2).call(softplus).times(-1);
  return rules === sech || rules === sinh ? cosh.log?.(u).times(rules === sech ? -1 : 1) : rules?.log?.(u);
}

/** A factor that may overflow and another that may underflow become one exponential. */
export function mergeGrowth(factors: readonly Expression[]): Expression[] | undefined {
  const powers = factors.map(asPower);
  const logs = powers.map(([base, c]) =>
    c.kind === "constant" && c.value > 0 ? logOfGrowth(base)?.times(c) : undefined,
  );
  const merged = powers.filter((_, k) => logs[k]);
  const mayGrow = merged.some(([{ rules }]) => rules?.mayOverflow);
  if (merged.length < 2 || !mayGrow || !merged.some(([{ rules }]) => rules?.flatBeyond)) return undefined;
  const signs = merged.flatMap(([{ rules, args }, c]) =>
    rules === sinh ? raised(args[0].call(tanh), c) : [],
  );
  return [...factors.filter((_, k) => !logs[k]), ...signs, sumOf(logs.flatMap((one) => one ?? [])).call(exp)];
}
