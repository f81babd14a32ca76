// Between its switches a system is smooth. Each abs, min, max and sign becomes a choice by a branch that the member
// carries: +1 or −1 for the side of the switch's argument, or 0 while the member sticks to the switch.

import { type Op, reachable } from "../arithmetic/graph.js";
import { scaled } from "../expression/derivatives.js";
import { bottomUp, type Expression, operandsOf } from "../expression/expression.js";
import { abs, magnitude, sign } from "../expression/functions/switches.js";

export interface Switch {
  /** With its own switches as choices. */
  argument: Expression;
  branch: Op;
  /** What depends on it jumps there. */
  isJump: boolean;
  /** H does. */
  isWall: boolean;
}

function isNeverNegative({ head, args, rules }: Expression): boolean {
  const isSize = (part: Expression): boolean =>
    part.fixed ? part.fixed.kind === "constant" && part.fixed.value >= 0 : isNeverNegative(part);
  if (head.kind === "max") return args.some(isSize);
  return rules === abs || (head.kind === "product" && args.every(isSize));
}

/** Whether b is −a term by term, as `u - v` is of `v - u`. */
function areOpposite(a: Expression, b: Expression): boolean {
  const termsOf = (whole: Expression, sign: number): string =>
    operandsOf("sum", whole)
      .map((term) => {
        const [factor, rest] = scaled(term);
        return `${signed(factor, sign)}:${rest?.id}`;
      })
      .sort()
      .join();
  return termsOf(a, 1) === termsOf(b, -1);
}

/** A product of fixed factors as a key, with its signs and numbers gathered. */
function signed(product: Op, sign: number): string {
  const [left, ids] = [[product], [] as number[]];
  for (const { kind, args, value, id } of left) {
    if (kind === "mul" || kind === "neg") left.push(...args);
    else if (kind !== "constant") ids.push(id);
    sign *= kind === "constant" ? value : kind === "neg" ? -1 : 1;
  }
  return `${sign}*${ids.sort().join("*")}`;
}

export class Switches {
  /** Inner ones come first. */
  readonly all: Switch[] = [];
  readonly smooth: (expression: Expression) => Expression = bottomUp((whole, smooth) =>
    this.rebuild(
      whole,
      whole.args.map((arg) => smooth(arg)),
    ),
  );

  private isInEnergy = false;

  /** `positives` are fixed factors that are known to be positive. */
  constructor(
    private readonly newBranch: () => Op,
    private readonly positives: readonly Op[],
  ) {}

  /** Call it before `smooth`. The jumps that it meets are walls. */
  smoothEnergy(energy: Expression): Expression {
    this.isInEnergy = true;
    const smoothed = this.smooth(energy);
    this.isInEnergy = false;
    return smoothed;
  }

  /** Multiples of one argument share a switch. A wall keeps its sign: a start on it has the energy of the upper side. */
  private choose(whole: Expression, sides: Expression[], isJump: boolean, isNegated = false): Expression {
    const [factor, rest] = whole.split("product") ?? [];
    if (factor && rest && (factor.kind === "constant" ? factor.value !== 0 : this.positives.includes(factor)))
      return this.choose(rest, sides, isJump, isNegated !== (factor.kind === "constant" && factor.value < 0));
    const isWall = isJump && this.isInEnergy;
    const own = isWall && isNegated ? whole.times(-1) : whole;
    const [upper, lower] = isNegated && !isWall ? sides.toReversed() : sides;
    let found = this.all.find(({ argument }) => argument === own);
    const opposite = !found && !isWall && this.all.find(({ argument }) => areOpposite(argument, own));
    if (opposite) return this.choose(opposite.argument, sides, isJump, !isNegated);
    if (!found) {
      found = { argument: own, branch: this.newBranch(), isJump, isWall };
      this.all.push(found);
    }
    found.isWall ||= isWall;
    found.isJump ||= isJump;
    return whole.algebra.choice(found.branch.gt(0), upper, lower);
  }

  private rebuild({ head, algebra, args: [written] }: Expression, args: Expression[]): Expression {
    const [a, b] = args;
    if (head.kind === "min" || head.kind === "max")
      return this.choose(a.minus(b), head.kind === "max" ? [a, b] : [b, a], false);
    if (head.kind === "call" && head.rules.branches)
      return this.choose(a, head.rules.branches(a), head.rules === sign);
    // On the way to a switch a root's argument may pass zero by a little, and must not become NaN.
    if (head.kind === "call" && head.rules.trusted?.isPassable && isNeverNegative(written))
      return a.call(magnitude).call(head.rules);
    return algebra.make(head, args);
  }
}

/** Whether any of the expressions holds the jump of a switch, and not only its kink. */
export function holdsJump(expressions: readonly Expression[], { branch }: Switch): boolean {
  return reachable(expressions).some(
    ({ head, args }) =>
      head.kind === "choice" && head.mask === branch.gt(0) && args.every(({ fixed }) => fixed),
  );
}

/** The expression with one switch held on one side. */
export function onSide(whole: Expression, { branch }: Switch, side: 0 | 1): Expression {
  return bottomUp<Expression>(({ head, args, algebra }, held) =>
    head.kind === "choice" && head.mask === branch.gt(0)
      ? held(args[side])
      : algebra.make(
          head,
          args.map((arg) => held(arg)),
        ),
  )(whole);
}
