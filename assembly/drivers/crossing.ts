// Finds where the watched quantity passes zero within a step, by side steps, and so to the accuracy of the method.
import { CrossingQuantity, P, P_LOW, ROW, Status, X, X_LOW } from "../../src/kernel/contract";
import { isOnLevel, isPole, isTooEarly, isWantedCrossing, stopsAtCrossing } from "../crossing-rules";
import * as host from "../host";
import { lanesEnd, pairsEnd } from "../lanes";
import { far, farValue, narrowBracket, near, sameSign } from "../math/bracket";
import { splat } from "../math/simd";
import { LANE, PAIR, pairOf, read, SIDE_STATE, STEP, write } from "../rows";
import { momentum, position, statusOf } from "../state";
import { isRetired, recordOutcome, showState } from "../tile";
import { sideStepLane } from "./side-step";
import { setWatchTime, watch, watched } from "./watched";

/** The four rows of `watch`: at the two ends of the step, and after a side step. */
const AT_START = memory.data(4 * ROW, PAIR);
const AT_END = memory.data(4 * ROW, PAIR);
const AT_SIDE = memory.data(4 * ROW, PAIR);

/** A formula may change much faster than the motion. A step is then cut into pieces, up to 1.6 to this power. */
const MAX_CUTS = 24;
/** The golden section, so that the pieces do not keep in step with a wave. */
const CUT: f64 = 0.382;

// The step being searched.
let start: usize = 0;
let lane: usize = 0;
let startTime: f64 = 0;
let stepSize: f64 = 0;
/** Of the fastest sine or cosine in the watched formula. */
let frequency: f64 = 0;

function offsetAfter(h: f64): f64 {
  sideStepLane(start, lane, h);
  if (statusOf(SIDE_STATE, lane) !== Status.Ok) return NaN;
  setWatchTime(lane, startTime + h);
  watch(SIDE_STATE, AT_SIDE, pairOf(lane), pairOf(lane) + PAIR);
  return read(AT_SIDE, lane);
}

function rateAfter(h: f64): f64 {
  return isNaN(offsetAfter(h)) ? NaN : read(AT_SIDE + ROW, lane);
}

/** Ends the member at the start of the step, because a side step failed and so a crossing cannot be placed. */
function giveUp(h: f64): void {
  sideStepLane(start, lane, h);
  recordOutcome(lane, start, max(statusOf(SIDE_STATE, lane), Status.NonFinite), startTime);
}

/** Where side steps jump over the level, as they may at a kink, leaves in SIDE_STATE the point between two that is on it. */
function interpolateJump(before: f64, beyond: f64): void {
  const atBefore = offsetAfter(before);
  const x = position(SIDE_STATE, lane);
  const p = momentum(SIDE_STATE, lane);
  const share = atBefore / (atBefore - offsetAfter(beyond));
  write(SIDE_STATE + X, lane, x + share * (position(SIDE_STATE, lane) - x));
  write(SIDE_STATE + P, lane, p + share * (momentum(SIDE_STATE, lane) - p));
  write(SIDE_STATE + X_LOW, lane, 0);
  write(SIDE_STATE + P_LOW, lane, 0);
}

/** A part of the step over which the quantity is monotonic. */
function searchMonotonic(a: f64, atA: f64, b: f64, atB: f64): void {
  if (!isWantedCrossing(atA, atB, stepSize) || isRetired(lane)) return;
  const isFormula = watched === CrossingQuantity.Formula;
  if (isFormula && startTime + a === 0 && isOnLevel(atA, read(AT_START + 3 * ROW, lane))) return;
  const h = narrowBracket(offsetAfter, a, atA, b, atB, abs(stepSize) * f64.EPSILON);
  if (isNaN(farValue)) {
    giveUp(far);
    return;
  }
  if (isTooEarly(startTime + h, stepSize)) return;
  const before = near;
  const beyond = far;
  const offset = offsetAfter(h);
  if (isFormula && isPole(offset, atA, atB)) return;
  if (!(abs(offset) <= 1e-9 * abs(atB - atA))) interpolateJump(before, beyond);
  host.onCrossing(showState(SIDE_STATE, lane), startTime + h);
  if (stopsAtCrossing) recordOutcome(lane, SIDE_STATE, Status.Stopped, startTime + h);
}

