// A motion that enters a wall and leaves it within one step has both ends on the same smooth branch of V, where every
// error estimate is blind. So with kinks, a step in which p changes sign is also taken in two, split where it turns.
import { P, Status } from "../../src/kernel/contract";
import { far, farValue, narrowBracket, sameSign } from "../math/bracket";
import { PAIR, read, SIDE_STATE, STATE, STEP } from "../rows";
import { distance, statusOf } from "../state";
import { sideStepLane } from "./side-step";

const TURN_STATE = memory.data(STATE, PAIR);

let start: usize = 0;
let lane: usize = 0;

function momentumAfter(h: f64): f64 {
  sideStepLane(start, lane, h);
  return statusOf(SIDE_STATE, lane) === Status.Ok ? read(SIDE_STATE + P, lane) : NaN;
}

/** How far the split step ends from `to`: 0 if p keeps its sign, and infinite if it fails. */
export function gapAroundTurn(from: usize, to: usize, turning: usize, mobility: f64): f64 {
  const before = read(from + P, turning);
  const after = read(to + P, turning);
  if (!sameSign(before, -after)) return 0;
  start = from;
  lane = turning;
  const h = read(to + STEP, lane);
  narrowBracket(momentumAfter, 0, before, h, after, abs(h) * 1e-8);
  // Just after the turn: at a hard wall, a step from before it would end at the wall again.
  const turn = far;
  if (isNaN(farValue) || isNaN(momentumAfter(turn))) return Infinity;
  sideStepLane(SIDE_STATE, lane, h - turn, TURN_STATE);
  return statusOf(TURN_STATE, lane) === Status.Ok ? distance(TURN_STATE, to, lane, mobility) : Infinity;
}
