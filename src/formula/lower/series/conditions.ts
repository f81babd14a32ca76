// A tail that is read only through masks need not be worked out while no lane has them.
import { factorsOfMask } from "../../arithmetic/conditions.js";
import type { Op } from "../../arithmetic/graph.js";
import { operandsOf, type Tail } from "./tail.js";

/** With fewer products behind it, a mask is not worth a jump. */
const LEAST_PRODUCTS = 2;

/** By tail: the masks on every way to it from `roots`. */
function masksOnTheWay(roots: readonly Tail[]): Map<Tail, Op[]> {
  const masks = new Map<Tail, Op[]>();
  const ways = roots.map((root): [Tail, Op[]] => [root, []]);
  for (const [tail, onWay] of ways) {
    const before = masks.get(tail);
    const common = before?.filter((mask) => onWay.includes(mask)) ?? onWay;
    if (common.length === before?.length) continue;
    masks.set(tail, common);
    const { rule } = tail;
    const further =
      rule.kind === "sum" && rule.mask ? [...new Set([...common, ...factorsOfMask(rule.mask)])] : common;
    // One family's masks say nothing of another's terms.
    for (const operand of operandsOf(tail))
      ways.push([
        operand,
        rule.kind !== "gather" && operand.family === tail.family && rule.kind !== "total" ? further : [],
      ]);
  }
  return masks;
}

/** A mask for each tail that `roots` need only where it holds. */
export function conditionsOfTails(roots: readonly Tail[]): Map<Tail, Op> {
  const conditions = new Map<Tail, Op>();
  const products = new Map<Op, number>();
  for (const [tail, masks] of masksOnTheWay(roots)) {
    if (masks.length === 0) continue;
    const condition = masks.toSorted((a, b) => a.id - b.id).reduce((a, b) => a.and(b));
    conditions.set(tail, condition);
    products.set(condition, (products.get(condition) ?? 0) + +(tail.rule.kind === "product"));
  }
  return new Map([...conditions].filter(([, mask]) => (products.get(mask) as number) >= LEAST_PRODUCTS));
}
