// The corrector for a lane that defeated Newton: bracket the root of F nearest to d = 0, or say why there is none.
import {
  CURVATURE,
  DISPLACEMENT,
  P,
  P_LOW,
  SECANT,
  SLOPE,
  START_FRAME,
  Status,
  Trait,
  X,
  X_LOW,
} from "../../src/kernel/contract";
import { far, farValue, narrowBracket, near, nearValue, sameSign } from "../math/bracket";
import { hasTrait, isBlocked, secant } from "../potentials/potential";
import { DELTA, INVERSE_MASS, PAIR, PHASE_SQUARED, pairOf, read, STEP, write } from "../rows";
import { markFailed } from "../state";

/** The search reaches 2¹⁰ times the explicit step: beyond the worst growth that δ allows on a hill. */
const MAX_DOUBLINGS = 13;
/** 2⁻²⁰ of F's size. More than this between neighbouring d is a jump in V, not a root. */
const LARGEST_GAP: f64 = 1.0 / 1048576;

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

/** The step ends at a jump between two displacements. The member goes on beyond it if its energy allows, and else turns back. */
function meetJump(to: usize, before: f64, after: f64): void {
  // A formula may read only the high part of x, and rounding that must not change the side.
  const margin = copysign(2 * f64.EPSILON * abs(read(start + X, lane) + after), after);
  const a = abs(before) > abs(margin) ? before - margin : 0;
  const b = after + margin;
  const p = read(start + P, lane);
  const twiceMass = 2 / read(INVERSE_MASS, lane);
  const beyond = p * p - twiceMass * secantAt(b) * b;
  const forward = b * read(DELTA, lane);
  if (beyond > 0) commit(to, b, 0, copysign(sqrt(beyond), forward) - p);
  else commit(to, a, 0, copysign(sqrt(max(p * p - twiceMass * secantAt(a) * a, 0)), -forward) - p);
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
