// The size of all that was added up on the way to a value. Its rounding error is about ε times that.

import type { Op } from "../arithmetic/graph.js";
import { keepsLowPart, spanOf, type Term } from "../arithmetic/term.js";
import { bottomUp, type Expression, linked } from "../expression/expression.js";

/** A sum whose parts both bring their low parts keeps this much of their rounding error. */
const COMPENSATED = 2 ** -40;

/** At the start of the step that `termOf` reads. */
export function sizeReader(termOf: (expression: Expression) => Term): (expression: Expression) => Op {
  const size = (part: Expression): Op => termOf(part).start[0].abs();
  return bottomUp<Op>((whole, sizeOf) => {
    const { head, args } = whole;
    const [a, b] = args.map((arg) => sizeOf(arg));
    if ("links" in head) return linked(head, args, sizeOf);
    if (head.kind === "choice") return head.mask.select(a, b);
    if (head.kind === "product")
      return args[0].fixed ? a.mul(b) : a.mul(size(args[1])).add(b.mul(size(args[0])));
    if (head.kind === "call") {
      const { rules } = head;
      // A root's slope is taken no nearer to its zero than rounding error: there it is infinite, and would excuse any miss.
      const slope = rules.trusted?.isPassable
        ? rules
            .overStep({ ...spanOf(termOf(args[0])), start: size(args[0]).max(a.mul(Number.EPSILON)) })
            .start[1].abs()
        : size(rules.derivative(args[0]));
      return size(whole).add(a.eq(0).select(0, slope.mul(a)));
    }
    if (head.kind !== "sum") return size(whole);
    return args.every((arg) => keepsLowPart(termOf(arg)))
      ? size(whole).add(a.add(b).mul(COMPENSATED))
      : a.add(b);
  });
}
