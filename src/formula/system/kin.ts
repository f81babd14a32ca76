// Variables that a formula adds or subtracts, as in q2 − q1, have one unit, and each can set the other in motion. So one
// that has yet to move may take its scale from its kin. No other variable says anything about its size.
import type { Op } from "../arithmetic/graph.js";
import { unordered } from "../arithmetic/reachable.js";
import { scaled } from "../expression/derivatives.js";
import { type Expression, operandsOf } from "../expression/expression.js";
import { motionOf, Role, type System, variablesOf } from "./system.js";

function withoutSign(factor: Op): Op {
  if (factor.kind === "constant") return factor.abs();
  return factor.kind === "neg" ? factor.args[0] : factor;
}

function isMultipleOfVariable(term: Expression): boolean {
  const rest = term.split("product")?.[1];
  return rest ? isMultipleOfVariable(rest) : term.head.kind === "variable";
}

/** The sums that are no part of a longer one. */
function wholeSums(roots: readonly Expression[]): Expression[] {
  const isSum = ({ head }: Expression): boolean => head.kind === "sum";
  const sums = new Set(roots.filter(isSum));
  for (const part of unordered(roots))
    if (!isSum(part)) for (const arg of part.args) if (isSum(arg)) sums.add(arg);
  return [...sums];
}

/** For each variable of the motion, the first row of its kin. Momenta are kin where their coordinates are. */
export function kinOf(system: System): number[] {
  const motion = motionOf(system);
  const count = variablesOf(system, Role.Coordinate).length;
  const isMomentum = (row: number): boolean => row >= count && row < 2 * count;
  const rows = new Map(
    motion.flatMap(({ symbol }, row) => (isMomentum(row) ? [] : [[symbol, row] as const])),
  );
  const earlier = motion.map((_, row) => row);
  function firstOf(row: number): number {
    let first = row;
    while (earlier[first] !== first) first = earlier[first] = earlier[earlier[first]];
    return first;
  }
  for (const sum of wholeSums([...system.formulas, ...motion.map(({ rate }) => rate)])) {
    const rowByFactor = new Map<Op, number>();
    for (const [factor, rest] of operandsOf("sum", sum).filter(isMultipleOfVariable).map(scaled)) {
      const row = rest && rows.get(rest);
      if (row === undefined) continue;
      const firsts = [row, rowByFactor.get(withoutSign(factor)) ?? row].map(firstOf);
      earlier[Math.max(...firsts)] = Math.min(...firsts);
      rowByFactor.set(withoutSign(factor), row);
    }
  }
  return motion.map((_, row) => (isMomentum(row) ? firstOf(row - count) + count : firstOf(row)));
}
