// The operators of a formula. They rewrite the few forms that would overflow or cancel as written.

import { extremumValue } from "../arithmetic/term.js";
import { type Expression, operandsOf } from "./expression.js";
import { exp, expm1, log, log1p } from "./functions/exponential.js";
import { logistic } from "./functions/hyperbolic.js";
import { literalExponent, powerOf, reciprocal } from "./functions/powers.js";
import { abs } from "./functions/switches.js";
import { logOfExponentials } from "./rewrite/exponentials.js";

/** The n of uⁿ, for n = 2, 3, … */
function wholeExponent({ rules }: Expression): number | undefined {
  const n = rules?.exponent && literalExponent(rules.exponent);
  return n !== undefined && n > 1 && Number.isInteger(n) ? n : undefined;
}

function inverse(u: Expression): Expression {
  if (u.fixed) return u.algebra.of(u.fixed.inverse());
  const [factor, scaled] = u.split("product") ?? [];
  if (factor && scaled) return inverse(scaled).times(factor.inverse());
  const n = wholeExponent(u);
  if (n) return literalPower(inverse(u.args[0]), n);
  if (u.rules?.inverse) return u.rules.inverse(u.args[0]);
  const [one, rest] = u.split("sum") ?? [];
  if (one?.is(1) && rest?.rules === exp) return rest.args[0].times(0.5).call(logistic);
  return u.call(reciprocal(u.algebra.graph));
}

export function quotient(a: Expression, b: Expression): Expression {
  return a.fixed && b.fixed ? a.algebra.of(a.fixed.div(b.fixed)) : a.times(inverse(b));
}

/** For a c that `literalExponent` gives. */
export function literalPower(u: Expression, c: number): Expression {
  const { algebra } = u;
  if (c === 0 || c === 1) return c === 0 ? algebra.of(1) : u;
  if (c < 0) return u.fixed ? inverse(literalPower(u, -c)) : literalPower(inverse(u), -c);
  if (u.rules?.exponent?.is(0.5) && c % 2 === 0) return literalPower(u.args[0], c / 2);
  // √(u²) has a kink, not a domain.
  const n = wholeExponent(u);
  if (n && n % 2 === 0 && !Number.isInteger(c)) return power(u.args[0].call(abs), algebra.of(n * c));
  return u.call(powerOf(algebra.graph.of(c)));
}

export function logarithm(u: Expression): Expression {
  if (u.rules?.log) return u.rules.log(u.args[0]);
  const terms = operandsOf("sum", u);
  const one = terms.findIndex(({ fixed }) => fixed?.is(1));
  const asWritten = (parts: Expression[]): Expression =>
    one >= 0 && parts.length > 1
      ? parts
          .toSpliced(one, 1)
          .reduce((a, b) => sum(a, b))
          .call(log1p)
      : parts.reduce((a, b) => a.plus(b)).call(log);
  return logOfExponentials(terms, asWritten) ?? (one >= 0 ? asWritten(terms) : u.call(log));
}

export function power(u: Expression, exponent: Expression): Expression {
  if (!exponent.fixed) return exponent.times(logarithm(u)).call(exp);
  const c = literalExponent(exponent.fixed);
  return c === undefined ? u.call(powerOf(exponent.fixed)) : literalPower(u, c);
}

/** c·exp(u) − c keeps its digits for small u, where a Morse or Toda well has its floor. */
export function sum(a: Expression, b: Expression): Expression {
  const total = a.plus(b);
  const [constant, rest] = total.split("sum") ?? [];
  if (!constant || !rest) return total;
  const [factor, inner] = rest.split("product") ?? [constant.graph.of(1), rest];
  return inner.rules === exp && factor.neg() === constant ? inner.args[0].call(expm1).times(factor) : total;
}

export function extremum(kind: "min" | "max", a: Expression, b: Expression): Expression {
  const { algebra } = a;
  if (a.fixed && b.fixed) return algebra.of(extremumValue(kind, a.fixed, b.fixed));
  return algebra.make({ kind }, b.fixed ? [b, a] : [a, b]);
}
