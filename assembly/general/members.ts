// The general engine's members, on their way between the columns and the lanes.

import { Column, ROW, Status } from "../../src/kernel/contract";
import { columnRow, writeColumn } from "../columns";
import * as plugin from "../generated/entries";
import { lanesEnd, openLanes, padLastPair, pairsEnd, slotOf, vacate } from "../lanes";
import { splat } from "../math/simd";
import { LANE, PAIR, read, write } from "../rows";
import { beginSearches } from "../search/halving";
import { storeTime } from "./clock";
import {
  CURRENT,
  ELAPSED,
  ELAPSED_LOW,
  FIRST_IN_LANES,
  IN_LANES,
  LOW,
  OUTCOME,
  OWN,
  OWN_SIZE,
  SAFE_STEP,
} from "./memory";
import {
  branchRow,
  columnFor,
  motionEnd,
  parameterRows,
  rowSize,
  switches,
  time,
  variablesEnd,
} from "./system";

/** An OUTCOME is 0 while the member runs, this if it waits for an ensemble's next frame, and else its `Status` plus 1. */
const PAUSED: f64 = -1;

let anyLeaving: bool = false;

/** Copies a lane's value between a row and its column's slot. */
function transfer(column: usize, row: usize, lane: usize, slot: usize, isSaving: bool): void {
  if (isSaving) write(column, slot, read(row, lane));
  else write(row, lane, read(column, slot));
}

/** The same for all the columns that are kept in lanes while their member runs. */
function transferLane(lane: usize, isSaving: bool): void {
  const slot = slotOf(lane);
  const toLows = columnRow(Column.XLow) - columnRow(Column.X);
  for (let k: usize = 0, column = columnRow(Column.X); k < time; k += rowSize, column += ROW) {
    inline.always(transfer(column, CURRENT + k, lane, slot, isSaving));
    inline.always(transfer(column + toLows, CURRENT + LOW + k, lane, slot, isSaving));
  }
  for (let k = 0; k < switches; k++)
    inline.always(transfer(columnRow(Column.Branches) + k * ROW, branchRow(k), lane, slot, isSaving));
  for (let column = FIRST_IN_LANES; column < Column.StartX; column++)
    inline.always(transfer(columnRow(column), IN_LANES + column * ROW, lane, slot, isSaving));
}

/** Puts the first `members` slots in the lanes of the same offset, whatever their status. */
export function fillLanes(members: i32): void {
  openLanes(members, OWN, OWN_SIZE, parameterRows, CURRENT, variablesEnd, rowSize);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) transferLane(lane, false);
  for (let i: usize = 0; i < lanesEnd; i += PAIR) {
    storeTime(CURRENT, i, v128.load(i, ELAPSED), v128.load(i, ELAPSED_LOW));
    v128.store(i, splat(0), OUTCOME);
  }
  padLastPair();
  plugin.hoist(0, pairsEnd);
  beginSearches(pairsEnd);
}

export function saveLane(lane: usize): void {
  transferLane(lane, true);
}

/** The high part plus the low one. Subtracting keeps a −0 that was given. */
function rounded(row: usize, lane: usize): f64 {
  return read(row, lane) - (0 - read(row + LOW, lane));
}

/** Writes a lane of a state, up to the offset `until`, to a vector of columns; NaN for no state. */
function show(state: usize, lane: usize, column: Column, until: usize): void {
  for (let k: usize = 0; k < until; k += rowSize)
    write(columnFor(column, k), slotOf(lane), state ? rounded(state + k, lane) : NaN);
}

/** Puts a lane's motion in the sample columns, where the host reads it. Returns the member's place in the tile. */
export function showState(state: usize, lane: usize): usize {
  show(state, lane, Column.SampleX, motionEnd);
  return slotOf(lane) / LANE;
}

/** The copy that fills up the last pair does not count. */
export function isRunning(lane: usize): bool {
  return lane < lanesEnd && read(OUTCOME, lane) === 0;
}

/** The member ends at its current state, once all have had their turn. */
export function endMember(lane: usize, status: Status, safeStep: f64 = NaN): void {
  if (!isRunning(lane)) return;
  write(OUTCOME, lane, status + 1);
  write(SAFE_STEP, lane, status === Status.StepTooLarge ? safeStep : 0);
  anyLeaving = true;
}

/** The member leaves as it is, and the caller sees it at `shown`. */
export function pauseMember(lane: usize, shown: usize): void {
  show(shown, lane, Column.EndX, time);
  write(OUTCOME, lane, PAUSED);
  anyLeaving = true;
}

export function vacateLeavers(): void {
  if (!anyLeaving) return;
  anyLeaving = false;
  for (let lane = lanesEnd; lane > 0; ) {
    lane -= LANE;
    const outcome = read(OUTCOME, lane);
    if (outcome === 0) continue;
    saveLane(lane);
    if (outcome !== PAUSED) {
      show(outcome - 1 > Status.Stopped ? 0 : CURRENT, lane, Column.EndX, time);
      writeColumn(Column.Status, slotOf(lane), outcome - 1);
      writeColumn(Column.Retired, slotOf(lane), 1);
    }
    vacate(lane);
  }
  padLastPair();
}
