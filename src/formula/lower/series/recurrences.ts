// Expressions → the recurrences of their Taylor coefficients in time (Jorba and Zou, Experimental Mathematics 14, 2005).
// The values at the start of the step come from the rules of the functions, so they keep their digits. Here they are only
// factors.

import type { Link } from "../../arithmetic/family.js";
import type { Op } from "../../arithmetic/graph.js";
import { reachable } from "../../arithmetic/reachable.js";
import { bottomUp, type Expression, isNonlinear } from "../../expression/expression.js";
import { asPower, raised } from "../../expression/functions/powers.js";
import type { Variable } from "../../system/system.js";
import { factorProducts } from "./factoring.js";
import { type Combination, factorsOf, lagOf, operandsOf, type Recurrence, type Tail } from "./tail.js";

export interface Recurrences {
  /** The unit of time. */
  scale: Op;
  /** In an order in which each coefficient can be worked out. */
  tails: Tail[];
  /** One for each variable, then one for each watched expression. */
  outputs: { value: Op; tail: Tail }[];
}

const NOTHING: Combination = new Map();

function combine(...parts: readonly (readonly [Combination, Op])[]): Combination {
  const total = new Map<Tail, Op>();
  for (const [combination, scale] of parts)
    for (const [tail, factor] of combination) total.set(tail, factor.mul(scale).add(total.get(tail) ?? 0));
  return new Map([...total].filter(([, factor]) => !factor.is(0)));
}

/** A mask, if an expression is constant wherever that does not hold, as a function of max(u, 0) is. */
function gateFrom({ head, args }: Expression, gateOf: (part: Expression) => Op | undefined): Op | undefined {
  const gates = args.filter(({ fixed }) => !fixed).map((arg) => gateOf(arg));
  if (head.kind === "choice" && gates.length === 1) {
    const taken = args[1].fixed ? head.mask : head.mask.not();
    return gates[0] ? taken.and(gates[0]) : taken;
  }
  return head.kind !== "choice" && !("links" in head) && gates.every((gate) => gate === gates[0])
    ? gates[0]
    : undefined;
}

/** The u of c₀ + c₁·u, which has the same tail but for a factor. */
function coreOf(whole: Expression): Expression {
  const rest = (whole.split("sum") ?? whole.split("product"))?.[1];
  return rest ? coreOf(rest) : whole;
}

/**
 * The parts whose series must be kept for a product, with how many products read each. All their users read that one series,
 * so u·(1 + u/4) is a square.
 */
function multipliedIn(roots: readonly Expression[]): Map<Expression, number> {
  const counts = new Map<Expression, number>();
  for (const { args } of reachable(roots).filter(isNonlinear))
    for (const core of args.map(coreOf)) counts.set(core, (counts.get(core) ?? 0) + 1);
  return counts;
}

/** A tail is in the family of whatever it reads. It may read a later one, so this goes round until nothing changes. */
function assignFamilies(tails: readonly Tail[]): void {
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const tail of tails) {
      if (
        tail.family ||
        (tail.rule.kind !== "sum" && tail.rule.kind !== "weighted" && tail.rule.kind !== "product")
      )
        continue;
      tail.family = [...factorsOf(tail), ...operandsOf(tail)].find(({ family }) => family)?.family;
      isChanged ||= tail.family !== undefined;
    }
  }
}

