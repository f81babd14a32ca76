// A fixed step may land beyond a narrow barrier that neither of its ends shows. Each function of the list is −V for some
// coordinates. It is searched along the straight line between those ends, for a point that their energy does not reach.
import { BoundRow, ROW } from "../../src/kernel/contract";
import { add, magnitude, mul, splat, sub } from "../math/simd";
import { PAIR, pairOf, read } from "../rows";
import { boundOf, boundsOverStep, floors, screenForFalls, search } from "./halving";
import { functions, variables } from "./lists";
import { changeOverStep, ERROR_BOUND, endNode, moveEvenly, SLOPE, startNode, variableIn } from "./nodes";

/** 2⁻³⁰ of the energies. A top that is no higher above the member's is within what a run's rounding errors add up to. */
export const MARGIN: f64 = 1.0 / 1073741824;

/** A step that moves every argument by less than this part of its trusted range resolves V, and need not be searched. */
const CAUTION: f64 = 4;

/** A mask, from the two rows that a plugin's `reaches` gives. */
export function mayPassFeature(shares: usize, i: usize): v128 {
  return v128.or(
    f64x2.lt(v128.load(shares + i), splat(CAUTION)),
    f64x2.lt(v128.load(shares + i, ROW), splat(1)),
  );
}

/** −V where the kinetic energy at one end of the step would be used up. */
function reachOf(index: i32, row: BoundRow, kinetics: usize, i: usize): v128 {
  return sub(boundsOverStep(index, row, i), v128.load(kinetics + index * ROW + i));
}

/**
 * Forces may add energy or take it within the step, so the larger of those at its ends counts. With none, what a method
 * gains by its error is not the member's, and the smaller one counts. The ends themselves are no barrier.
 */
function floorOf(index: i32, atStart: usize, atEnd: usize, isConserved: bool, i: usize): v128 {
  const first = reachOf(index, BoundRow.AtFrom, atStart, i);
  const last = reachOf(index, BoundRow.AtTo, atEnd, i);
  const ends = f64x2.min(boundsOverStep(index, BoundRow.AtFrom, i), boundsOverStep(index, BoundRow.AtTo, i));
  const floor = f64x2.min(isConserved ? f64x2.max(first, last) : f64x2.min(first, last), ends);
  const margin = mul(add(magnitude(ends), magnitude(floor)), splat(MARGIN));
  // Where an energy is NaN there is no floor.
  return f64x2.pmax(splat(-Infinity), sub(floor, margin));
}

/** Call it once the two end nodes have their values. `atStart` and `atEnd` have each function's kinetic energy there. */
export function screenForBarriers(
  atStart: usize,
  atEnd: usize,
  isConserved: bool,
  begin: usize,
  end: usize,
): void {
  for (let place = 0; place < variables; place++) {
    for (let i = begin; i < end; i += PAIR) {
      const change = changeOverStep(place, i);
      v128.store(variableIn(startNode, place) + i, change, SLOPE);
      v128.store(variableIn(endNode, place) + i, change, SLOPE);
      v128.store(variableIn(endNode, place) + i, splat(0), ERROR_BOUND);
    }
  }
  screenForFalls(true, begin, end);
  for (let k = 0; k < functions; k++)
    for (let i = begin; i < end; i += PAIR)
      v128.store(floors + k * ROW + i, floorOf(k, atStart, atEnd, isConserved, i));
}

function locateOnChord(node: usize, lane: usize): void {
  for (let place = 0; place < variables; place++) moveEvenly(node, place, pairOf(lane));
}

function endsBelowFloor(lane: usize, _a: f64, _b: f64): bool {
  for (let k = 0; k < functions; k++)
    if (boundOf(k, BoundRow.AtTo) < read(floors + k * ROW, lane)) return true;
  return false;
}

export function leapsBarrier(lane: usize): bool {
  return search(lane, locateOnChord, endsBelowFloor);
}
