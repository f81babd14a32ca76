// The state some time after the present one. Steps, samples and the search for events all use this one function.

import { Status, SystemTrait } from "../../src/kernel/contract";
import { LANE, PAIR, pairOf, read, write } from "../rows";
import { newHigh, newLow } from "../scheme/update";
import { elapsedAfter, lowAfter, storeTime } from "./clock";
import { moveAndRestore } from "./energy/restore";
import { mechanicalEnd } from "./mechanics";
import { CURRENT, DISPLACEMENT, FAILURE, LOW, SIDE, SIDE_STEPS, STEP } from "./memory";
import { displace, restoresEnergy, sizes } from "./method";
import { has, rowSize, time } from "./system";

function moveVariables(move: usize, first: usize, begin: usize, end: usize): void {
  for (let k = first; k < time; k += rowSize) {
    for (let at = k + begin; at < k + end; at += PAIR) {
      const high = v128.load(at, CURRENT);
      const d = v128.load(move + at, DISPLACEMENT);
      const small = v128.load(at, CURRENT + LOW);
      v128.store(move + at, newHigh(high, d, small));
      v128.store(move + at, newLow(high, d, small), LOW);
    }
  }
}

/** Fills a move from its STEP. */
export function reach(move: usize, begin: usize, end: usize): void {
  displace(move, begin, end);
  if (restoresEnergy) moveAndRestore(move, sizes, begin, end);
  moveVariables(move, restoresEnergy ? mechanicalEnd : 0, begin, end);
  if (!has(SystemTrait.ReadsTime)) return;
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(move + i, STEP);
    storeTime(move, i, elapsedAfter(h, i), lowAfter(h, i));
  }
}

export function failureOf(move: usize, lane: usize): Status {
  return <Status>read(move + FAILURE, lane);
}

/** Takes one lane to SIDE. */
export function sideStep(lane: usize, h: f64): Status {
  write(SIDE_STEPS, lane, h);
  write(SIDE_STEPS, lane ^ LANE, 0);
  reach(SIDE, pairOf(lane), pairOf(lane) + PAIR);
  return failureOf(SIDE, lane);
}
