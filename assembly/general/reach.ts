// The state some time after the current one. Steps, samples and the search for events all use this one function.

import { MethodCode, MotionEntry, MotionTrait, Status } from "../../src/kernel/contract";
import { LANE, PAIR, pairOf, read, write } from "../rows";
import { elapsedAfter, lowAfter, storeTime } from "./clock";
import { leapfrogStep } from "./implicit/leapfrog";
import { solveImplicitStep } from "./implicit/scheme";
import { CURRENT, DISPLACEMENT, FAILURE, RESULTS, SIDE, SIDE_STEPS } from "./memory";
import { moveAndRestore, moveVariables } from "./restore";
import { sumWork } from "./series/coefficients";
import { followSeries } from "./series/defect";
import { keepsEnergy, method, usesSeries } from "./settings";
import { call, has, time, work } from "./system";

/** Writes into `to` the state after each lane's time in the row `steps`, which may be 0. FAILURE says how it went. */
export function reach(steps: usize, to: usize, begin: usize, end: usize): void {
  if (method === MethodCode.Series) followSeries(steps, begin, end);
  else if (method === MethodCode.Leapfrog) leapfrogStep(steps, begin, end);
  else solveImplicitStep(steps, begin, end);

  if (!has(MotionTrait.Conservative)) {
    // A method that is exact for the motion, and so takes long steps, is not exact for the work.
    if (method !== MethodCode.Series && usesSeries()) sumWork(steps, DISPLACEMENT, begin, end);
    moveVariables(to, time, begin, end);
  } else if (!keepsEnergy) moveVariables(to, work, begin, end);
  else {
    if (method !== MethodCode.Series) call(MotionEntry.StepEnd, CURRENT, DISPLACEMENT, RESULTS, begin, end);
    moveAndRestore(to, begin, end);
  }

  if (!has(MotionTrait.Time)) return;
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(steps + i);
    storeTime(to, i, elapsedAfter(h, i), lowAfter(h, i));
  }
}

export function failureOf(lane: usize): Status {
  return <Status>read(FAILURE, lane);
}

/** Takes one lane to SIDE. */
export function sideStep(lane: usize, h: f64): Status {
  write(SIDE_STEPS, lane, h);
  write(SIDE_STEPS, lane ^ LANE, 0);
  reach(SIDE_STEPS, SIDE, pairOf(lane), pairOf(lane) + PAIR);
  return failureOf(lane);
}
