// A *node* is a point of a step's path, as `NodeRow` lays it out. An engine fills the nodes at the ends of its members'
// steps, and those between them when the search asks.
import { NodeRow, ROW } from "../../src/kernel/contract";
import { add, div, magnitude, mul, splat, square, sub } from "../math/simd";
import { PAIR, pairOf, read } from "../rows";
import { newHigh, newLow } from "../scheme/update";
import { rowOf, TIME, variables } from "./lists";

// From a variable's address in a node.
export const HIGH = NodeRow.High * ROW;
export const LOW = NodeRow.Low * ROW;
export const SLOPE = NodeRow.Slope * ROW;
export const ERROR_BOUND = NodeRow.Error * ROW;

const PAIRS_IN_ROW = ROW / PAIR;
/** One for each halving of a step, and one to try. */
const INNER_NODES = 2 * PAIRS_IN_ROW;

export let startNode: usize = 0;
export let endNode: usize = 0;
let innerNodes: usize = 0;
let nodeSize: usize = 0;

/** Gives out the nodes from the address `from` on, and returns where they end. */
export function allocateNodes(from: usize, mostVariables: i32): usize {
  nodeSize = (1 + mostVariables * NodeRow.Count) * ROW;
  startNode = from;
  endNode = startNode + nodeSize;
  innerNodes = endNode + nodeSize;
  return innerNodes + (INNER_NODES / PAIRS_IN_ROW) * nodeSize;
}

export function placeEndNodes(end: usize): void {
  for (let i: usize = 0; i < end; i += PAIR) {
    v128.store(startNode + i, splat(0));
    v128.store(endNode + i, splat(1));
  }
}

/** A node for one pair of lanes alone. Such nodes lie side by side in their rows. */
export function innerNode(index: i32, pair: usize): usize {
  return innerNodes + (index / PAIRS_IN_ROW) * nodeSize + (index % PAIRS_IN_ROW) * PAIR - pair;
}

/** For values alone. The halving does not use it. */
export function spareNode(lane: usize): usize {
  return innerNode(INNER_NODES - 1, pairOf(lane));
}

export function variableIn(node: usize, place: i32): usize {
  return node + (1 + place * NodeRow.Count) * ROW;
}

/** Gives a node's variable its value and slope. `at` includes the pair's offset. */
export function setVariable(at: usize, high: v128, low: v128, slope: v128): void {
  v128.store(at, high, HIGH);
  v128.store(at, low, LOW);
  v128.store(at, slope, SLOPE);
}

/** The same, by how far it has moved since the start of the step. */
export function moveVariable(node: usize, place: i32, i: usize, change: v128, slope: v128): void {
  const high = v128.load(variableIn(startNode, place) + i, HIGH);
  const low = v128.load(variableIn(startNode, place) + i, LOW);
  setVariable(variableIn(node, place) + i, newHigh(high, change, low), newLow(high, change, low), slope);
}

export function changeOverStep(place: i32, i: usize): v128 {
  const first = variableIn(startNode, place) + i;
  const last = variableIn(endNode, place) + i;
  return add(
    sub(v128.load(last, HIGH), v128.load(first, HIGH)),
    sub(v128.load(last, LOW), v128.load(first, LOW)),
  );
}

/** For a variable that moves evenly, as the time does. */
export function moveEvenly(node: usize, place: i32, i: usize): void {
  const slope = v128.load(variableIn(startNode, place) + i, SLOPE);
  moveVariable(node, place, i, mul(slope, v128.load(node + i)), slope);
  v128.store(variableIn(node, place) + i, splat(0), ERROR_BOUND);
}

/**
 * A method with no series knows its path only at the nodes. Its fourth derivative is taken to be no larger than the terms
 * c₂ and c₃ of the cubic from the step's start show, which holds for a wave of up to four radians a step.
 */
export function boundByCubic(node: usize, begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) === TIME) continue;
    const first = variableIn(startNode, place);
    const last = variableIn(node, place);
    for (let i = begin; i < end; i += PAIR) {
      const share = v128.load(node + i);
      const change = sub(v128.load(last + i, HIGH), v128.load(first + i, HIGH));
      const bend = sub(mul(v128.load(first + i, SLOPE), share), change);
      const cubic = add(bend, sub(mul(v128.load(last + i, SLOPE), share), change));
      let bound = mul(add(magnitude(add(bend, cubic)), magnitude(cubic)), splat(1.0 / 16));
      // The step's far end may have gone wild, beyond a switch.
      if (node !== endNode)
        bound = f64x2.pmin(
          v128.load(variableIn(endNode, place) + i, ERROR_BOUND),
          div(bound, square(square(share))),
        );
      v128.store(last + i, bound, ERROR_BOUND);
    }
  }
}

/** How far the cubic with this change and these slopes at its ends has come, at a share of the step. */
export function alongCubic(change: f64, first: f64, last: f64, share: f64): f64 {
  return share * (change + (1 - share) * ((1 - share) * (first - change) - share * (last - change)));
}

export function shareOf(node: usize, lane: usize): f64 {
  return read(node, lane);
}
