// From rest on the tip of a cone, the force turns with the displacement, by as much however short the step is. Each
// iteration may then overshoot by more than the one before. So only a share of each is taken, which the secant rule finds.

import { ROW } from "../../../src/kernel/contract";
import { LANE, PAIR, pairOf, read, write } from "../../rows";
import { allocate } from "../memory";
import { isOnBranchPoint } from "../series/limits";
import { hasBranchPoints, motionEnd, rowSize } from "../system";

/** The share that each lane took of its last change. */
const SHARE = memory.data(ROW, PAIR);
/** That change, whole, and relative to the variables' sizes. */
let lastChanges: usize = 0;

export function allocateRelaxation(): void {
  lastChanges = allocate(hasBranchPoints() ? motionEnd : 0);
}

/** Elsewhere a shorter step is the remedy, and an iteration that fails says so. */
export function startsOnTip(lane: usize): bool {
  return (i64x2.bitmask(isOnBranchPoint(pairOf(lane))) & (lane & LANE ? 2 : 1)) !== 0;
}

/** The share to take of a lane's `changes`: where on the line through the last two they are smallest, but at most 1. */
export function shareToTake(lane: usize, changes: usize, sizes: usize, isFirst: bool): f64 {
  let along: f64 = 0;
  let squared: f64 = 0;
  for (let at = lane; at < motionEnd; at += rowSize) {
    const change = read(changes, at) / read(sizes, at);
    const fall = read(lastChanges, at) - change;
    along += read(lastChanges, at) * fall;
    squared += fall * fall;
    write(lastChanges, at, change);
  }
  const best = (read(SHARE, lane) * along) / squared;
  write(SHARE, lane, !isFirst && best > 0 && best < 1 ? best : 1);
  return read(SHARE, lane);
}
