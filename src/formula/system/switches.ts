// Between its switches a system is smooth. Each abs, min, max and sign becomes a choice by a branch that the member
// carries: +1 or −1 for the side of the switch's argument, or 0 while the member sticks to the switch.

import type { Op } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import { MOST_FACTORS, multiply, scaled } from "../expression/derivatives.js";
import {
  bottomUp,
  type Expression,
  type Held,
  mapArguments,
  operandsOf,
  type Pieces,
  sumOf,
} from "../expression/expression.js";
import { asPower } from "../expression/functions/powers.js";
import { abs, magnitude, sign } from "../expression/functions/switches.js";
import { isMultiple, keyOfSum } from "../expression/signs.js";
import { Breaks } from "./breaks/index.js";

export interface Switch {
  /** With its own switches as choices. */
  argument: Expression;
  branch: Op;
  /** What depends on it jumps there. */
  isJump: boolean;
  /** H does. */
  isWall: boolean;
  /** No abs, min, max or sign spells it. See breaks/. */
  isBreak: boolean;
  /** It only keeps the cell of a stair. */
  isCounter?: boolean;
  /** For one of the two switches of a stair: its cell, and the cells above and below this switch. */
  cells?: { own: Op; sides: readonly Op[] };
}

/**
 * A function with many pieces has two switches: one for its even knots, and one for the odd. Each stands at an end of the
 * member's cell. Once the member has passed one, the other leaps over it, and so a knot keeps its switch from either side.
 */
export interface Stair {
  argument: Expression;
  pieces: Pieces;
  /**
   * The place of the even knots' switch. That of the odd ones follows, and then one whose argument is 1 and which only keeps
   * the cell, as its branch. That is the cell plus ½, and so never the 0 of a member that sticks, nor the 1 of a new one.
   */
  index: number;
  cell: Op;
}

/** A mask. */
export function isEven(cell: Op): Op {
  return cell.mul(0.5).floor().mul(2).eq(cell);
}

/** A longer sum is no |u| + u. */
const MOST_TERMS = 16;

type Kind = Pick<Switch, "isJump" | "isBreak">;

/** If a sum is ±u ± |u|: that u, and the signs of the two. */
function asRectifier(sum: Expression): { u: Expression; ofPlain: number; ofSize: number } | undefined {
  const terms = operandsOf("sum", sum, MOST_TERMS);
  for (const [k, term] of terms.entries()) {
    const [factor, size] = scaled(term);
    if (size?.rules !== abs || !(factor.is(1) || factor.is(-1))) continue;
    const ofPlain = [1, -1].find((sign) => isMultiple(size.args[0], sumOf(terms.toSpliced(k, 1)), sign));
    if (ofPlain) return { u: size.args[0], ofPlain, ofSize: factor.value };
  }
  return undefined;
}

/** If a product has the factors sign(u) and a power of u: those two, and the others. */
function asSignedPower(product: Expression): Expression[] | undefined {
  const factors = operandsOf("product", product, MOST_FACTORS);
  for (const [k, factor] of factors.entries()) {
    const u = factor.rules === sign && scaled(factor.args[0])[1];
    const power = factors.findIndex((other) => {
      const [base, exponent] = asPower(other);
      return scaled(base)[1] === u && exponent.kind === "constant" && exponent.value > 0;
    });
    if (power >= 0) return [factor, factors[power], ...factors.filter((_, j) => j !== k && j !== power)];
  }
  return undefined;
}

/** Its switches keep it from having the sign `not`, as they do |u| and max(u, 0). */
function neverHasSign(whole: Expression, not: number): boolean {
  const { head, args, rules, fixed } = whole;
  if (fixed) return fixed.kind === "constant" && !(fixed.value * not > 0);
  const lacksIt = (part: Expression): boolean => neverHasSign(part, not);
  if (head.kind === "min" || head.kind === "max")
    return (head.kind === "max") === not < 0
      ? args.some(lacksIt) ||
          isMultiple(args[0], args[1], -1) ||
          args.some((arg, k) => arg === args[1 - k].times(-1))
      : args.every(lacksIt);
  if (head.kind === "sum") return asRectifier(whole)?.ofSize === -not;
  if (head.kind !== "product") return rules === abs && not < 0;
  if (args.some((arg, k) => arg.rules === sign && arg.args[0] === args[1 - k])) return not < 0;
  return [1, -1].some((ofFirst) => neverHasSign(args[0], -ofFirst) && neverHasSign(args[1], not * ofFirst));
}

export class Switches {
  /** Inner ones come first. */
  readonly all: Switch[] = [];
  readonly stairs: Stair[] = [];
  private readonly breaks = new Breaks((argument, sides, isJump) =>
    this.choose(argument, sides, { isJump, isBreak: true }),
  );
  private readonly withChoices: (expression: Expression) => Expression = bottomUp<Expression>(
    (whole, known) => this.rebuild(whole, mapArguments(whole, known)),
  );
  /** By their arguments before any break in those was mended. Stored branches rest on which spelled switches are shared. */
  private readonly spelled = new Map<Expression, Switch>();
  private readonly ofBreaks = new Map<Expression, Switch>();
  /** The first argument of either kind whose negative has this key. */
  private readonly opposites = new Map<string, Expression>();
  private isInEnergy = false;

  /** `positives` are fixed factors that are known to be positive. */
  constructor(
    private readonly newBranch: () => Op,
    private readonly positives: readonly Op[],
  ) {}

  smooth(expression: Expression): Expression {
    return this.breaks.mend(this.withChoices(expression));
  }

  /** Call it before `smooth`. The jumps that it meets are walls. */
  smoothEnergy(energy: Expression): Expression {
    this.isInEnergy = true;
    const smoothed = this.smooth(energy);
    this.isInEnergy = false;
    return smoothed;
  }