function searchPiece(a: f64, atA: f64, rateA: f64, b: f64, atB: f64, rateB: f64, cuts: i32): void {
  const reach = (abs(rateA) + abs(rateB)) * abs(b - a);
  const missOfTrapezoid = abs(atB - atA - ((rateA + rateB) / 2) * (b - a));
  const isRough = missOfTrapezoid > (reach + abs(atA) + abs(atB)) / 32 || frequency * abs(b - a) > 1;
  if (cuts < MAX_CUTS && isRough && !isRetired(lane)) {
    const middle = a + CUT * (b - a);
    const rate = rateAfter(middle);
    const value = read(AT_SIDE, lane);
    if (isNaN(rate)) giveUp(middle);
    else {
      searchPiece(a, atA, rateA, middle, value, rate, cuts + 1);
      searchPiece(middle, value, rate, b, atB, rateB, cuts + 1);
    }
    return;
  }
  // An extremum within reach of the level may hide two crossings.
  if (!sameSign(rateA, -rateB) || abs(atA) > 2 * reach) {
    searchMonotonic(a, atA, b, atB);
    return;
  }
  const turn = narrowBracket(rateAfter, a, rateA, b, rateB, abs(stepSize) * 1e-9);
  if (isNaN(farValue)) {
    giveUp(far);
    return;
  }
  const atTurn = offsetAfter(turn);
  searchMonotonic(a, atA, turn, atTurn);
  searchMonotonic(turn, atTurn, b, atB);
}

function watchAt(state: usize, to: usize, timeOf: (lane: usize) => f64): void {
  for (let at: usize = 0; watched === CrossingQuantity.Formula && at < pairsEnd; at += LANE)
    setWatchTime(at, timeOf(at));
  watch(state, to, 0, pairsEnd);
}

/**
 * Reports the crossings between two states. `timeOf` gives a lane's time at `from`, or NaN to pass over the lane, and
 * `endOf` its time at `to`. Returns whether a member has ended, and so has a lane to vacate.
 */
export function watchCrossings(
  from: usize,
  to: usize,
  timeOf: (lane: usize) => f64,
  endOf: (lane: usize) => f64,
): bool {
  const isFormula = watched === CrossingQuantity.Formula;
  let anyEnded = false;
  start = from;
  watchAt(from, AT_START, timeOf);
  watchAt(to, AT_END, endOf);
  for (let i: usize = 0; i < pairsEnd; i += PAIR) {
    const after = v128.load(i, AT_END);
    const flips = v128.or(
      v128.xor(v128.load(i, AT_START), after),
      v128.xor(v128.load(i, AT_START + ROW), v128.load(i, AT_END + ROW)),
    );
    const suspects = isFormula ? 3 : i64x2.bitmask(v128.or(flips, f64x2.eq(after, splat(0))));
    if (suspects === 0) continue;
    for (lane = i; lane < min(i + PAIR, lanesEnd); lane += LANE) {
      startTime = timeOf(lane);
      if (!(suspects & (lane === i ? 1 : 2)) || isNaN(startTime) || statusOf(to, lane) !== Status.Ok)
        continue;
      stepSize = read(to + STEP, lane);
      frequency = max(read(AT_START + 2 * ROW, lane), read(AT_END + 2 * ROW, lane));
      searchPiece(
        0,
        read(AT_START, lane),
        read(AT_START + ROW, lane),
        stepSize,
        read(AT_END, lane),
        read(AT_END + ROW, lane),
        isFormula ? 0 : MAX_CUTS,
      );
      anyEnded = anyEnded || isRetired(lane);
    }
  }
  return anyEnded;
}
