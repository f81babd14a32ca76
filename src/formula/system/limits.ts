// A formula can do something new only where the argument of one of its functions does: at a pole, around the middle of a
// tanh, at a switch. So a step that keeps each argument within its trusted range misses no feature, however narrow.

import type { Op } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import { type TrustedRange, UP_TO_ZERO } from "../arithmetic/rule.js";
import { bottomUp, type Expression, type Head, isSwitched } from "../expression/expression.js";
import { EXP_RANGE } from "../expression/functions/exponential.js";
import { asPower } from "../expression/functions/powers.js";
import { magnitude } from "../expression/functions/switches.js";
import { Sign, signFrom } from "../expression/signs.js";

/** A function's argument, which no step may move beyond its trusted range. */
export interface Limit extends TrustedRange {
  argument: Expression;
  /** For a high power, what its radius depends on. */
  exponent?: Op;
  /** A mask, if only some branches use the function: the member is in one of them. */
  isUsed?: Op;
}

/** A higher whole power of something that rises and falls, as in cos(x)^100, makes a narrow bump. */
const PLAIN_EXPONENT = 8;

export function isLinear(whole: Expression): boolean {
  return reachable([whole]).every(
    ({ head, args }) =>
      args.length === 0 ||
      head.kind === "sum" ||
      "links" in head ||
      (head.kind === "product" && args[0].fixed),
  );
}

function limitOf(part: Expression): Limit[] {
  const [base, exponent] = asPower(part);
  const trusted = part.rules?.trusted;
  if (base === part) return trusted ? [{ ...trusted, argument: part.args[0].plus(trusted.shift ?? 0) }] : [];
  const isPositive = exponent.kind !== "constant" || exponent.value > 0;
  // The root in 1/√u is no place to pass.
  const limits: Limit[] = trusted ? [{ ...UP_TO_ZERO, isPassable: isPositive, argument: base }] : [];
  if (isPositive && (exponent.kind !== "constant" || exponent.value > PLAIN_EXPONENT) && !isLinear(base))
    limits.push({
      argument: base,
      exponent,
      radius: (u) => u.abs().max(u.graph.of(1)).mul(4).div(exponent.abs()),
    });
  return limits;
}

/** The mask of a part's use, in the family of one of its arguments. */
function handedOn(head: Head, use: Op | undefined, side: number): Op | undefined {
  if (!use || !("links" in head)) return use;
  return head.kind === "gather" ? use.graph.total([use], head.links, "or") : use.gathered(head.links[side]);
}

/** A mask for each part that is read only in some branches, and nothing for one that always is. */
function usesOf(roots: readonly Expression[], parts: readonly Expression[]): Map<Expression, Op | undefined> {
  const uses = new Map<Expression, Op | undefined>(roots.map((root) => [root, undefined]));
  for (const part of parts.toReversed()) {
    for (const [side, arg] of part.args.entries()) {
      if (arg.args.length === 0) continue;
      const { head } = part;
      const [outer, sofar] = [handedOn(head, uses.get(part), side), uses.get(arg)];
      const taken = head.kind === "choice" ? (side === 0 ? head.mask : head.mask.not()) : undefined;
      const use = taken && outer ? outer.and(taken) : (taken ?? outer);
      uses.set(arg, uses.has(arg) ? sofar && use && sofar.or(use) : use);
    }
  }
  return uses;
}

/** Those that cannot be passed come first. */
export function limitsOf(expressions: readonly Expression[]): Limit[] {
  const parts = reachable(expressions);
  const uses = usesOf(expressions, parts);
  const limits = parts
    .flatMap((part) => limitOf(part).map((limit) => ({ ...limit, isUsed: uses.get(part) })))
    .sort((a, b) => +(a.isPassable ?? false) - +(b.isPassable ?? false));
  const kept = new Map<Expression, Limit[]>();
  return limits.filter((limit) => {
    const others = kept.get(limit.argument) ?? [];
    const same = others.find(
      (other) => (other.exponent ?? other.radius) === (limit.exponent ?? limit.radius),
    );
    if (same) same.isUsed = same.isUsed && limit.isUsed && same.isUsed.or(limit.isUsed);
    else kept.set(limit.argument, [...others, limit]);
    return !same;
  });
}

/** The sums of squares whose roots are radii that a motion may start from, rest on or pass through. */
export function tipsAmong(limits: readonly Limit[]): Set<Expression> {
  const signOf = bottomUp(signFrom);
  const radicands = limits.flatMap(({ argument, isPassable }) => (isPassable ? argument : []));
  return new Set(
    radicands.filter((radicand) => radicand.rules !== magnitude && signOf(radicand) === Sign.NotNegative),
  );
}

/** The arguments of the switches that are still as they were written. */
export function switchesOf(potential: Expression): Expression[] {
  return reachable([potential]).flatMap(({ head, args, rules }) =>
    head.kind === "min" || head.kind === "max"
      ? [args[0].minus(args[1])]
      : rules?.branches
        ? [args[0]]
        : (rules?.pieces?.jumpsOf(args[0]) ?? []),
  );
}

/** Whether a fixed step could leap a feature. A plain exponential makes a wall, but nothing narrow. */
export function mayBeNarrow(potential: Expression): boolean {
  return (
    switchesOf(potential).length > 0 ||
    reachable([potential]).some(isSwitched) ||
    limitsOf([potential]).some(({ argument, radius }) => radius !== EXP_RANGE.radius || !isLinear(argument))
  );
}
