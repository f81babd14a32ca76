// Expressions → bounds on their values and on their rates, over a piece of a path that runs from s = 0 to s = 1.
import type { Op } from "../arithmetic/graph.js";
import {
  chosen,
  hullOf,
  type Interval,
  inverseOfInterval,
  point,
  productOfIntervals,
  type Range,
  shortOfInfinity,
  sumOfIntervals,
  widened,
} from "../arithmetic/interval.js";
import { reachable } from "../arithmetic/reachable.js";
import {
  bottomUp,
  type Expression,
  type FunctionRules,
  type Linked,
  linked,
} from "../expression/expression.js";
import { asPower, raised } from "../expression/functions/powers.js";
import { Sign, signFrom } from "../expression/signs.js";

/** A variable along the piece: the cubic with these slopes at its ends, give or take `error`. */
export interface Track {
  slopes: readonly [Op, Op];
  error: Op;
}

export interface Piece {
  /** The values of any expression at the two ends. */
  endsOf(expression: Expression): readonly [Op, Op];
  trackOf(variable: Expression): Track;
}

export interface Enclosure extends Required<Range> {
  /** Of the derivative by s. It means nothing where the expression is broken. */
  rate: Interval;
}

/** Where a cubic through two ends and their slopes is off by e, its slope is off by at most 16e/√27. */
const SLOPE_ERROR = 3.08;
/** The rounding error in a share of a piece. */
const SHARE_ERROR = 4 * Number.EPSILON;

function rangeOfCall(rules: FunctionRules, u: Interval): Range {
  const zero = u.lower.graph.of(0);
  const range = rules.range(u, (at) => rules.overStep({ start: at, low: zero, end: at, rise: zero }).start);
  return rules.mayOverflow || rules.exponent ? shortOfInfinity(range) : range;
}

/** The least that a function can be between its ends: where its steepest fall from one meets its steepest rise to the other. */
function lowestBetween(first: Op, last: Op, { lower, upper }: Interval): Op {
  const [fall, rise] = [lower.least(0).neg(), upper.most(0)];
  // From the end with the gentler slope, so that the other's size takes no digits.
  const isFromFirst = fall.lt(rise);
  const [near, far] = [isFromFirst.select(first, last), isFromFirst.select(last, first)];
  const gentle = isFromFirst.select(fall, rise);
  // The share of the piece that lies beyond the meeting. Where it is NaN, none is taken to.
  const beyond = first.graph.of(0).most(far.sub(near).add(gentle).div(fall.add(rise)).sub(SHARE_ERROR));
  return near.sub(gentle.mul(first.graph.of(1).sub(beyond.least(1))));
}

function linkedInterval(head: Linked, parts: readonly Interval[]): Interval {
  return {
    lower: linked(head, parts, ({ lower }) => lower),
    upper: linked(head, parts, ({ upper }) => upper),
  };
}

export class Encloser {
  /** A sum of multiples of variables is a cubic too, in which what they have in common cancels. */
  private readonly tracks: (expression: Expression) => Track | undefined;
  private readonly ranges: (expression: Expression) => Required<Range>;
  private readonly rates: (expression: Expression) => Interval;
  private readonly signOf = bottomUp(signFrom);
  /** The sums under a function that can break. Bounds that are too wide there would show a break where there is none. */
  private readonly delicate: ReadonlySet<Expression>;

  constructor(
    roots: readonly Expression[],
    private readonly piece: Piece,
  ) {
    this.tracks = bottomUp((whole, known) => this.trackFrom(whole, known));
    this.ranges = bottomUp((whole) => this.rangeFrom(whole));
    this.rates = bottomUp((whole) => this.rateFrom(whole));
    this.delicate = new Set(
      reachable(roots)
        .flatMap(({ rules, args }) => (rules?.guard || rules?.branches || rules?.pieces ? args : []))
        .filter((arg) => (arg.head.kind === "sum" || "links" in arg.head) && this.signOf(arg) === Sign.Any),
    );
  }

  of(expression: Expression): Enclosure {
    return { ...this.tightened(expression), rate: this.rates(expression) };
  }

  /** Wider bounds than `of` gives, at a fraction of the cost. */
  roughly(expression: Expression): Required<Range> {
    return this.ranges(expression);
  }

