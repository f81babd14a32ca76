// Records the observer's zeros. That changes no member, unless a crossing is to stop it.
import { BoundRow, List, ROW, Status } from "../../../src/kernel/contract";
import * as host from "../../host";
import { copyRow, PAIR, pairOf, read, ZEROS } from "../../rows";
import {
  holdsCrossing,
  isTooEarly,
  isWantedCrossing,
  screenForCrossings,
  stopsAtCrossing,
} from "../../search/crossings";
import { boundOf, search, valueAtNode } from "../../search/halving";
import { isObserved, watch } from "../../search/lists";
import { spareNode } from "../../search/nodes";
import { zeroOnPath } from "../../search/zeros";
import { elapsedOf } from "../clock";
import { endMember, isRunning, showState } from "../members";
import { CURRENT, ELAPSED, ELAPSED_LOW, SCALE, SIDE, SIDE_STEPS, STEPS } from "../memory";
import { usesSeries } from "../method";
import { largestStep } from "../settings";
import { isSentBack } from "./falls";
import { leaveWall } from "./jumps";
import { eachSuspect, endStepAtSide, fillNode, locate, polishZero, reachShare } from "./path";

/** A mask: the step ends at a crossing that stops the member. */
export const STOPS = memory.data(ROW, PAIR);

/** 2⁻²⁰ of a step: longer than the way back from a graze that rounding has overshot. */
const BRIEF: f64 = 1.0 / 1048576;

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

function searchForCrossings(lane: usize): void {
  // A brief step that is sent back only takes back what the last one overshot.
  const takesBack = isSentBack(lane) && abs(read(STEPS, lane)) < abs(read(SCALE, lane)) * BRIEF;
  if (!takesBack && !isTooEarly(elapsedOf(lane) + 2 * read(STEPS, lane), largestStep))
    search(lane, locate, recordIfCrossing);
}

export function findCrossings(begin: usize, end: usize): void {
  copyRow(ZEROS, STOPS, begin, end);
  eachSuspect(
    List.Observers,
    (first, last) => screenForCrossings(largestStep, first, last),
    searchForCrossings,
    begin,
    end,
  );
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