  /** Multiples of one argument share a switch. A wall keeps its sign: a start on it has the energy of the upper side. */
  private choose(whole: Expression, sides: Expression[], kind: Kind, isNegated = false): Expression {
    const { isJump, isBreak } = kind;
    const [factor, rest] = whole.split("product") ?? [];
    if (factor && rest && (factor.kind === "constant" ? factor.value !== 0 : this.positives.includes(factor)))
      return this.choose(rest, sides, kind, isNegated !== (factor.kind === "constant" && factor.value < 0));
    const isWall = isJump && this.isInEnergy;
    const own = isWall && isNegated ? whole.times(-1) : whole;
    const [upper, lower] = isNegated && !isWall ? sides.toReversed() : sides;
    const known = isBreak ? this.ofBreaks : this.spelled;
    let found = known.get(own);
    const opposite = !found && !isWall && this.opposites.get(`${isBreak} ${keyOfSum(own, 1)}`);
    if (opposite) return this.choose(opposite, sides, kind, !isNegated);
    if (!found) {
      const argument = isBreak ? own : this.breaks.cleared(this.breaks.mend(own));
      found = { argument, branch: this.newBranch(), isJump, isWall, isBreak };
      known.set(own, found);
      const negated = `${isBreak} ${keyOfSum(own, -1)}`;
      if (!this.opposites.has(negated)) this.opposites.set(negated, own);
      this.all.push(found);
    }
    found.isWall ||= isWall;
    found.isJump ||= isJump;
    return whole.algebra.choice(found.branch.gt(0), upper, lower);
  }

  private onStair(u: Expression, pieces: Pieces): Expression {
    const { algebra } = u;
    const argument = this.breaks.mend(u);
    const branches = [0, 1, 2].map(() => this.newBranch());
    const cell = branches[2].floor();
    const held = (read: Held["read"], jumpsAt: readonly Op[] = []): Expression =>
      algebra.make({ kind: "held", value: read(cell), cell, read, jumpsAt });
    this.stairs.push({ argument, pieces, index: this.all.length, cell });
    const { hasJumps: isJump } = pieces;
    for (const parity of [0, 1]) {
      const isAtStart = (own: Op): Op => isEven(own.add(parity));
      const above = isAtStart(cell).select(cell, cell.add(1));
      this.all.push({
        argument: argument.plus(
          held((own) =>
            isAtStart(own)
              .select(...pieces.endsOf(own))
              .neg(),
          ),
        ),
        branch: branches[parity],
        isJump,
        isWall: isJump && this.isInEnergy,
        isBreak: false,
        cells: { own: cell, sides: [above, above.sub(1)] },
      });
    }
    this.all.push({
      argument: algebra.of(1),
      branch: branches[2],
      isJump: false,
      isWall: false,
      isBreak: false,
      isCounter: true,
    });
    return pieces.within(u, (read) => held(read, isJump ? branches.slice(0, 2) : []));
  }

  /** `rebuilt` is `whole` with the switches in its arguments made choices. */
  private rebuild(whole: Expression, rebuilt: Expression): Expression {
    const { head, algebra } = whole;
    const [a, b] = rebuilt.args;
    const kind = { isJump: head.kind === "call" && head.rules === sign, isBreak: false };
    if (head.kind === "min" || head.kind === "max")
      return this.choose(a.minus(b), head.kind === "max" ? [a, b] : [b, a], kind);
    if (head.kind === "call" && head.rules.branches) return this.choose(a, head.rules.branches(a), kind);
    if (head.kind === "call" && head.rules.pieces) return this.onStair(a, head.rules.pieces);
    // On one side its terms cancel, and must leave no rounding error.
    const rectifier = head.kind === "sum" ? asRectifier(whole) : undefined;
    if (rectifier) {
      const u = this.withChoices(rectifier.u);
      const sides = [1, -1].map((side) =>
        multiply(u, algebra.of(rectifier.ofPlain + side * rectifier.ofSize)),
      );
      return this.choose(u, sides, kind);
    }
    // It has a kink and no jump, so it must not count as a second friction.
    const [side, power, ...others] =
      (head.kind === "product" && asSignedPower(whole)?.map((one) => this.withChoices(one))) || [];
    if (side?.head.kind === "choice") {
      const kinked = algebra.choice(side.head.mask, power.times(side.args[0]), power.times(side.args[1]));
      return others.reduce((product, factor) => product.times(factor), kinked);
    }
    // On the way to a switch a root's argument may pass zero by a little, and must not become NaN.
    if (head.kind === "call" && head.rules.trusted?.isPassable && neverHasSign(whole.args[0], -1))
      return a.call(magnitude).call(head.rules);
    return rebuilt;
  }
}

/** The branches of the switches whose jumps the expressions hold, and not only their kinks. */
export function jumpsIn(expressions: readonly Expression[]): Set<Op> {
  return new Set(
    reachable(expressions).flatMap(({ head, args }) =>
      head.kind === "choice" &&
      head.mask.kind === "lt" &&
      head.mask.args[0].is(0) &&
      args.every(({ fixed }) => fixed)
        ? head.mask.args[1]
        : head.kind === "held"
          ? head.jumpsAt
          : [],
    ),
  );
}

/** The expression with one switch held on one side. */
export function onSide(whole: Expression, { branch, cells }: Switch, side: 0 | 1): Expression {
  return bottomUp<Expression>((part, known) => {
    const { head, args, algebra } = part;
    if (head.kind === "held" && head.cell === cells?.own)
      return algebra.make({ ...head, value: head.read(cells.sides[side]) });
    return head.kind === "choice" && head.mask === branch.gt(0)
      ? known(args[side])
      : mapArguments(part, known);
  })(whole);
}
