// Tree → terms. Chooses each operation's rule, guards poles and domains, and rewrites the few forms that would
// overflow or cancel as written.
import { type Graph, type Op, Stage } from "./graph.js";
import * as hyperbolic from "./hyperbolic.js";
import type { Operator, Tree, UnaryName } from "./parse.js";
import * as rules from "./rules.js";
import {
  compose,
  constant,
  dipsBelow,
  extremum,
  isConstant,
  mayVanish,
  product,
  sum,
  type Term,
  turnOf,
  variable,
} from "./term.js";

/** Beyond this, repeated squaring is no cheaper than the general power. */
const MAX_WHOLE_EXPONENT = 128;

function number(like: Term, value: number): Term {
  return constant(like.secant.graph.of(value));
}

function negated(u: Term): Term {
  return product(number(u, -1), u);
}

function neverZero(term: Term): Term {
  return { ...term, factors: [] };
}

/** f(u) for a function that vanishes only where u does. */
function zeroAtZero(rule: rules.Rule, u: Term): Term {
  return { ...compose(rule, u), factors: [u] };
}

function guarded(term: Term, mask: Op): Term {
  return isConstant(term) ? term : { ...term, blocked: term.blocked.or(mask) };
}

function goesNegative(u: Term): Op {
  // Tangents pass under a kink that only touches zero, as that of |x| + x² does.
  return u.end[0].lt(0).or(dipsBelow(u, u.hasKinks ? -0.25 : -1e-9));
}

// A bump that is 2⁸ times higher within a step than at its ends is as unseen as a pole, and is guarded like one.
const SPIKE = 8 * Math.LN2;

/** For exp(u). */
function leapsPeak(u: Term): Op {
  const { turns, extreme } = turnOf(u);
  return turns.and(extreme.sub(u.start[0].max(u.end[0])).gt(SPIKE));
}

/** For sech(u). */
function leapsOrigin({ start: [first], end: [last] }: Term): Op {
  return first
    .opposes(last)
    .and(first.abs().gt(SPIKE / 2))
    .and(last.abs().gt(SPIKE / 2));
}

function reciprocal(u: Term): Term {
  const { form } = u;
  if (isConstant(u)) return constant(u.start[0].inverse());
  if (form?.name === "scaled") return quotient(reciprocal(form.of), form.factor);
  if (form?.name === "power") return power(reciprocal(form.of), number(u, form.exponent));
  if (form?.name === "exp") return FUNCTIONS.exp(negated(form.of));
  if (form?.name === "cosh")
    return neverZero(guarded(compose(hyperbolic.sech, form.of), leapsOrigin(form.of)));
  if (form?.name === "one plus" && form.of.form?.name === "exp")
    return neverZero(compose(hyperbolic.logistic, product(number(u, 0.5), form.of.form.of)));
  return neverZero(guarded(compose(rules.reciprocal, u), mayVanish(u)));
}

function quotient(a: Term, b: Term): Term {
  return isConstant(a) && isConstant(b) ? constant(a.start[0].div(b.start[0])) : product(a, reciprocal(b));
}

function literalPower(u: Term, c: number): Term {
  const { form } = u;
  if (c === 0 || c === 1) return c === 0 ? guarded(number(u, 1), u.blocked) : u;
  if (c < 0) return isConstant(u) ? reciprocal(literalPower(u, -c)) : literalPower(reciprocal(u), -c);
  if (Number.isInteger(c))
    return {
      ...zeroAtZero(rules.wholePower(c), u),
      form: form?.name === "power" ? undefined : { name: "power", of: u, exponent: c },
    };
  // √(u²) has a kink, not a domain.
  if (form?.name === "power" && form.exponent % 2 === 0)
    return power(FUNCTIONS.abs(form.of), number(u, form.exponent * c));
  return guarded(zeroAtZero(rules.halfPower(c), u), goesNegative(u));
}

function power(u: Term, exponent: Term): Term {
  if (!isConstant(exponent)) return FUNCTIONS.exp(product(exponent, FUNCTIONS.log(u)));
  const [c] = exponent.start;
  if (c.kind === "constant" && Number.isInteger(2 * c.value) && Math.abs(c.value) <= MAX_WHOLE_EXPONENT)
    return literalPower(u, c.value);
  const [parity] = c.graph.of(-1).call("power", c);
  const outOfDomain = parity.eq(parity).select(0, goesNegative(u));
  return guarded(zeroAtZero(rules.anyPower(c), u), outOfDomain.or(c.lt(0).and(mayVanish(u))));
}

/** exp(u) − 1 and 1 − exp(u) keep their digits for small u, where a Morse or Toda well has its floor. 1 + u is marked for `reciprocal` and `log`. */
function plus(a: Term, b: Term): Term {
  const [fixed, varying] = isConstant(a) ? [a, b] : [b, a];
  const { form } = varying;

  const [factor, inner] = form?.name === "scaled" ? [form.factor, form.of] : [number(a, 1), varying];
  if (inner.form?.name !== "exp" || factor.start[0].neg() !== fixed.start[0]) {
    const total = sum(a, b);
    return fixed.start[0].is(1) ? { ...total, form: { name: "one plus", of: varying } } : total;
  }
  return product(factor, guarded(zeroAtZero(rules.expm1, inner.form.of), inner.blocked));
}

const FUNCTIONS: Record<UnaryName, (u: Term) => Term> = {
  sin: (u) => ({ ...compose(rules.sin, u), angle: u }),
  cos: (u) => ({ ...compose(rules.cos, u), angle: u }),
  tan: (u) => quotient(FUNCTIONS.sin(u), FUNCTIONS.cos(u)),
  exp: (u) => ({ ...neverZero(guarded(compose(rules.exp, u), leapsPeak(u))), form: { name: "exp", of: u } }),
  log(u) {
    if (u.form?.name === "cosh") return zeroAtZero(hyperbolic.logCosh, u.form.of);
    if (u.form?.name === "exp") return u.form.of;
    const term = guarded(compose(rules.log, u), mayVanish(u));
    return u.form?.name === "one plus" ? { ...term, factors: [u.form.of] } : term;
  },
  sqrt: (u) => literalPower(u, 0.5),
  sinh: (u) => zeroAtZero(hyperbolic.sinh, u),
  cosh: (u) => ({ ...neverZero(compose(hyperbolic.cosh, u)), form: { name: "cosh", of: u } }),
  tanh: (u) => zeroAtZero(hyperbolic.tanh, u),
  atan: (u) => zeroAtZero(rules.atan, u),
  abs: (u) => ({ ...zeroAtZero(rules.abs, u), hasKinks: !isConstant(u) }),
};

const OPERATORS: Record<Operator, (a: Term, b: Term) => Term> = {
  "+": plus,
  "-": (a, b) => plus(a, negated(b)),
  "*": product,
  "/": quotient,
  "^": power,
  min: (a, b) => extremum(a, b, -1),
  max: (a, b) => extremum(a, b, 1),
};

export function parameterOp(graph: Graph, index: number): Op {
  return graph.make("parameter", [], index, Stage.Parameters);
}

export function termOf(tree: Tree, graph: Graph): Term {
  switch (tree.kind) {
    case "number":
      return constant(graph.of(tree.value));
    case "x":
      return variable(graph);
    case "parameter":
      return constant(parameterOp(graph, tree.index));
    case "call":
      return FUNCTIONS[tree.name](termOf(tree.argument, graph));
    case "chain":
      return tree.links.reduce(
        (left, { operator, operand }) => OPERATORS[operator](left, termOf(operand, graph)),
        termOf(tree.first, graph),
      );
  }
}
