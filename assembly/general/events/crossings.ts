// Records the zeros of the last watcher.
import { ROW, Status, SystemTrait } from "../../../src/kernel/contract";
import { isOnLevel, isPole, isTooEarly, isWantedCrossing, stopsAtCrossing } from "../../crossing-rules";
import * as plugin from "../../generated/entries";
import * as host from "../../host";
import { splat } from "../../math/simd";
import { LANE, PAIR, pairOf, read } from "../../rows";
import { elapsedOf } from "../clock";
import { endMember, isRunning, showState } from "../members";
import {
  CURRENT,
  ELAPSED,
  ELAPSED_LOW,
  endValues,
  SIDE,
  SIDE_STEPS,
  STEPS,
  sideValues,
  unread,
} from "../memory";
import { blockOf, watcherOffset } from "../series/coefficients";
import { largestStep } from "../settings";
import { has, watchers } from "../system";
import { leaveWall } from "./jumps";
import { eachPiece, endStepAtSide, giveUp, isStepStart, locateZero, suspectsOf } from "./search";
import { isSentBack } from "./switches";

/** 2⁻³⁰ of the watcher's size over the step. */
const LEAST_JUMP: f64 = 9.313225746154785e-10;

/** A mask: the step ends at a crossing that stops the member. */
export const STOPS = memory.data(ROW, PAIR);

const TERM_SIZE = memory.data(ROW, PAIR);

function isStartOnLevel(lane: usize, share: f64, value: f64): bool {
  if (!isStepStart(share) || elapsedOf(lane) !== 0) return false;
  plugin.noise(CURRENT, unread, TERM_SIZE, pairOf(lane), pairOf(lane) + PAIR);
  return isOnLevel(value, read(TERM_SIZE, lane));
}

function recordIfCrossing(lane: usize, a: f64, atA: f64, b: f64, atB: f64): bool {
  if (!isWantedCrossing(atA, atB, largestStep) || isStartOnLevel(lane, a, atA)) return false;
  if (isNaN(locateZero(a, atA, b, atB))) {
    giveUp(lane);
    return true;
  }
  if (isPole(read(sideValues + (watchers - 1) * ROW, lane), atA, atB)) return false;
  const elapsed = read(ELAPSED, lane) + (read(ELAPSED_LOW, lane) + read(SIDE_STEPS, lane));
  if (isTooEarly(elapsed, largestStep)) return false;
  host.onCrossing(showState(SIDE, lane), elapsed);
  if (!stopsAtCrossing) return false;
  endStepAtSide(lane);
  store<i64>(lane, -1, STOPS);
  return true;
}

export function findCrossings(begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    v128.store(i, splat(0), STOPS);
    const suspects = suspectsOf(watchers - 1, i);
    for (let lane = i; lane < i + PAIR; lane += LANE) {
      if (!(suspects & (lane === i ? 1 : 2)) || !isRunning(lane)) continue;
      // Such a step only takes back what the last one overshot.
      if (isSentBack(lane)) continue;
      if (!isTooEarly(elapsedOf(lane) + 2 * read(STEPS, lane), largestStep))
        eachPiece(watchers - 1, lane, recordIfCrossing);
    }
  }
}

/** The watcher may jump through zero at a switch. At a kink it moves by rounding error only, and the steps show its zeros. */
export function recordJump(lane: usize): void {
  if (!has(SystemTrait.Crossings) || !isRunning(lane)) return;
  const before = read(endValues + (watchers - 1) * ROW, lane);
  const after = read(sideValues + (watchers - 1) * ROW, lane);
  const series = blockOf(lane) + watcherOffset(watchers - 1);
  const size = abs(load<f64>(series)) + abs(load<f64>(series, PAIR)) + abs(load<f64>(series, 2 * PAIR));
  const elapsed = elapsedOf(lane);
  if (!(abs(after - before) > LEAST_JUMP * size) || elapsed === 0) return;
  if (!isWantedCrossing(before, after, largestStep) || isTooEarly(elapsed, largestStep)) return;
  if (stopsAtCrossing) leaveWall(lane);
  host.onCrossing(showState(CURRENT, lane), elapsed);
  if (stopsAtCrossing) endMember(lane, Status.Stopped);
}
