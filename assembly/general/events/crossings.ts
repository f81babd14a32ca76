// Records the observer's zeros. That changes no member, unless a crossing is to stop it.
import { BoundRow, List, ROW, Status } from "../../../src/kernel/contract";
import * as host from "../../host";
import { splat } from "../../math/simd";
import { LANE, PAIR, pairOf, read } from "../../rows";
import {
  holdsCrossing,
  isTooEarly,
  isWantedCrossing,
  screenForCrossings,
  stopsAtCrossing,
} from "../../search/crossings";
import { boundOf, search, spareNode, suspectsOf, valueAtNode } from "../../search/halving";
import { isObserved, watch } from "../../search/lists";
import { zeroOnPath } from "../../search/zeros";
import { elapsedOf } from "../clock";
import { endMember, isRunning, showState } from "../members";
import { CURRENT, ELAPSED, ELAPSED_LOW, SIDE, SIDE_STEPS, STEPS } from "../memory";
import { usesSeries } from "../method";
import { largestStep } from "../settings";
import { isSentBack } from "./falls";
import { leaveWall } from "./jumps";
import { endStepAtSide, fillNode, locate, polishZero, reachShare, traceSteps } from "./path";

/** A mask: the step ends at a crossing that stops the member. */
export const STOPS = memory.data(ROW, PAIR);

/** The lane whose crossing is being placed. */
let crossing: usize = 0;

/** The observer's value; NaN if there is none. */
export function observe(state: usize, lane: usize): f64 {
  if (!isObserved()) return NaN;
  watch(List.Observers);
  fillNode(spareNode(lane), state, 0, pairOf(lane), pairOf(lane) + PAIR);
  return valueAtNode(0, spareNode(lane), lane);
}

function observeAt(share: f64): f64 {
  reachShare(crossing, share);
  return observe(SIDE, crossing);
}

function recordIfCrossing(lane: usize, a: f64, b: f64): bool {
  if (!holdsCrossing(lane, a, b, largestStep, elapsedOf(lane) === 0)) return false;
  crossing = lane;
  const atA = boundOf(0, BoundRow.AtFrom);
  const atB = boundOf(0, BoundRow.AtTo);
  if (!usesSeries() || atB === 0 || isNaN(polishZero(0, a, atA, b, atB, observeAt)))
    reachShare(lane, zeroOnPath(0, a, atA, b, atB, f64.EPSILON));
  const elapsed = read(ELAPSED, lane) + (read(ELAPSED_LOW, lane) + read(SIDE_STEPS, lane));
  if (isTooEarly(elapsed, largestStep)) return false;
  host.onCrossing(showState(SIDE, lane), elapsed);
  if (!stopsAtCrossing) return false;
  endStepAtSide(lane);
  store<i64>(lane, -1, STOPS);
  return true;
}

export function findCrossings(begin: usize, end: usize): void {
  watch(List.Observers);
  traceSteps(begin, end);
  screenForCrossings(largestStep, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    v128.store(i, splat(0), STOPS);
    for (let lane = i, suspects = suspectsOf(i); suspects; lane += LANE, suspects >>= 1) {
      // A step that is sent back only takes back what the last one overshot.
      if (!(suspects & 1) || !isRunning(lane) || read(STEPS, lane) === 0 || isSentBack(lane)) continue;
      if (!isTooEarly(elapsedOf(lane) + 2 * read(STEPS, lane), largestStep))
        search(lane, locate, recordIfCrossing);
    }
  }
}

/** A wall's impulse changes the momenta at once, and may take the observer through zero from its value `before`. */
export function recordImpulse(lane: usize, before: f64): void {
  const elapsed = elapsedOf(lane);
  if (!isRunning(lane) || elapsed === 0 || isTooEarly(elapsed, largestStep)) return;
  if (!isWantedCrossing(before, observe(CURRENT, lane), largestStep)) return;
  if (stopsAtCrossing) leaveWall(lane);
  host.onCrossing(showState(CURRENT, lane), elapsed);
  if (stopsAtCrossing) endMember(lane, Status.Stopped);
}
