// The quantity whose zeros are the crossings: x or p less a level, or a formula from a second plugin.

import { CrossingQuantity, P, PROBE_FRAME, ROW, SLOPE, X } from "../../src/kernel/contract";
import { add, mul, splat, sub } from "../math/simd";
import { prepare } from "../potentials/potential";
import { copyRow, INVERSE_MASS, PAIR, write } from "../rows";

/** The formula's input: the high and low parts of the time, and V′. */
const INPUT = memory.data(3 * ROW, PAIR);

export let watched: CrossingQuantity = CrossingQuantity.None;
/** The rows in the parameter list up to the formula's last; else 0. */
export let watcherRows: i32 = 0;
let level: f64 = 0;
let table: i32 = 0;

/** `at` is the level, or for a formula the start time. */
export function useCrossing(quantity: CrossingQuantity, at: f64, tableIndex: i32, rows: i32): void {
  watched = quantity;
  level = at;
  table = tableIndex;
  watcherRows = rows;
}

export function hoistWatcher(end: usize): void {
  if (watched === CrossingQuantity.Formula) call_indirect<void>(table, 0, end);
}

export function setWatchTime(lane: usize, elapsed: f64): void {
  const time = level + elapsed;
  write(INPUT, lane, time);
  write(INPUT + ROW, lane, abs(level) > abs(elapsed) ? level - time + elapsed : elapsed - time + level);
}

/**
 * Fills rows from `to` on: the quantity and its rate of change; for a formula also the angular frequency of its fastest sine
 * or cosine, and the size of its terms. For the zeros of p the rate is left out: a step that resolves the motion never holds two.
 */
export function watch(state: usize, to: usize, begin: usize, end: usize): void {
  const isPosition = watched === CrossingQuantity.Position;
  const needsForce = watched === CrossingQuantity.Formula || (!isPosition && level !== 0);
  if (needsForce) prepare(state, PROBE_FRAME, begin, end);
  if (watched === CrossingQuantity.Formula) {
    copyRow(PROBE_FRAME + SLOPE, INPUT + 2 * ROW, begin, end);
    call_indirect<void>(table + 1, state, INPUT, to, begin, end);
    return;
  }
  const row = state + (isPosition ? X : P);
  for (let i = begin; i < end; i += PAIR) {
    const force = needsForce ? f64x2.neg(v128.load(i, PROBE_FRAME + SLOPE)) : splat(0);
    v128.store(to + i, add(sub(v128.load(row + i), splat(level)), v128.load(row + i, ROW)));
    v128.store(to + i, isPosition ? mul(v128.load(state + i, P), v128.load(i, INVERSE_MASS)) : force, ROW);
  }
}