  private trackFrom(whole: Expression, known: (part: Expression) => Track | undefined): Track | undefined {
    const { head, args, algebra } = whole;
    const zero = algebra.graph.of(0);
    // As in the switch of max(u, u), whose bounds would else never settle.
    const cancels =
      head.kind === "sum" && args[1].split("product")?.[1] === args[0] && args[1].args[0].fixed?.is(-1);
    if ("value" in head || cancels) return { slopes: [zero, zero], error: zero };
    if (head.kind === "variable") return this.piece.trackOf(whole);
    const parts = args.map((arg) => known(arg));
    if ("links" in head) {
      if (parts.includes(undefined)) return undefined;
      const of = (pick: (track: Track) => Op): Op => linked(head, parts as Track[], pick);
      return {
        slopes: [of(({ slopes }) => slopes[0]), of(({ slopes }) => slopes[1])],
        error: of(({ error }) => error),
      };
    }
    const [a, b] = parts;
    const factor = head.kind === "product" && "value" in args[0].head && args[0].head.value;
    if (!a || !b) return undefined;
    if (factor)
      return { slopes: [b.slopes[0].mul(factor), b.slopes[1].mul(factor)], error: b.error.mul(factor.abs()) };
    if (head.kind !== "sum") return undefined;
    return {
      slopes: [a.slopes[0].add(b.slopes[0]), a.slopes[1].add(b.slopes[1])],
      error: a.error.add(b.error),
    };
  }

  /** A cubic lies within the hull of its Bézier points. The margin makes neighbouring pieces overlap despite rounding. */
  private rangeOfTrack(whole: Expression, { slopes, error }: Track): Interval {
    const [first, last] = this.piece.endsOf(whole);
    const isStraight = slopes[0] === slopes[1];
    const inner = isStraight ? [] : [first.add(slopes[0].mul(1 / 3)), last.sub(slopes[1].mul(1 / 3))];
    const { lower, upper } = widened(hullOf(first, last, ...inner), error);
    return {
      lower: lower.sub(lower.abs().mul(Number.EPSILON)),
      upper: upper.add(upper.abs().mul(Number.EPSILON)),
    };
  }

  private rateOfTrack(whole: Expression, { slopes, error }: Track): Interval {
    if (slopes[0] === slopes[1] && error.is(0)) return point(slopes[0]);
    const [first, last] = this.piece.endsOf(whole);
    const inner = last.sub(first).mul(3).sub(slopes[0].add(slopes[1]));
    return widened(hullOf(slopes[0], slopes[1], inner), error.mul(SLOPE_ERROR));
  }

  /** The range, narrowed by what the ends and the rate allow. That converges as the square of the piece's length. */
  private tightened(whole: Expression): Required<Range> {
    const range = this.ranges(whole);
    if (this.tracks(whole)) return range;
    const [first, last] = this.piece.endsOf(whole);
    const rate = this.rates(whole);
    const opposite = { lower: rate.upper.neg(), upper: rate.lower.neg() };
    const narrow = {
      lower: range.lower.most(lowestBetween(first, last, rate)),
      upper: range.upper.least(lowestBetween(first.neg(), last.neg(), opposite).neg()),
    };
    const { lower, upper } = chosen(range.isBroken, range, narrow);
    return { ...range, lower: lower.least(first).least(last), upper: upper.most(first).most(last) };
  }

