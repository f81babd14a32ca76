// A step off the trajectory, which reaches a time between two states and changes neither.
import { step } from "../methods/step";
import { LANE, PAIR, pairOf, SIDE_STATE, STEP, write } from "../rows";

/** Steps one lane. Its neighbour takes a step of zero. */
export function sideStepLane(from: usize, lane: usize, h: f64, to: usize = SIDE_STATE): void {
  write(to + STEP, lane, h);
  write(to + STEP, lane ^ LANE, 0);
  step(from, to, pairOf(lane), pairOf(lane) + PAIR);
}
