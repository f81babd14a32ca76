// Which of an observer's changes of sign are crossings, in either engine.
import { BoundRow } from "../../src/kernel/contract";
import { sameSign } from "../math/bracket";
import { boundOf, screenForZeros, sizeAtNode, Verdict, valueOnPath, verdictOn } from "./halving";
import { startNode } from "./nodes";

/** Over so many times its width, a function that is continuous changes much more than across an unresolved piece. */
const WIDER: f64 = 65536;

/** 1 for upward in time, −1 for downward, 0 for both. */
let wantedDirection: f64 = 0;
/** From the start; NaN for no limit. */
let earliest: f64 = NaN;
export let stopsAtCrossing: bool = false;

export function useCrossingRules(direction: f64, after: f64, stop: bool): void {
  wantedDirection = direction;
  earliest = after;
  stopsAtCrossing = stop;
}

/** `step` gives the direction of time, here and below. Here it may be 0, for either. */
export function screenForCrossings(step: f64, begin: usize, end: usize): void {
  screenForZeros(wantedDirection * Math.sign(step), begin, end);
}

/** Reaching zero counts; leaving it does not. */
export function isWantedCrossing(before: f64, after: f64, step: f64): bool {
  const reachesZero = before > 0 ? after <= 0 : before < 0 && after >= 0;
  return reachesZero && !sameSign(wantedDirection, step > 0 ? before : -before);
}

export function isTooEarly(elapsed: f64, step: f64): bool {
  return step > 0 ? elapsed < earliest : elapsed > earliest;
}

function isPoleOrJump(a: f64, b: f64, rise: f64): bool {
  if (verdictOn(0) !== Verdict.Unresolved || !isNaN(boundOf(0, BoundRow.LeastRate))) return false;
  if (!isFinite(boundOf(0, BoundRow.Upper) - boundOf(0, BoundRow.Lower))) return true;
  const around = WIDER * (b - a);
  return !(abs(rise) < abs(valueOnPath(0, min(b + around, 1)) - valueOnPath(0, max(a - around, 0))) / 2);
}

/**
 * Whether the piece that is being visited holds a crossing. The run's start on the level does not count, nor one that
 * rounding has put beside it, as sin(ωt) after whole cycles.
 */
export function holdsCrossing(lane: usize, a: f64, b: f64, step: f64, isFirstStep: bool): bool {
  const before = boundOf(0, BoundRow.AtFrom);
  const after = boundOf(0, BoundRow.AtTo);
  if (!isWantedCrossing(before, after, step)) return false;
  if (isFirstStep && a === 0 && abs(before) <= 4 * f64.EPSILON * sizeAtNode(0, startNode, lane)) return false;
  return !isPoleOrJump(a, b, after - before);
}
