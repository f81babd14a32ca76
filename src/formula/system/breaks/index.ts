// A function may break where no abs, min, max or sign says so: at a pole under a function that stays bounded, or where asin
// and acos turn back. Each such place becomes a switch, with a form on either side that is smooth right through it.
import type { Op } from "../../arithmetic/graph.js";
import { reachable } from "../../arithmetic/reachable.js";
import { isGate, MOST_FACTORS, multiply } from "../../expression/derivatives.js";
import {
  bottomUp,
  type Expression,
  type FunctionRules,
  mapArguments,
  operandsOf,
} from "../../expression/expression.js";
import { acos, asin, gapToOne } from "../../expression/functions/inverses.js";
import { raised } from "../../expression/functions/powers.js";
import { atan, halfAngle } from "../../expression/functions/trigonometric.js";
import { mayOverflow } from "../../expression/signs.js";
import { quotient } from "../../expression/simplify.js";
import { isLinear } from "../limits.js";
import { complementOf, lengthOf, NEARLY_STRAIGHT, squaredAngle } from "./cosines.js";
import { Fractions } from "./fractions.js";

/** Makes a switch. It gives the first of `sides` where the argument is positive. */
export type Choose = (argument: Expression, sides: Expression[], isJump: boolean) => Expression;

/** (acos u − rest)², the energy of a bond angle. It stands in for that square until `mend` gets there. */
interface Bend extends FunctionRules {
  rest: Op;
}

function asBend({ head, args, rules, algebra }: Expression): Expression | undefined {
  if (!rules?.exponent?.is(2) && !(head.kind === "product" && args[0] === args[1])) return undefined;
  const [shift, term] = args[0].split("sum") ?? [algebra.graph.of(0), args[0]];
  const [sign, angle] = term.split("product") ?? [algebra.graph.of(1), term];
  if (angle.rules !== acos || !(sign.is(1) || sign.is(-1)) || isLinear(angle.args[0])) return undefined;
  const rest = shift.mul(sign).neg();
  const bend: Bend = { ...acos, name: `bend ${rest.id}`, rest };
  return rest.kind === "constant" && !rest.is(0) && !rest.is(Math.PI) ? undefined : angle.args[0].call(bend);
}

function turnsBack({ rules, args }: Expression): boolean {
  return (rules === asin || rules === acos) && !isLinear(args[0]);
}

/** Whether a formula has a break that a motion may pass. */
export function hasBreaks(formula: Expression): boolean {
  const fractions = new Fractions((u) => u);
  return reachable([formula]).some((part) => {
    const { head, rules, args } = part;
    const isBounded = rules === atan || rules?.flatBeyond || head.kind === "min" || head.kind === "max";
    return (
      turnsBack(part) ||
      (rules?.flatBeyond && mayOverflow(args[0])) ||
      (isBounded && args.some((arg) => fractions.hasPole(arg)))
    );
  });
}

export class Breaks {
  private readonly fractions = new Fractions((u) =>
    this.choose(u, [u.algebra.of(1), u.algebra.of(-1)], true),
  );
  private readonly withBends = bottomUp<Expression>((whole, known) => {
    const rebuilt = mapArguments(whole, known);
    return asBend(rebuilt) ?? rebuilt;
  });
  private readonly mended = bottomUp<Expression>((written, known) => {
    const whole = mapArguments(written, known);
    const { head, rules } = whole;
    if (head.kind === "product") return this.gated(whole) ?? whole;
    return (rules && this.mendCall(whole, rules)) ?? whole;
  });

  constructor(private readonly choose: Choose) {}

  mend(expression: Expression): Expression {
    return this.mended(this.withBends(expression));
  }

  /** A switch's argument with no pole, but with the same sign. Where that jumps at a pole, another switch makes it jump. */
  cleared(argument: Expression): Expression {
    return this.fractions.of(argument)?.[0] ?? argument;
  }

  /** Where a factor such as max(0, u) is 0, the others' poles do not count. */
  private gated(product: Expression): Expression | undefined {
    const factors = operandsOf("product", product, MOST_FACTORS);
    const place = factors.findIndex((factor) => isGate(factor) && !factor.args.every(({ fixed }) => fixed));
    if (place < 0) return undefined;
    const rest = factors.toSpliced(place, 1).reduce((a, b) => a.times(b));
    return this.fractions.hasPole(rest) ? multiply(factors[place], rest) : undefined;
  }

  private mendCall(whole: Expression, rules: FunctionRules): Expression | undefined {
    const [u] = whole.args;
    if ("rest" in rules) return this.bend(u, (rules as Bend).rest);
    if (rules === atan) return this.arctangent(u);
    if (turnsBack(whole)) return this.angle(u, rules);
    const isWild = rules.flatBeyond && (this.fractions.hasPole(u) || mayOverflow(u));
    return isWild ? this.clamped(u, rules.flatBeyond as readonly number[]).call(rules) : undefined;
  }

  /** atan(a/b) = 2·atan(a/(b + √(a² + b²))) for b ≥ 0. */
  private arctangent(u: Expression): Expression | undefined {
    const fraction = this.fractions.of(u);
    return fraction && quotient(fraction[0], lengthOf(fraction).plus(fraction[1])).call(halfAngle).times(2);
  }

  private clamped(u: Expression, [least, most]: readonly number[]): Expression {
    const beyond = (sofar: Expression, edge: number, outward: number): Expression =>
      Number.isFinite(edge)
        ? this.choose(this.cleared(u.plus(-edge).times(outward)), [u.algebra.of(edge), sofar], false)
        : sofar;
    return beyond(beyond(u, least, -1), most, 1);
  }

  /** asin u = 2·atan(u/(1 + √(1 − u²))). Where the mask `isIdle` holds, the result is not used, and its switch rests. */
  private angle(u: Expression, rules: FunctionRules, isIdle?: Op): Expression {
    const { algebra } = u;
    const { vector = [], scale = 1 } = complementOf(u) ?? {};
    const kinked = ([side]: Expression[]): Expression =>
      this.choose(isIdle ? algebra.choice(isIdle, 1, side) : side, [side, side.times(-1)], false);
    const root =
      vector.length === 0
        ? raised(u.times(-1).plus(1).times(u.plus(1)).call(gapToOne), algebra.graph.of(0.5))
        : (vector.length === 1 && !vector[0].fixed ? kinked(vector) : lengthOf(vector)).times(scale);
    const half = quotient(u, root.plus(1)).call(halfAngle);
    return rules === asin ? half.times(2) : half.times(-2).plus(Math.PI / 2);
  }

  /** If the angle at rest is 0 or π, the square is smooth there, and a polynomial gives it nearby. */
  private bend(u: Expression, rest: Op): Expression {
    const { algebra } = u;
    const gap = u.times(rest.eq(0).select(-1, 1)).plus(1);
    const isSmooth = rest.eq(0).or(rest.eq(Math.PI));
    const nearness = algebra.choice(isSmooth, gap.times(-1).plus(NEARLY_STRAIGHT), -1);
    const { head, args } = this.choose(nearness, [algebra.of(1), algebra.of(0)], false);
    const { mask } = head as { mask: Op };
    const isNear = args[0].fixed?.is(1) ? mask : mask.not();
    const square = raised(this.angle(u, acos, isNear).plus(rest.neg()), algebra.graph.of(2));
    return algebra.choice(isNear, squaredAngle(gap.call(gapToOne)), square);
  }
}
