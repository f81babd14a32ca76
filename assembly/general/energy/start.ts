// Where the members started, and the way from there.
import { Column, VECTOR, VECTORS } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { isInSlotOrder, slotOf } from "../../lanes";
import { add, splat, sub } from "../../math/simd";
import { copyRow, LANE, PAIR, read, write, ZEROS } from "../../rows";
import { storeTime } from "../clock";
import { LOW, Vector } from "../memory";
import { columnFor, motionEnd, rowSize, time, variablesEnd } from "../system";

const START = VECTORS + Vector.Start * VECTOR;
const WAY = VECTORS + Vector.Way * VECTOR;

/** Returns a state. */
export function loadStart(begin: usize, end: usize): usize {
  for (let k: usize = 0; k < time; k += rowSize) {
    const column = k < motionEnd ? columnFor(Column.StartX, k) : ZEROS;
    if (isInSlotOrder) copyRow(column, START + k, begin, end);
    else for (let lane = begin; lane < end; lane += LANE) write(START + k, lane, read(column, slotOf(lane)));
    copyRow(ZEROS, START + LOW + k, begin, end);
  }
  for (let i = begin; i < end; i += PAIR) storeTime(START, i, splat(0), splat(0));
  return START;
}

/** Writes H at the start, and its change from there to `state` by a divided difference. Returns the displacement. */
export function energySinceStart(
  state: usize,
  energy: usize,
  change: usize,
  begin: usize,
  end: usize,
): usize {
  loadStart(begin, end);
  for (let k: usize = 0; k < variablesEnd; k += rowSize)
    for (let at = k + begin; at < k + end; at += PAIR)
      v128.store(at, add(sub(v128.load(state + at), v128.load(at, START)), v128.load(state + at, LOW)), WAY);
  plugin.energy(START, WAY, energy, change, begin, end);
  return WAY;
}
