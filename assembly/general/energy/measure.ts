// H at the start, and its change from there to the state that the caller gets, less the work.

import { Column, ROW } from "../../../src/kernel/contract";
import { columnRow, writeColumn } from "../../columns";
import * as plugin from "../../generated/entries";
import { lanesEnd, pairsEnd } from "../../lanes";
import { energyChange } from "../../math/energy-change";
import { choose, splat } from "../../math/simd";
import { copyRow, LANE, PAIR, read, ZEROS } from "../../rows";
import { storeTime } from "../clock";
import { work } from "../mechanics";
import { fillLanes } from "../members";
import { ELAPSED, ELAPSED_LOW, LOW, NEXT, unread } from "../memory";
import { columnFor, rowSize, time } from "../system";
import { energySinceStart } from "./start";

const FINAL_ENERGY = memory.data(ROW, PAIR);
const CHANGE = memory.data(ROW, PAIR);

function loadShown(state: usize, frame: f64): void {
  for (let k: usize = 0; k < time; k += rowSize) {
    copyRow(columnFor(Column.EndX, k), state + k, 0, pairsEnd);
    copyRow(ZEROS, state + LOW + k, 0, pairsEnd);
  }
  for (let i: usize = 0; i < pairsEnd; i += PAIR) {
    const hasEnded = f64x2.ne(v128.load(columnRow(Column.Retired) + i), splat(0));
    const elapsed = choose(hasEnded, v128.load(i, ELAPSED), splat(frame));
    storeTime(state, i, elapsed, v128.and(hasEnded, v128.load(i, ELAPSED_LOW)));
  }
}

/** Needs the parameter rows in slot order. A member that has not ended is at the time `frame`. */
export function measureMotionEnergy(members: i32, frame: f64): void {
  const energies = columnRow(Column.Energy);
  fillLanes(members);
  loadShown(NEXT, frame);
  const way = energySinceStart(NEXT, energies, CHANGE, 0, pairsEnd);
  plugin.energy(NEXT, way, FINAL_ENERGY, unread, 0, pairsEnd);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    const change = energyChange(read(energies, lane), read(FINAL_ENERGY, lane), read(CHANGE, lane));
    writeColumn(Column.EnergyError, lane, work ? change - read(NEXT + work, lane) : change);
  }
}
