// A fixed step may land beyond a narrow barrier that neither of its ends shows. The list's one function is −V, and it is
// searched along the straight line between those ends, for a point that the member's energy does not reach.
import { BoundRow, ROW } from "../../src/kernel/contract";
import { add, magnitude, mul, splat, sub } from "../math/simd";
import { PAIR, pairOf, read } from "../rows";
import { boundOf, boundsOverStep, screenForFalls, search } from "./halving";
import { variables } from "./lists";
import { changeOverStep, ERROR_BOUND, endNode, moveEvenly, SLOPE, startNode, variableIn } from "./nodes";

/** 2⁻³⁰ of the energies. A top that is no higher above the member's is within what a run's rounding errors add up to. */
export const MARGIN: f64 = 1.0 / 1073741824;

/** The engine fills these with the kinetic energy at the two ends. */
export const KINETIC_AT_START = memory.data(ROW, PAIR);
export const KINETIC_AT_END = memory.data(ROW, PAIR);
const FLOOR = memory.data(ROW, PAIR);

function floorAt(row: BoundRow, kinetic: usize, i: usize): v128 {
  const depth = boundsOverStep(0, row, i);
  return sub(
    sub(depth, v128.load(kinetic + i)),
    mul(add(magnitude(depth), v128.load(kinetic + i)), splat(MARGIN)),
  );
}

/** Call it once the two end nodes have their values. Not every method keeps the energy, so the larger one counts. */
export function screenForBarriers(begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    for (let i = begin; i < end; i += PAIR) {
      const change = changeOverStep(place, i);
      v128.store(variableIn(startNode, place) + i, change, SLOPE);
      v128.store(variableIn(endNode, place) + i, change, SLOPE);
      v128.store(variableIn(endNode, place) + i, splat(0), ERROR_BOUND);
    }
  }
  screenForFalls(FLOOR, begin, end);
  for (let i = begin; i < end; i += PAIR)
    v128.store(
      i,
      f64x2.min(floorAt(BoundRow.AtFrom, KINETIC_AT_START, i), floorAt(BoundRow.AtTo, KINETIC_AT_END, i)),
      FLOOR,
    );
}

function locateOnChord(node: usize, lane: usize): void {
  for (let place = 0; place < variables; place++) moveEvenly(node, place, pairOf(lane));
}

export function leapsBarrier(lane: usize): bool {
  if (!isFinite(read(FLOOR, lane))) return false;
  return search(
    lane,
    locateOnChord,
    (at: usize, _a: f64, _b: f64): bool => boundOf(0, BoundRow.AtTo) < read(FLOOR, at),
  );
}
