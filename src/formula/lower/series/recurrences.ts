// Expressions → the recurrences of their Taylor coefficients in time (Jorba and Zou, Experimental Mathematics 14, 2005).
// An expression is its value at the start of the step plus a tail: its coefficients of order 1 and up. The values come
// from the rules of the functions, so they keep their digits; here they are only factors.

import type { Op } from "../../arithmetic/graph.js";
import { bottomUp, type Expression } from "../../expression/expression.js";
import { asPower, raised } from "../../expression/functions/powers.js";
import type { Variable } from "../../system/system.js";

/** Σ factor·tail. It is empty for what does not change within a step. */
export type Combination = ReadonlyMap<Tail, Op>;

/** How the k-th coefficient follows from others. */
export type Recurrence =
  /** plainₖ + dividedₖ/k; or 0 where a `mask` does not hold */
  | { kind: "sum"; plain: Combination; divided: Combination; mask?: Op }
  /** `first` for k = 1, and then scale·rateₖ₋₁/k */
  | { kind: "integral"; first: Op; rate: Combination }
  /** k·ofₖ */
  | { kind: "weighted"; of: Tail }
  /** Σ aⱼ·bₖ₋ⱼ for 0 < j < k */
  | { kind: "product"; a: Tail; b: Tail };

export interface Tail {
  /** A sum's and a weighted tail's id is above those of the sums that it reads at the same order. */
  id: number;
  rule: Recurrence;
}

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

export function operandsOf({ rule }: Tail): Tail[] {
  if (rule.kind === "sum") return [...rule.plain.keys(), ...rule.divided.keys()];
  if (rule.kind === "integral") return [...rule.rate.keys()];
  return rule.kind === "weighted" ? [rule.of] : [rule.a, rule.b];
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
    for (const [numerator, [divisor, c]] of a === b
      ? []
      : ([
          [a, asPower(b)],
          [b, asPower(a)],
        ] as const))
      if (c.is(-1)) return quotient(numerator, divisor);
    const [u, v] = [stored(tailOf(a)), stored(tailOf(b))];
    return combine([u, valueAt(b)], [v, valueAt(a)], [convolve(u, v), one]);
  }

  /** At u = 0 a power has no series, and is left as it is. */
  const isZero = (u: Expression): Op => radicands.get(u) ?? valueAt(u).eq(0);
  const inverseOf = (u: Expression): Op => isZero(u).select(0, valueAt(raised(u, one.neg())));

  /** From w·u = a, which needs no series of 1/u. */
  function quotient(a: Expression, divisor: Expression): Combination {
    const [u, inverse] = [stored(tailOf(divisor)), inverseOf(divisor)];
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
    const finish = (w: Tail): Recurrence =>
      sumOf(
        combine([u, slope], [convolve(u, alone(w)), inverse.neg()]),
        combine([convolve(weighted(u), alone(w)), inverse.mul(c.add(1))]),
      );
    return alone(tailFor(`power ${base.id} ${c.id}`, sumOf(u), finish));
  }

  const tailOf: (expression: Expression) => Combination = bottomUp((whole) => {
    const { head, args } = whole;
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
  });

  for (const [k, { rate }] of variables.entries()) {
    const first = valueAt(rate).mul(scale);
    tailFor(`variable ${k}`, sumOf(NOTHING), () => ({
      kind: "integral",
      first,
      rate: tailOf(rate),
    }));
  }
  const outputs = [
    ...variables.map(({ symbol }, k) => ({ value: valueAt(symbol), tail: tails[k] })),
    ...watched.map((expression, k) => ({
      value: valueAt(expression),
      tail: tailFor(`watched ${k}`, sumOf(tailOf(expression))),
    })),
  ];
  for (const finish of unfinished) finish();
  // Integrals and products read only lower orders.
  const readsSameOrder = ({ rule }: Tail): number => +(rule.kind === "sum" || rule.kind === "weighted");
  return { scale, tails: tails.toSorted((a, b) => readsSameOrder(a) - readsSameOrder(b)), outputs };
}
