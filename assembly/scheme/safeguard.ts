// The corrector for a lane that defeated Newton: bracket the root of F nearest to d = 0, or say why there is none.
import {
  CURVATURE,
  DISPLACEMENT,
  P,
  P_LOW,
  ROW,
  SECANT,
  SLOPE,
  START_FRAME,
  Status,
  Trait,
  VALUE,
  X,
  X_LOW,
} from "../../src/kernel/contract";
import { far, farValue, narrowBracket, near, nearValue, sameSign } from "../math/bracket";
import { hasTrait, isBlocked, secant, value } from "../potentials/potential";
import { DELTA, INVERSE_MASS, PAIR, PHASE_SQUARED, pairOf, read, STEP, write } from "../rows";
import { markFailed } from "../state";

/** The search reaches 2¹⁰ times the explicit step: beyond the worst growth that δ allows on a hill. */
const MAX_DOUBLINGS = 13;
/** 2⁻²⁰ of F's size. More than this between neighbouring d is a jump in V, not a root. */
const LARGEST_GAP: f64 = 1.0 / 1048576;

/** Each is four times the last, from one rounding error of x. */
const MAX_MARGINS = 24;

/** 1 once a step has ended at a jump, before its time was up. */
export const ENDED_AT_JUMP = memory.data(ROW, PAIR);

let start: usize = 0;
let lane: usize = 0;

function secantAt(d: f64): f64 {
  write(DISPLACEMENT, lane, d);
  secant(start, true, pairOf(lane), pairOf(lane) + PAIR);
  return read(SECANT, lane);
}

function mobility(): f64 {
  return read(DELTA, lane) * read(INVERSE_MASS, lane);
}

function residualAt(d: f64): f64 {
  return d - mobility() * (read(start + P, lane) - (read(DELTA, lane) * secantAt(d)) / 2);
}

function commit(to: usize, d: f64, dLow: f64, kick: f64): void {
  const x = read(start + X, lane);
  const p = read(start + P, lane);
  const xSmall = read(start + X_LOW, lane) + dLow;
  const pSmall = read(start + P_LOW, lane);
  const newX = x + d + xSmall;
  const newP = p + kick + pSmall;
  write(to + X, lane, newX);
  write(to + X_LOW, lane, x - newX + d + xSmall);
  write(to + P, lane, newP);
  write(to + P_LOW, lane, p - newP + kick + pSmall);
  if (!isFinite(newX) || !isFinite(newP)) markFailed(to, lane, Status.NonFinite);
}

/** Why a step could not be taken from or to an undefined point, given the secant last computed for the lane. */
export function markUndefined(to: usize, lane: usize): void {
  const forceDefined =
    isFinite(read(START_FRAME + SLOPE, lane)) && isFinite(read(START_FRAME + CURVATURE, lane));
  const phase = sqrt(abs(read(PHASE_SQUARED, lane)));
  if (isNaN(read(DELTA, lane)) && forceDefined && !isNaN(phase)) {
    markFailed(to, lane, Status.StepTooLarge, abs(read(to + STEP, lane)) / phase);
    return;
  }
  const atPole = hasTrait(Trait.Singularities) && abs(read(START_FRAME + CURVATURE, lane)) === Infinity;
  markFailed(to, lane, isBlocked(lane) || atPole ? Status.Singularity : Status.NonFinite);
}

function potentialAt(state: usize): f64 {
  value(state, pairOf(lane), pairOf(lane) + PAIR);
  return read(VALUE, lane);
}

/**
 * The step ends at a jump between two displacements. The member goes on beyond it if its energy allows, and else turns back.
 * It keeps such a margin that the formula, with its rounding, finds it on that side.
 */
function meetJump(to: usize, before: f64, after: f64): void {
  const p = read(start + P, lane);
  const twiceMass = 2 / read(INVERSE_MASS, lane);
  const jump = abs(secantAt(after) * after - secantAt(before) * before);
  const passes = p * p - twiceMass * secantAt(after) * after > 0;
  const onward = passes ? after * read(DELTA, lane) : -after * read(DELTA, lane);
  const atStart = potentialAt(start);
  write(ENDED_AT_JUMP, lane, 1);
  for (let round = 0, margin: f64 = 0; round < MAX_MARGINS; round++) {
    const d = passes ? after + margin : abs(before) > abs(margin) ? before - margin : 0;
    const rise = secantAt(d) * d;
    commit(to, d, 0, copysign(sqrt(max(p * p - twiceMass * rise, 0)), onward) - p);
    if (!(abs(potentialAt(to) - atStart - rise) > jump / 2)) return;
    margin = copysign(max(4 * abs(margin), f64.EPSILON * (abs(read(start + X, lane)) + abs(after))), after);
  }
}

/** Finishes from the last bracket. `size` is that of F's terms. */
function settle(to: usize, size: f64): void {
  const a = near;
  const b = far;
  const gap = abs(farValue - nearValue);
  const share = nearValue / (nearValue - farValue);
  const defined = isFinite(farValue);
  const exact = farValue === 0;
  const atFar = secantAt(b);
  if (!defined) {
    markUndefined(to, lane);
  } else if (exact) {
    commit(to, b, 0, -read(DELTA, lane) * atFar);
  } else if (hasTrait(Trait.Jumps) && gap * abs(b) > size * size * LARGEST_GAP * LARGEST_GAP) {
    meetJump(to, a, b);
  } else if (a === 0) {
    // At a kink G may take any value between its two sides, and the one that solves the step reflects p.
    commit(to, 0, 0, -2 * read(start + P, lane));
  } else if (
    gap * abs(b) <= size * size * f64.EPSILON ||
    gap <= size * LARGEST_GAP + 8 * f64.EPSILON * abs(read(start + X, lane))
  ) {
    const atNear = secantAt(a);
    commit(to, a, (b - a) * share, -read(DELTA, lane) * (atNear + (atFar - atNear) * share));
  } else {
    markFailed(to, lane, Status.NoConvergence);
  }
}

export function solveSafely(from: usize, to: usize, unsolved: usize): void {
  start = from;
  lane = unsolved;
  let inner: f64 = 0;
  let innerValue = residualAt(0);
  if (!isFinite(innerValue)) {
    markUndefined(to, lane);
    return;
  }
  if (innerValue === 0) {
    commit(to, 0, 0, -read(DELTA, lane) * read(SECANT, lane));
    return;
  }
  const size = abs(innerValue) + abs(mobility() * read(from + P, lane));
  // In a very stiff step F's terms dwarf the root, so the state's own size limits how finely it is sought.
  const ownSize = abs(read(from + X, lane)) + abs(mobility() * read(from + P, lane));
  const floor = max((ownSize > 0 ? min(size, ownSize) : size) * f64.EPSILON * f64.EPSILON, f64.MIN_VALUE);
  let outer = -innerValue / 4;
  for (let doubling = 0; doubling < MAX_DOUBLINGS; doubling++) {
    const outerValue = residualAt(outer);
    if (!sameSign(innerValue, outerValue)) {
      narrowBracket(residualAt, inner, innerValue, outer, outerValue, floor);
      settle(to, size);
      return;
    }
    inner = outer;
    innerValue = outerValue;
    outer *= 2;
  }
  markFailed(to, lane, Status.NoConvergence);
}