/** Time is measured in units of `scale`. `radicands` has a mask for each: it is 0, as far as rounding error shows. */
export function recurrencesOf(
  variables: readonly Variable[],
  watched: readonly Expression[],
  valueAt: (expression: Expression) => Op,
  scale: Op,
  radicands: ReadonlyMap<Expression, Op>,
): Recurrences {
  const { algebra } = variables[0].symbol;
  const rowOf = new Map(variables.map(({ symbol }, row) => [symbol, row]));
  const one = algebra.graph.of(1);
  const tails: Tail[] = [];
  const known = new Map<string, Tail>();
  /** A function's tail may need its own, so its rule is filled in later. */
  const unfinished: (() => void)[] = [];

  function tailFor(key: string, rule: Recurrence, finish?: (tail: Tail) => Recurrence): Tail {
    if (!known.has(key)) {
      const tail = { id: tails.length, rule };
      tails.push(tail);
      known.set(key, tail);
      if (finish) unfinished.push(() => Object.assign(tail, { rule: finish(tail) }));
    }
    return known.get(key) as Tail;
  }
  const alone = (tail: Tail): Combination => new Map([[tail, one]]);
  const sumOf = (plain: Combination, divided = NOTHING): Recurrence => ({ kind: "sum", plain, divided });
  const keyOf = (combination: Combination): string =>
    [...combination]
      .map(([tail, factor]) => `${tail.id}*${factor.id}`)
      .sort()
      .join();

  /** A combination as a multiple of one stored tail. */
  function single(combination: Combination): [Tail, Op] {
    return combination.size === 1
      ? [...combination][0]
      : [tailFor(keyOf(combination), sumOf(combination)), one];
  }
  function convolve(left: Combination, right: Combination): Combination {
    if (left.size === 0 || right.size === 0) return NOTHING;
    const [[a, ofA], [b, ofB]] = [single(left), single(right)].sort(([u], [v]) => u.id - v.id);
    return new Map([[tailFor(`product ${a.id} ${b.id}`, { kind: "product", a, b }), ofA.mul(ofB)]]);
  }
  function weighted(combination: Combination): Combination {
    const [of, factor] = single(combination);
    return new Map([[tailFor(`weighted ${of.id}`, { kind: "weighted", of }), factor]]);
  }
  const stored = (combination: Combination): Combination =>
    combination.size > 1 ? new Map([single(combination)]) : combination;

  /** A factor of 0 would not do: the branch that is not taken may be NaN. */
  const masked = (plain: Combination, mask: Op): Combination =>
    plain.size === 0
      ? plain
      : alone(tailFor(`masked ${mask.id} ${keyOf(plain)}`, { kind: "sum", plain, divided: NOTHING, mask }));

  function product(a: Expression, b: Expression): Combination {
    if (tailOf(a).size === 0 || tailOf(b).size === 0)
      return combine([tailOf(a), valueAt(b)], [tailOf(b), valueAt(a)]);
    for (const [one, other] of a === b
      ? []
      : [
          [a, b],
          [b, a],
        ]) {
      const [base, c] = asPower(other);
      // (s + uᶜ)·u⁻ᶜ = s·u⁻ᶜ + 1, as in the pull of a spring with a length.
      const [shift, power] = one.split("sum") ?? [];
      if (shift && power && asPower(power)[0] === base && asPower(power)[1] === c.neg())
        return combine([tailOf(other), shift]);
      if (c.is(-1)) return quotient(one, base);
      // In V′(r)·x/r, the series of r is there already, and nothing else needs that of 1/r.
      const root = c.is(-0.5) && multiplied.get(other) === 1 ? raised(base, c.neg()) : undefined;
      if (root && (multiplied.get(root) ?? 0) > 1)
        return quotient(one, root, inverseOf(base).mul(valueAt(root)));
    }
    const [u, v] = [stored(tailOf(a)), stored(tailOf(b))];
    return combine([u, valueAt(b)], [v, valueAt(a)], [convolve(u, v), one]);
  }

  /** At u = 0 a power has no series, and is left as it is. */
  const isZero = (u: Expression): Op => radicands.get(u) ?? valueAt(u).eq(0);
  const inverseOf = (u: Expression): Op => isZero(u).select(0, valueAt(raised(u, one.neg())));

  /** From w·u = a, which needs no series of 1/u. */
  function quotient(a: Expression, divisor: Expression, inverse = inverseOf(divisor)): Combination {
    const u = stored(tailOf(divisor));
    const finish = (w: Tail): Recurrence =>
      sumOf(
        combine(
          [tailOf(a), inverse],
          [u, valueAt(a).mul(inverse).mul(inverse).neg()],
          [convolve(u, alone(w)), inverse.neg()],
        ),
      );
    return alone(tailFor(`quotient ${a.id} ${divisor.id}`, sumOf(u), finish));
  }

  /** From w′ = g·u′. */
  function chain(argument: Expression, g: Expression): Combination {
    const u = stored(tailOf(argument));
    const finish = (): Recurrence => sumOf(combine([u, valueAt(g)]), convolve(weighted(u), tailOf(g)));
    return alone(tailFor(`chain ${keyOf(u)} ${g.id}`, sumOf(u), finish));
  }

  /** From w′·u = c·w·u′. */
  function power(whole: Expression, base: Expression, c: Op): Combination {
    const u = stored(tailOf(base));
    const inverse = inverseOf(base);
    const slope = isZero(base).select(0, valueAt(whole).mul(inverse)).mul(c);
    function finish(w: Tail): Recurrence {
      // From w·w = u, with half the terms.
      if (c.is(0.5)) return sumOf(combine([u, slope], [convolve(alone(w), alone(w)), slope.neg()]));
      if (c.is(-1)) return sumOf(combine([u, slope], [convolve(u, alone(w)), inverse.neg()]));
      if (c.kind !== "constant")
        return sumOf(
          combine([u, slope], [convolve(u, alone(w)), inverse.neg()]),
          combine([convolve(weighted(u), alone(w)), inverse.mul(c.add(1))]),
        );
      // Both of those convolutions in one.
      const [a, factor] = single(u);
      const ramped = tailFor(`ramped ${w.id}`, { kind: "product", a, b: w, ramp: c.value + 1 });
      return sumOf(combine([u, slope], [alone(ramped), inverse.mul(factor)]));
    }
    return alone(tailFor(`power ${base.id} ${c.id}`, sumOf(u), finish));
  }

  function gathered(source: Combination, link: Link): Combination {
    if (source.size === 0) return source;
    const [of, factor] = single(source);
    const tail = tailFor(`gather ${of.id} ${link.id}`, { kind: "gather", of, link });
    tail.family = link.from;
    return new Map([[tail, factor.gathered(link)]]);
  }

  function total(whole: Expression, links: readonly Link[]): Combination {
    const shares: Tail[] = [];
    const into = tailFor(`total ${whole.id}`, { kind: "total", shares });
    into.family = links[0].to;
    for (const [k, link] of links.entries()) {
      // A term and its negative are worked out once.
      let [unsigned, isNegated] = [whole.args[k], false];
      while (unsigned.split("product")?.[0].is(-1)) [unsigned, isNegated] = [unsigned.args[1], !isNegated];
      const term = tailOf(unsigned);
      const of = tailFor(keyOf(term), sumOf(term));
      shares.push(tailFor(`share ${whole.id} ${k}`, { kind: "share", of, isNegated, link, into }));
      shares[k].family = link.from;
    }
    return alone(into);
  }

  const multiplied = multipliedIn([...variables.map(({ rate }) => rate), ...watched]);
  // Behind its mask, the work on a gated expression can be skipped.
  const gateOf = bottomUp(gateFrom);
  const tailOf: (expression: Expression) => Combination = bottomUp((whole) => {
    const gate = isNonlinear(whole) ? gateOf(whole) : undefined;
    if (gate) return masked(tailFrom(whole), gate);
    return multiplied.has(whole) ? stored(tailFrom(whole)) : tailFrom(whole);
  });

  function tailFrom(whole: Expression): Combination {
    const { head, args } = whole;
    if (head.kind === "total") return total(whole, head.links);
    if (head.kind === "gather") return gathered(tailOf(args[0]), head.links[0]);
    if (head.kind === "variable") return alone(tails[rowOf.get(whole) as number]);
    const [a, b] = args.map((arg) => tailOf(arg));
    if (head.kind === "sum") return combine([a, one], [b, one]);
    if (head.kind === "product") return product(args[0], args[1]);
    if (head.kind === "choice")
      return combine([masked(a, head.mask), one], [masked(b, head.mask.not()), one]);
    if (head.kind !== "call" || a.size === 0) return NOTHING;
    const [base, c] = asPower(whole);
    if (base === whole) return chain(args[0], head.rules.derivative(args[0]));
    if (c.is(-2)) return product(raised(base, one.neg()), raised(base, one.neg()));
    if (c.kind !== "constant" || !Number.isInteger(c.value) || c.value < 1) return power(whole, base, c);
    if (c.value === 1) return tailOf(base);
    const part = c.value % 2 === 1 ? 1 : c.value / 2;
    return product(raised(base, c.graph.of(part)), raised(base, c.sub(part)));
  }

  for (const [k, { rate, family }] of variables.entries()) {
    const first = valueAt(rate).mul(scale);
    tailFor(`variable ${k}`, sumOf(NOTHING), () => ({
      kind: "integral",
      first,
      rate: tailOf(rate),
    })).family = family;
  }
  const outputs = [
    ...variables.map(({ symbol }, k) => ({ value: valueAt(symbol), tail: tails[k] })),
    ...watched.map((expression, k) => {
      const [value, tail] = [valueAt(expression), tailFor(`watched ${k}`, sumOf(tailOf(expression)))];
      tail.family = value.family;
      return { value, tail };
    }),
  ];
  for (const finish of unfinished) finish();
  factorProducts(tails, (left, right) => convolve(alone(left), right));
  assignFamilies(tails);
  return { scale, tails: tails.toSorted((a, b) => lagOf(b) - lagOf(a)), outputs };
}
