// How much of a straight step keeps every limit's argument within its trusted range.
import type { Op } from "../arithmetic/graph.js";
import { sizeOfInterval } from "../arithmetic/interval.js";
import type { Term } from "../arithmetic/term.js";
import type { Expression } from "../expression/expression.js";
import { limitsOf, switchesOf } from "../system/limits.js";
import { Encloser } from "./enclosures.js";
import { sizeReader } from "./sizes.js";

/** Shares of a step: at 1 or more all of it is trusted. They are exact for linear arguments, and else too small. */
export interface Reaches {
  smooth: Op;
  /** Up to the first switch, or the zero of a root. */
  passable: Op;
}

/** `termOf` reads the step. An argument moves no further than the bounds on its rate allow. With `resolvesRoots`, a root counts as smooth too. */
export function reachesOf(
  potential: Expression,
  termOf: (expression: Expression) => Term,
  { resolvesRoots = false } = {},
): Reaches {
  const { graph } = potential.algebra;
  const limits = limitsOf([potential]);
  const roots = limits.filter(({ isPassable }) => isPassable).map(({ argument }) => argument);
  const switches = [...new Set([...switchesOf(potential), ...roots])];
  const encloser = new Encloser([potential], {
    endsOf: (part) => [termOf(part).start[0], termOf(part).end[0]],
    trackOf(variable) {
      const { secant, step } = termOf(variable);
      return { slopes: [secant.mul(step), secant.mul(step)], error: graph.of(0) };
    },
  });
  const sizeOf = sizeReader(termOf);
  const all = graph.of(Number.POSITIVE_INFINITY);
  function least(sofar: Op, room: Op, move: Op): Op {
    const share = room.div(move);
    const isFree = move.lt(Number.MIN_VALUE).or(room.eq(all));
    const known = isFree.select(all, share.eq(share).select(share, 0));
    const ofAll = known.overAll("least");
    return sofar === all ? ofAll : sofar.least(ofAll);
  }
  const smooth = limits
    .filter(({ isPassable }) => resolvesRoots || !isPassable)
    .reduce((sofar, { argument, radius }) => {
      const [value] = termOf(argument).start;
      const { lower, upper } = encloser.roughly(argument);
      const { rate } = encloser.of(argument);
      const room = radius(value);
      const swing = upper.sub(value).most(value.sub(lower));
      const byRate = sizeOfInterval(rate).upper;
      return least(sofar, room, swing.lt(room).select(swing.least(byRate), byRate));
    }, all);
  const passable = switches.reduce((sofar, argument) => {
    const [value] = termOf(argument).start;
    const { lower, upper, rate } = encloser.of(argument);
    // From a switch, the argument must keep to one way.
    const fromZero = rate.lower.neg().least(rate.upper);
    const toward = value.eq(0).select(fromZero, value.gt(0).select(rate.lower.neg(), rate.upper));
    // Two sides that only touch, to rounding error, are no switch.
    const isNoise = lower
      .neg()
      .most(upper)
      .lt(sizeOf(argument).mul(16 * Number.EPSILON));
    const isClear = lower
      .gt(0)
      .or(upper.lt(0))
      .or(isNoise.and(fromZero.gt(0)));
    return least(sofar, value.abs(), isClear.select(0, toward));
  }, all);
  return { smooth, passable };
}
