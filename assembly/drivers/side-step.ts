// A step off the trajectory, which reaches a time between two states and changes neither.
import { step } from "../methods/step";
import { LANE, PAIR, pairOf, SIDE_STATE, STEP, write } from "../rows";

/** Steps one lane from `from` into SIDE_STATE. Its neighbour takes a step of zero. */
export function sideStepLane(from: usize, lane: usize, h: f64): void {
  write(SIDE_STATE + STEP, lane, h);
  write(SIDE_STATE + STEP, lane ^ LANE, 0);
  step(from, SIDE_STATE, pairOf(lane), pairOf(lane) + PAIR);
}
