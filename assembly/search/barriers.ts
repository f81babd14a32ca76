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

function floorAt(index: i32, row: BoundRow, kinetics: usize, i: usize): v128 {
  const depth = boundsOverStep(index, row, i);
  const kinetic = v128.load(kinetics + index * ROW + i);
  return sub(sub(depth, kinetic), mul(add(magnitude(depth), kinetic), splat(MARGIN)));
}

/**
 * Call it once the two end nodes have their values. The first arguments have each function's kinetic energy at those ends.
 * Not every method keeps the energy, so the larger one counts. With none, there is no floor.
 */
export function screenForBarriers(atStart: usize, atEnd: usize, begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    for (let i = begin; i < end; i += PAIR) {
      const change = changeOverStep(place, i);
      v128.store(variableIn(startNode, place) + i, change, SLOPE);
      v128.store(variableIn(endNode, place) + i, change, SLOPE);
      v128.store(variableIn(endNode, place) + i, splat(0), ERROR_BOUND);
    }
  }
  screenForFalls(true, begin, end);
  for (let k = 0; k < functions; k++) {
    for (let i = begin; i < end; i += PAIR) {
      const floor = f64x2.min(floorAt(k, BoundRow.AtFrom, atStart, i), floorAt(k, BoundRow.AtTo, atEnd, i));
      v128.store(floors + k * ROW + i, f64x2.pmax(splat(-Infinity), floor));
    }
  }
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
