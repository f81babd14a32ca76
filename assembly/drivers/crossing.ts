// Records the observer's zeros within a step. They are placed by side steps, and so to the accuracy of the method.
import { BoundRow, List, P, P_LOW, Status, X, X_LOW } from "../../src/kernel/contract";
import * as host from "../host";
import { lanesEnd, pairsEnd } from "../lanes";
import { far, near } from "../math/bracket";
import { LANE, PAIR, read, SIDE_STATE, STEP, write } from "../rows";
import { holdsCrossing, isTooEarly, screenForCrossings, stopsAtCrossing } from "../search/crossings";
import { boundOf, search, suspectsOf, valueOnPath } from "../search/halving";
import { rowOf, TIME, variables, watch } from "../search/lists";
import { endNode, HIGH, LOW, SLOPE, startNode, variableIn } from "../search/nodes";
import { zeroOnPath } from "../search/zeros";
import { momentum, position, statusOf } from "../state";
import { isRetired, recordOutcome, runStart, showState } from "../tile";
import { locate, traceSteps } from "./path";

/** A lane's time since the run's start. */
type Clock = (lane: usize) => f64;

// The step being searched.
let elapsed: f64 = 0;
let stepSize: f64 = 0;

/** Where side steps jump over the level, as they may at a kink, leaves in SIDE_STATE the point between two that is on it. */
function interpolateJump(lane: usize, before: f64, beyond: f64): void {
  const atBefore = valueOnPath(0, before);
  const x = position(SIDE_STATE, lane);
  const p = momentum(SIDE_STATE, lane);
  const share = atBefore / (atBefore - valueOnPath(0, beyond));
  write(SIDE_STATE + X, lane, x + share * (position(SIDE_STATE, lane) - x));
  write(SIDE_STATE + P, lane, p + share * (momentum(SIDE_STATE, lane) - p));
  write(SIDE_STATE + X_LOW, lane, 0);
  write(SIDE_STATE + P_LOW, lane, 0);
}

function recordIfCrossing(lane: usize, a: f64, b: f64): bool {
  if (!holdsCrossing(lane, a, b, stepSize, elapsed === 0)) return false;
  const atA = boundOf(0, BoundRow.AtFrom);
  const atB = boundOf(0, BoundRow.AtTo);
  const share = zeroOnPath(0, a, atA, b, atB, f64.EPSILON);
  const time = elapsed + share * stepSize;
  if (isTooEarly(time, stepSize)) return false;
  const before = near;
  const beyond = far;
  if (!(abs(valueOnPath(0, share)) <= 1e-9 * abs(atB - atA))) interpolateJump(lane, before, beyond);
  host.onCrossing(showState(SIDE_STATE, lane), time);
  if (stopsAtCrossing) recordOutcome(lane, SIDE_STATE, Status.Stopped, time);
  return stopsAtCrossing;
}

/** With no digit lost in the sum. */
function setTimes(variable: usize, clock: Clock, to: usize): void {
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    const since = clock(lane);
    const time = runStart + since;
    write(variable + HIGH, lane, time);
    write(
      variable + LOW,
      lane,
      abs(runStart) > abs(since) ? runStart - time + since : since - time + runStart,
    );
    write(variable + SLOPE, lane, read(to + STEP, lane));
  }
}

/**
 * Reports the crossings between two states. `timeOf` gives a lane's time at `from`, or NaN to pass over the lane, and
 * `endOf` its time at `to`. Returns whether a member has ended, and so has a lane to vacate.
 */
export function watchCrossings(from: usize, to: usize, timeOf: Clock, endOf: Clock): bool {
  watch(List.Observers);
  traceSteps(from, to, 0, pairsEnd);
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) !== TIME) continue;
    setTimes(variableIn(startNode, place), timeOf, to);
    setTimes(variableIn(endNode, place), endOf, to);
  }
  // Members may run in either direction of time.
  screenForCrossings(0, 0, pairsEnd);
  let anyEnded = false;
  for (let i: usize = 0; i < pairsEnd; i += PAIR) {
    for (let lane = i, suspects = suspectsOf(i); suspects && lane < lanesEnd; lane += LANE, suspects >>= 1) {
      if (!(suspects & 1) || statusOf(to, lane) !== Status.Ok || isRetired(lane)) continue;
      elapsed = timeOf(lane);
      stepSize = read(to + STEP, lane);
      if (!isNaN(elapsed) && stepSize !== 0 && search(lane, locate, recordIfCrossing)) anyEnded = true;
    }
  }
  return anyEnded;
}
