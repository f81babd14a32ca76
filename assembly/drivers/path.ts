// The path of a scalar step, as the search follows it: the ends of the method's side steps.
import { P, PROBE_FRAME, ROW, SLOPE, Status, X } from "../../src/kernel/contract";
import { mul } from "../math/simd";
import { prepare } from "../potentials/potential";
import { INVERSE_MASS, PAIR, pairOf, read, SIDE_STATE, STEP, write } from "../rows";
import { rowOf, TIME, variables } from "../search/lists";
import {
  alongCubic,
  boundByCubic,
  endNode,
  moveEvenly,
  setVariable,
  shareOf,
  startNode,
  variableIn,
} from "../search/nodes";
import { statusOf } from "../state";
import { sideStepLane } from "./side-step";

// The states at the ends of the steps.
let start: usize = 0;
let goal: usize = 0;

/** Of x or p, times the step. */
function slopeOf(part: usize, state: usize, i: usize): v128 {
  const rate =
    part === X
      ? mul(v128.load(state + i, P), v128.load(i, INVERSE_MASS))
      : f64x2.neg(v128.load(i, PROBE_FRAME + SLOPE));
  return mul(rate, v128.load(goal + i, STEP));
}

function fillNode(node: usize, state: usize, begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) === TIME) continue;
    const part: usize = rowOf(place) === 0 ? X : P;
    const variable = variableIn(node, place);
    if (part === P) prepare(state, PROBE_FRAME, begin, end);
    for (let i = begin; i < end; i += PAIR)
      setVariable(
        variable + i,
        v128.load(state + part + i),
        v128.load(state + part + i, ROW),
        inline.always(slopeOf(part, state, i)),
      );
  }
}

/** Fills the end nodes, but for the time. */
export function traceSteps(from: usize, to: usize, begin: usize, end: usize): void {
  start = from;
  goal = to;
  fillNode(startNode, from, begin, end);
  fillNode(endNode, to, begin, end);
  boundByCubic(endNode, begin, end);
}

function laneSlopeOf(part: usize, state: usize, lane: usize): f64 {
  prepare(state, PROBE_FRAME, pairOf(lane), pairOf(lane) + PAIR);
  const slopes = slopeOf(part, state, pairOf(lane));
  return lane === pairOf(lane) ? f64x2.extract_lane(slopes, 0) : f64x2.extract_lane(slopes, 1);
}

/** Takes a lane to SIDE_STATE. Where a side step fails though the whole step did not, the cubic through that one's ends stands in. */
export function reachShare(lane: usize, share: f64): void {
  sideStepLane(start, lane, share * read(goal + STEP, lane));
  if (statusOf(SIDE_STATE, lane) === Status.Ok) return;
  for (let part: usize = X; part <= <usize>P; part += P - X) {
    const change = read(goal + part, lane) - read(start + part, lane);
    const moved = alongCubic(change, laneSlopeOf(part, start, lane), laneSlopeOf(part, goal, lane), share);
    write(SIDE_STATE + part, lane, read(start + part, lane) + moved);
    write(SIDE_STATE + part + ROW, lane, 0);
  }
}

export function locate(node: usize, lane: usize): void {
  const i = pairOf(lane);
  reachShare(lane, shareOf(node, lane));
  fillNode(node, SIDE_STATE, i, i + PAIR);
  boundByCubic(node, i, i + PAIR);
  for (let place = 0; place < variables; place++) if (rowOf(place) === TIME) moveEvenly(node, place, i);
}
