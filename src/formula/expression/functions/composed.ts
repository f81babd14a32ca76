// Functions that are built from others, and so need no rules of their own.

import { unordered } from "../../arithmetic/reachable.js";
import { type Expression, type FunctionRules, operandsOf } from "../expression.js";
import { literalPower, power, quotient } from "../simplify.js";
import { abs, sign } from "./switches.js";
import { atan, halfAngle } from "./trigonometric.js";

/** A sign within a function that is continuous there, as cbrt is at 0. It switches a branch, but is no jump of V. */
const seam: FunctionRules = { ...sign, name: "seam" };

export function cbrt(u: Expression): Expression {
  return u.call(seam).times(power(u.call(abs), u.algebra.of(1 / 3)));
}

export function hypot(...sides: Expression[]): Expression {
  return literalPower(
    sides.map((side) => literalPower(side, 2)).reduce((a, b) => a.plus(b)),
    0.5,
  );
}

const isClip = ({ head, args }: Expression): boolean =>
  (head.kind === "min" || head.kind === "max") && args[0].fixed?.is(0) === true;

/** It is 0 over a whole range, as max(u, 0) is. */
function hasDeadZone(u: Expression): boolean {
  if (u.head.kind === "sum") return u.args.every(hasDeadZone);
  const factors = u.head.kind === "product" ? u.args : u.rules?.vanishesWith?.(u.args[0]);
  return factors?.some(hasDeadZone) ?? isClip(u);
}

const TINY = 1e-300;

/** As a table may, or anything that reads its variables only through staircases. */
function mayStayAtZero(u: Expression): boolean {
  const parts = unordered([u], ({ rules }) => rules?.pieces !== undefined);
  if (!parts.some(({ rules }) => rules?.pieces)) return false;
  return (
    !parts.some(({ head }) => head.kind === "variable") ||
    operandsOf("product", u).some(({ rules }) => rules?.pieces)
  );
}

/** A member on a jump is on its upper side, so no switch can give the sign 0 in a dead zone. */
export function signOf(u: Expression): Expression {
  if (isClip(u))
    return signOf(u.args[1])
      .plus(u.head.kind === "max" ? 1 : -1)
      .times(0.5);
  if (hasDeadZone(u))
    throw new TypeError(
      "sign and heaviside need an argument that does not stay at 0; leave out its min and max",
    );
  // Two switches, one on each side of 0, leave that its own value.
  if (mayStayAtZero(u)) return u.plus(-TINY).call(sign).plus(u.plus(TINY).call(sign)).times(0.5);
  return u.call(sign);
}

/** `atZero` counts only for a fixed u: a motion takes no time to pass the jump. */
export function heaviside(u: Expression, atZero?: Expression): Expression {
  const step = signOf(u).plus(1).times(0.5);
  return u.fixed && atZero ? step.plus(atZero.plus(-0.5).times(u.fixed.eq(0).select(1, 0))) : step;
}

/** The sign, with +1 at 0. */
function sideOf(u: Expression, rules: FunctionRules): Expression {
  return u.fixed ? u.algebra.of(u.fixed.lt(0).select(-1, 1)) : u.call(rules);
}

export function atan2(y: Expression, x: Expression): Expression {
  if (x.fixed?.kind === "constant" && x.fixed.value > 0) return quotient(y, x).call(atan);
  const side = sideOf(x, seam);
  // atan(y/|x|), by its half angle, which has no pole at x = 0.
  const angle = quotient(y, hypot(x, y).plus(side.times(x)))
    .call(halfAngle)
    .times(2);
  const halfTurn = side
    .plus(-1)
    .times(sideOf(y, sign))
    .times(-Math.PI / 2);
  return side.times(angle).plus(halfTurn);
}
