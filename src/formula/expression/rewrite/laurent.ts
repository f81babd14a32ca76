// The series of an expression in powers of one of its parts, u, about u = 0. Coefficients are worked out on demand.

import type { Op } from "../../arithmetic/graph.js";
import { bottomUp, type Expression, type FunctionRules, operandsOf } from "../expression.js";

export interface Laurent {
  /** No lower power has a coefficient. */
  lead: number;
  at(power: number): Op;
}

/** A series that begins with more zeros than this is given up. */
const MOST_ZEROS = 32;

/** The same series, with a `lead` whose coefficient is not known to be zero. */
export function trimmed(series: Laurent | undefined): Laurent | undefined {
  for (let zeros = 0; series && zeros <= MOST_ZEROS; zeros++)
    if (!series.at(series.lead + zeros).is(0)) return { ...series, lead: series.lead + zeros };
  return undefined;
}

/** Gives nothing for an expression that reads a variable except through u, or has a kink or a branch point at u = 0. */
export function laurentReader(u: Expression): (expression: Expression) => Laurent | undefined {
  const { algebra } = u;
  const [zero, one] = [algebra.graph.of(0), algebra.graph.of(1)];
  const add = (a: Op, b: Op): Op => (a === b.neg() ? zero : a.add(b));
  function total(first: number, last: number, term: (j: number) => Op): Op {
    let sum = zero;
    for (let j = first; j <= last; j++) sum = add(sum, term(j));
    return sum;
  }
  function series(lead: number, coefficient: (power: number, self: Laurent) => Op): Laurent {
    const known: Op[] = [];
    const self: Laurent = {
      lead,
      at(power: number): Op {
        while (lead + known.length <= power) known.push(coefficient(lead + known.length, self));
        return known[power - lead] ?? zero;
      },
    };
    return self;
  }
  function valueAt(rules: FunctionRules, argument: Expression, at: Op): Op {
    if (rules.exactAt && at.is(rules.exactAt[0])) return algebra.graph.of(rules.exactAt[1]);
    if (rules.exponent ? at.is(1) : at.is(0) && rules.vanishesWith?.(argument)?.[0] === argument) return at;
    return algebra.of(at).call(rules).fixed as Op;
  }

  /** From w′·a = c·w·a′. */
  function power(rules: FunctionRules, argument: Expression, a: Laurent, c: Op): Laurent | undefined {
    if (a.lead !== 0 && !(c.kind === "constant" && Number.isInteger(c.value))) return undefined;
    const [lead, first] = [a.lead === 0 ? 0 : a.lead * c.value, a.at(a.lead)];
    return series(lead, (order, w) => {
      const k = order - lead;
      if (k === 0) return valueAt(rules, argument, first);
      return total(1, k, (j) =>
        c
          .mul(j)
          .sub(k - j)
          .mul(a.at(a.lead + j))
          .mul(w.at(order - j)),
      ).mul(first.mul(k).inverse());
    });
  }

  const read: (expression: Expression) => Laurent | undefined = bottomUp<Laurent | undefined>(
    (whole, known) => {
      const { head, args } = whole;
      if (whole === u || head.kind === "fixed")
        return series(+(whole === u), (k, { lead }) => (k === lead ? (whole.fixed ?? one) : zero));
      const parts = args.map((arg) => known(arg));
      if (parts.includes(undefined)) return undefined;
      if (head.kind === "sum") {
        let terms: Laurent[] | undefined;
        return series(Math.min(...(parts as Laurent[]).map(({ lead }) => lead)), (k) => {
          terms ??= flatten(whole).map((term) => known(term) as Laurent);
          return terms.reduce((sum, term) => add(sum, term.at(k)), zero);
        });
      }
      const [a, b] = head.kind === "call" ? parts.map(trimmed) : parts;
      if (head.kind === "product" && a && b)
        return series(a.lead + b.lead, (k) => total(a.lead, k - b.lead, (j) => a.at(j).mul(b.at(k - j))));
      if (!a || head.kind !== "call" || head.rules.branches || head.rules.pieces) return undefined;
      const { rules } = head;
      if (rules.exponent) return power(rules, args[0], a, rules.exponent);
      if (a.lead < 0 || rules.trusted?.radius(a.at(0).add(rules.trusted.shift ?? 0)).is(0)) return undefined;
      // From w′ = f′(a)·a′.
      return series(0, (k) => {
        if (k === 0) return valueAt(rules, args[0], a.at(0));
        const slope = read(rules.derivative(args[0])) as Laurent;
        return total(1, k, (j) =>
          a
            .at(j)
            .mul(j)
            .mul(slope.at(k - j)),
        ).mul(1 / k);
      });
    },
  );
  /** Not by recursion, since a long sum is thousands deep. But u may itself be a sum. */
  const flatten = (whole: Expression): Expression[] =>
    u.head.kind === "sum" ? [...whole.args] : operandsOf("sum", whole);
  return read;
}
