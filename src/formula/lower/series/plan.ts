// Which coefficients of a set of recurrences are needed, which are known to vanish, and where they are kept.

import { PAIR } from "../../../kernel/contract.js";
import { listUnder } from "../../../lists-by-key.js";
import type { Op } from "../../arithmetic/graph.js";
import { conditionsOfTails } from "./conditions.js";
import type { Recurrences } from "./recurrences.js";
import { lagOf, operandsOf, type Tail } from "./tail.js";

/** With more products and sums than this over all orders, compiling would take too long, and loops take their place. */
const MOST_WRITTEN_OUT = 60_000;

export interface SeriesPlan {
  order: number;
  /** In bytes. It has room for one order more, which x has where ẋ = p/m. */
  seriesSize: number;
  isLooped: boolean;
  /** The tails that are needed, in order. */
  tails: Tail[];
  /** The highest order that is needed of each. */
  needs: ReadonlyMap<Tail, number>;
  /** A mask for each that can be skipped where no lane has it. */
  conditions: ReadonlyMap<Tail, Op>;
  /** The place in a pair's block of each that is kept in memory. The outputs come first. */
  slots: ReadonlyMap<Tail, number>;
  vanishes(tail: Tail, k: number): boolean;
}

/** A masked tail that works out conditional ones as it reads them must skip that too. */
export function jumps(tail: Tail, conditions: ReadonlyMap<Tail, Op>): boolean {
  const own = conditions.get(tail);
  return operandsOf(tail).some((operand) => conditions.has(operand) && conditions.get(operand) !== own);
}

/** Those that are read at a later order, in another loop, or on both sides of a jump. */
function readLater(tails: readonly Tail[], conditions: ReadonlyMap<Tail, Op>): Tail[] {
  const readers = new Map<Tail, Tail[]>();
  for (const tail of tails) for (const operand of operandsOf(tail)) listUnder(readers, operand, tail);
  return tails.filter((tail) => {
    const own = readers.get(tail) ?? [];
    if (tail.rule.kind === "share") return false;
    return (
      tail.rule.kind === "total" ||
      own.some(
        ({ rule, family }) => rule.kind === "product" || rule.kind === "gather" || family !== tail.family,
      ) ||
      (own.length > 1 && [tail, ...own].some((one) => conditions.has(one) || jumps(one, conditions)))
    );
  });
}

/** `highest` has the order that is wanted of each output. */
export function planSeries(
  { tails, outputs }: Recurrences,
  order: number,
  highest: readonly number[],
): SeriesPlan {
  const needs = new Map<Tail, number>();
  const wanted = outputs.map(({ tail }, k): [Tail, number] => [tail, highest[k]]);
  for (const [tail, k] of wanted) {
    if (k <= (needs.get(tail) ?? 0)) continue;
    needs.set(tail, k);
    for (const operand of operandsOf(tail)) wanted.push([operand, k - lagOf(tail)]);
  }

  // The time, and a free fall, are polynomials. A tail that needs itself is not.
  const degrees: number[] = [];
  function degreeOf(tail: Tail): number {
    if (degrees[tail.id] === undefined) {
      const { rule } = tail;
      degrees[tail.id] = Number.POSITIVE_INFINITY;
      const parts = operandsOf(tail).map(degreeOf);
      const highestPart = parts.reduce((a, b) => Math.max(a, b), 0);
      degrees[tail.id] =
        rule.kind === "product" ? parts[0] + parts[1] : highestPart + +(rule.kind === "integral");
    }
    return degrees[tail.id];
  }

  const used = tails.filter((tail) => needs.has(tail));
  used.forEach(degreeOf);
  const work = used.reduce(
    (sum, tail) => sum + order * (tail.rule.kind === "product" ? order / 2 : operandsOf(tail).length),
    0,
  );
  const isLooped = work > MOST_WRITTEN_OUT && !outputs[0].tail.family;
  const conditions = isLooped ? new Map() : conditionsOfTails(outputs.map(({ tail }) => tail));
  const kept = isLooped ? used : readLater(used, conditions);
  const slots = new Map(
    [...new Set([...outputs.map(({ tail }) => tail), ...kept])].map((tail, slot) => [tail, slot]),
  );
  return {
    order,
    seriesSize: (order + 2) * PAIR,
    isLooped,
    tails: used,
    needs,
    conditions,
    slots,
    vanishes: ({ id, rule }, k) => k > degrees[id] || k < (rule.kind === "product" ? 2 : 1),
  };
}
