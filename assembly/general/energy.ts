// H at the start, and its change from there to the state that the caller gets, less the work.

import { Column, MotionEntry, MotionTrait, ROW } from "../../src/kernel/contract";
import { columnRow, readColumn, writeColumn } from "../columns";
import { lanesEnd, pairsEnd } from "../lanes";
import { energyChange } from "../math/energy-change";
import { choose, splat, sub } from "../math/simd";
import { copyRow, LANE, PAIR, read, ZEROS } from "../rows";
import { storeTime } from "./clock";
import { fillLanes } from "./members";
import { DISPLACEMENT, ELAPSED, ELAPSED_LOW, LOW, NEXT, RESULTS, SIDE } from "./memory";
import { call, has, momenta, variablesEnd } from "./system";

const FINAL_ENERGY = memory.data(ROW, PAIR);

export function loadState(state: usize, x: Column, p: Column): void {
  for (let k: usize = 0; k < variablesEnd; k += ROW) {
    copyRow(ZEROS, state + k, 0, pairsEnd);
    copyRow(ZEROS, state + LOW + k, 0, pairsEnd);
  }
  for (let k: usize = 0; k < momenta; k += ROW) {
    copyRow(columnRow(x) + k, state + k, 0, pairsEnd);
    copyRow(columnRow(p) + k, state + momenta + k, 0, pairsEnd);
  }
}

/** Needs the parameter rows in slot order. A member that has not ended is at the time `frame`. */
export function measureMotionEnergy(members: i32, frame: f64): void {
  fillLanes(members);
  loadState(SIDE, Column.StartX, Column.StartP);
  loadState(NEXT, Column.EndX, Column.EndP);
  for (let i: usize = 0; i < pairsEnd; i += PAIR) {
    const hasEnded = f64x2.ne(v128.load(columnRow(Column.Retired) + i), splat(0));
    storeTime(SIDE, i, splat(0), splat(0));
    storeTime(
      NEXT,
      i,
      choose(hasEnded, v128.load(i, ELAPSED), splat(frame)),
      v128.and(hasEnded, v128.load(i, ELAPSED_LOW)),
    );
    for (let k = i; k < variablesEnd; k += ROW)
      v128.store(k, sub(v128.load(k, NEXT), v128.load(k, SIDE)), DISPLACEMENT);
  }
  call(MotionEntry.Energy, NEXT, DISPLACEMENT, RESULTS, 0, pairsEnd);
  copyRow(RESULTS, FINAL_ENERGY, 0, pairsEnd);
  call(MotionEntry.Energy, SIDE, DISPLACEMENT, RESULTS, 0, pairsEnd);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    const change = energyChange(read(RESULTS, lane), read(FINAL_ENERGY, lane), read(RESULTS + ROW, lane));
    writeColumn(Column.Energy, lane, read(RESULTS, lane));
    writeColumn(
      Column.EnergyError,
      lane,
      has(MotionTrait.Conservative) ? change : change - readColumn(Column.EndWork, lane),
    );
  }
}
