// c·(a∗b) + d·(a∗e) = a∗(c·b + d·e), which is a convolution less. The pulls of several centres on one body have this form.
import { listUnder } from "../../../lists-by-key.js";
import { type Combination, operandsOf, type Tail } from "./tail.js";

type Convolve = (common: Tail, others: Combination) => Combination;

/** Merges the products of a combination that `isOwn`, and have an operand in common. */
function factored(whole: Combination, isOwn: (product: Tail) => boolean, convolve: Convolve): Combination {
  const byOperand = new Map<Tail, Tail[]>();
  for (const tail of whole.keys()) {
    const { rule } = tail;
    if (rule.kind !== "product" || rule.ramp !== undefined || rule.a === rule.b || !isOwn(tail)) continue;
    for (const operand of [rule.a, rule.b]) listUnder(byOperand, operand, tail);
  }
  const left = new Map(whole);
  const merged: Combination[] = [];
  for (const [common, products] of byOperand) {
    const alike = products.filter((product) => left.has(product));
    if (alike.length < 2) continue;
    const others = alike.map((product) => {
      const other = operandsOf(product).find((operand) => operand !== common) as Tail;
      return [other, left.get(product)] as const;
    });
    merged.push(convolve(common, new Map(others) as Combination));
    for (const product of alike) left.delete(product);
  }
  return merged.length > 0 ? new Map([left, ...merged].flatMap((part) => [...part])) : whole;
}

/** Rewrites the rates of the integrals. A product that another tail reads too would be needed anyway. */
export function factorProducts(tails: readonly Tail[], convolve: Convolve): void {
  const readers = new Map<Tail, number>();
  for (const operand of tails.flatMap(operandsOf)) readers.set(operand, (readers.get(operand) ?? 0) + 1);
  for (const tail of tails) {
    const { rule } = tail;
    if (rule.kind === "integral")
      tail.rule = { ...rule, rate: factored(rule.rate, (product) => readers.get(product) === 1, convolve) };
  }
}
