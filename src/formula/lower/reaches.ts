// How much of a straight step keeps every limit's argument within its trusted range.
import { type Op, reachable } from "../arithmetic/graph.js";
import { signedLike, UP_TO_ZERO } from "../arithmetic/rule.js";
import { spanOf, type Term } from "../arithmetic/term.js";
import { bottomUp, type Expression } from "../expression/expression.js";
import { EXP_RANGE } from "../expression/functions/exponential.js";
import { isLinear, limitsOf } from "../system/limits.js";

function switchesOf(expressions: readonly Expression[]): Expression[] {
  return reachable(expressions).flatMap(({ head, args, rules }) =>
    head.kind === "min" || head.kind === "max" ? [args[0].minus(args[1])] : rules?.branches ? [args[0]] : [],
  );
}

type Reader = (expression: Expression) => Term;

/** The change along the tangent. */
const linearPart = ({ start, step }: Term): Op => start[1].mul(step);

/** A bound on how far an expression leaves its tangent anywhere in the step, while no function leaves its trusted range. */
function bendReader(termOf: Reader): (expression: Expression) => Op {
  return bottomUp<Op>((whole, bendOf) => {
    const { head, args, algebra } = whole;
    if (args.length === 0) return algebra.graph.of(0);
    const [a, b] = args.map((arg) => {
      const term = termOf(arg);
      return {
        value: term.start[0],
        bend: bendOf(arg),
        swing: linearPart(term).abs().add(bendOf(arg)),
        term,
      };
    });
    if (head.kind === "sum") return a.bend.add(b.bend);
    if (head.kind === "choice") return head.mask.select(a.bend, b.bend);
    if (head.kind === "product")
      return a.value.abs().mul(b.bend).add(b.value.abs().mul(a.bend)).add(a.swing.mul(b.swing));
    if (head.kind !== "call")
      return (head.kind === "max" ? a.value.gt(b.value) : a.value.lt(b.value)).select(a.bend, b.bend);
    const { start: f, inverses } = head.rules.overStep(spanOf(a.term));
    const [bend, swing] = [a.bend, a.swing].map((size) => size.mul(inverses?.[0].abs() ?? 1));
    const byTerms = f[3]
      .abs()
      .mul(swing)
      .mul(1 / 3)
      .add(f[2].abs())
      .mul(swing)
      .mul(swing)
      .mul(0.5);
    // At the floor of x⁸ the first terms vanish, and only the end shows the bend.
    const own = termOf(whole);
    const atEnd = own.secant.mul(own.step).sub(linearPart(own)).abs();
    return swing.eq(0).select(0, f[1].abs().mul(bend).add(byTerms.max(atEnd)));
  });
}

/** Shares of a step: at 1 or more all of it is trusted. They are exact for linear arguments, and else too small. */
export interface Reaches {
  smooth: Op;
  /** Up to the first switch, or the zero of a root. */
  passable: Op;
  /** Whether a fixed step could leap a feature. A plain exponential makes a wall, but nothing narrow. */
  mayBeNarrow: boolean;
}

export function reachesOf(
  expressions: readonly Expression[],
  termOf: Reader,
  { poles = true } = {},
): Reaches {
  const bendOf = bendReader(termOf);
  const all = expressions[0].algebra.graph.of(Number.POSITIVE_INFINITY);
  function least(sofar: Op, room: Op, move: Op): Op {
    const share = room.div(move);
    const isFree = move.lt(Number.MIN_VALUE).or(room.eq(all));
    const known = isFree.select(all, share.eq(share).select(share, 0));
    return sofar === all ? known : known.lt(sofar).select(known, sofar);
  }
  const limits = limitsOf(expressions);
  const smooth = limits
    .filter(({ isPassable, radius }) => !isPassable && (poles || radius !== UP_TO_ZERO.radius))
    .reduce((sofar, { argument, radius }) => {
      const term = termOf(argument);
      return least(sofar, radius(term.start[0]), linearPart(term).abs().add(bendOf(argument)));
    }, all);
  const roots = limits.filter(({ isPassable }) => isPassable).map(({ argument }) => argument);
  const switches = switchesOf(expressions);
  const passable = [...new Set([...switches, ...roots])].reduce((sofar, argument) => {
    const term = termOf(argument);
    const [value, linear] = [term.start[0], linearPart(term)];
    const toward = value.eq(0).select(linear.abs(), signedLike(value, linear)).neg();
    return least(sofar, value.abs(), toward.add(bendOf(argument)));
  }, all);
  const mayBeNarrow =
    switches.length > 0 ||
    limits.some(({ argument, radius }) => radius !== EXP_RANGE.radius || !isLinear(argument));
  return { smooth, passable, mayBeNarrow };
}