  private rangeFrom(whole: Expression): Required<Range> {
    const { head, args, algebra } = whole;
    const never = algebra.graph.of(0);
    const track = this.tracks(whole);
    if (track)
      return {
        ...(whole.fixed ? point(whole.fixed) : this.rangeOfTrack(whole, track)),
        isBroken: never,
        mayLeaveDomain: never,
        isUndefined: never,
      };
    if ("links" in head) {
      const mask = (name: "isBroken" | "mayLeaveDomain" | "isUndefined"): Op =>
        linked(head, args, (arg) => this.ranges(arg)[name], "or");
      return {
        ...linkedInterval(head, args.map(this.ranges)),
        isBroken: mask("isBroken"),
        mayLeaveDomain: mask("mayLeaveDomain"),
        isUndefined: mask("isUndefined"),
      };
    }
    const [a, b = a] = args.map((arg) =>
      head.kind === "call" && this.delicate.has(arg) ? this.tightened(arg) : this.ranges(arg),
    );
    const inheriting = (range: Range): Required<Range> => ({
      ...range,
      isBroken: a.isBroken.or(b.isBroken).or(range.isBroken ?? never),
      mayLeaveDomain: a.mayLeaveDomain.or(b.mayLeaveDomain).or(range.mayLeaveDomain ?? never),
      isUndefined: a.isUndefined.or(b.isUndefined).or(range.isUndefined ?? never),
    });
    switch (head.kind) {
      case "sum":
        return inheriting(sumOfIntervals(a, b));
      case "product":
        return args[0] === args[1]
          ? this.ranges(raised(args[0], algebra.graph.of(2)))
          : inheriting(productOfIntervals(a, b));
      case "call":
        return inheriting(this.rangeOfEvenPole(whole) ?? rangeOfCall(head.rules, a));
      case "choice":
        return {
          ...chosen(head.mask, a, b),
          isBroken: head.mask.select(a.isBroken, b.isBroken),
          mayLeaveDomain: head.mask.select(a.mayLeaveDomain, b.mayLeaveDomain),
          isUndefined: head.mask.select(a.isUndefined, b.isUndefined),
        };
      default: {
        const pick = head.kind === "max" ? "most" : "least";
        const [onlyA, onlyB] = this.winners(whole);
        const range = inheriting({ lower: a.lower[pick](b.lower), upper: a.upper[pick](b.upper) });
        // A pole on the side that is cut off does not show, but a NaN there does.
        const isBroken = onlyA.select(a.isBroken, onlyB.select(b.isBroken, range.isBroken));
        // So does a pole at the very end, where 1/0 may have the sign of its other side.
        const [first, last] = this.piece
          .endsOf(whole)
          .map((end) => end.lt(range.lower).or(end.gt(range.upper)));
        return {
          ...range,
          isBroken: isBroken.or(range.mayLeaveDomain).or(range.isBroken.and(first.or(last))),
        };
      }
    }
  }

  /** (1/u)² is large all around its pole, which the bounds of 1/u do not show. */
  private rangeOfEvenPole(whole: Expression): Interval | undefined {
    const [base, exponent] = asPower(whole);
    if (
      exponent.kind !== "constant" ||
      exponent.value >= 0 ||
      exponent.value % 2 !== 0 ||
      !whole.args[0].rules?.exponent?.is(-1)
    )
      return undefined;
    const divisor = this.delicate.has(base) ? this.tightened(base) : this.ranges(base);
    const { lower, upper } = inverseOfInterval(
      rangeOfCall(raised(base, exponent.neg()).rules as FunctionRules, divisor),
    );
    return shortOfInfinity({ lower: lower.most(0), upper });
  }

  /** For a `min` or `max`, two masks: the first argument gives its value all the way, or the second does. */
  private winners({ head, args }: Expression): [Op, Op] {
    const [a, b] = args.map((arg) => this.ranges(arg));
    const [aIsAbove, bIsAbove] = [b.upper.lt(a.lower), a.upper.lt(b.lower)];
    return head.kind === "max" ? [aIsAbove, bIsAbove] : [bIsAbove, aIsAbove];
  }

  private rateFrom(whole: Expression): Interval {
    const { head, args } = whole;
    const track = this.tracks(whole);
    if (track) return this.rateOfTrack(whole, track);
    if ("links" in head) return linkedInterval(head, args.map(this.rates));
    const [a, b] = args.map((arg) => this.rates(arg));
    switch (head.kind) {
      case "sum":
        return sumOfIntervals(a, b);
      case "product":
        return sumOfIntervals(
          productOfIntervals(a, this.ranges(args[1])),
          productOfIntervals(b, this.ranges(args[0])),
        );
      case "call":
        return productOfIntervals(a, this.ranges(head.rules.derivative(args[0])));
      case "choice":
        return chosen(head.mask, a, b);
      default: {
        const [onlyA, onlyB] = this.winners(whole);
        return chosen(
          onlyA,
          a,
          chosen(onlyB, b, { lower: a.lower.least(b.lower), upper: a.upper.most(b.upper) }),
        );
      }
    }
  }
}
