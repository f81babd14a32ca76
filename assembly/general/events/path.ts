// The path of a step, as the search follows it: the series if there is one, and else the ends of the method's side steps.
import { List, ROW, Status } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { mul } from "../../math/simd";
import { LANE, PAIR, pairOf, read, write, ZEROS } from "../../rows";
import { suspectsOf } from "../../search/halving";
import { rowOf, TIME, variables, watch } from "../../search/lists";
import {
  alongCubic,
  boundByCubic,
  endNode,
  setVariable,
  shareOf,
  startNode,
  variableIn,
} from "../../search/nodes";
import { approachZero, BRACKET, slopeAtZero } from "../../search/zeros";
import { isRunning } from "../members";
import { allocate, CURRENT, FALLEN, LOW, NEXT, SIDE, SIDE_STEPS, STEPS } from "../memory";
import { usesSeries } from "../method";
import { START_RATES } from "../probe";
import { sideStep } from "../reach";
import { rowSize, time, variablesEnd } from "../system";
import { boxSteps, locateOnSeries, traceSeries, weighTerms } from "./series-path";

/** Two masks. */
const SIDES = memory.data(2 * ROW, PAIR);

let laterRates: usize = 0;

export function allocatePath(): void {
  laterRates = allocate(variablesEnd);
  weighTerms();
}

/** Gives a node a state's values. Its slopes are from the vector `rates`, if that is not 0. */
export function fillNode(node: usize, state: usize, rates: usize, begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    const isTime = rowOf(place) === TIME;
    const k: usize = isTime ? time : rowOf(place) * rowSize;
    const variable = variableIn(node, place);
    const rateRow = rates ? rates + k : ZEROS;
    for (let i = begin; i < end; i += PAIR) {
      const h = v128.load(i, STEPS);
      setVariable(
        variable + i,
        v128.load(state + k + i),
        v128.load(state + k + i, LOW),
        isTime ? h : mul(h, v128.load(rateRow + i)),
      );
    }
  }
}

function fillWithRates(node: usize, state: usize, begin: usize, end: usize): void {
  plugin.rates(state, laterRates, begin, end);
  fillNode(node, state, laterRates, begin, end);
  boundByCubic(node, begin, end);
}

/** Fills the end nodes of the list that is being watched. */
function traceSteps(begin: usize, end: usize): void {
  if (usesSeries()) {
    fillNode(startNode, CURRENT, 0, begin, end);
    fillNode(endNode, NEXT, 0, begin, end);
    traceSeries(begin, end);
  } else {
    fillNode(startNode, CURRENT, START_RATES, begin, end);
    fillWithRates(endNode, NEXT, begin, end);
  }
}

function isClearInBox(i: usize, mayBeBelow: bool): bool {
  const isAbove = v128.load(i, SIDES);
  return i64x2.all_true(mayBeBelow ? v128.or(isAbove, v128.load(i, SIDES + ROW)) : isAbove);
}

/**
 * Screens the steps of a list, and offers each lane that is left in doubt to `look`. With a series, a box around the step
 * clears most of them at far less cost.
 */
export function eachSuspect(
  list: List,
  screen: (begin: usize, end: usize) => void,
  look: (lane: usize) => void,
  begin: usize,
  end: usize,
): void {
  const hasBoxes = usesSeries();
  const mayBeBelow = list === List.Observers;
  watch(list);
  if (hasBoxes) {
    boxSteps(begin, end);
    plugin.encloseBox(startNode, SIDES, begin, end);
  }
  for (let first = begin; first < end; ) {
    let last = first;
    while (last < end && !(hasBoxes && isClearInBox(last, mayBeBelow))) last += PAIR;
    if (last > first) {
      traceSteps(first, last);
      screen(first, last);
    }
    for (let i = first; i < last; i += PAIR)
      for (let lane = i, suspects = suspectsOf(i); suspects; lane += LANE, suspects >>= 1)
        if (suspects & 1 && isRunning(lane) && read(STEPS, lane) !== 0) look(lane);
    first = last + PAIR;
  }
}

/** Takes a lane to SIDE. Where a side step fails though the whole step did not, the cubic through that one's ends stands in. */
export function reachShare(lane: usize, share: f64): void {
  const h = read(STEPS, lane);
  if (sideStep(lane, share * h) === Status.Ok) return;
  plugin.rates(NEXT, laterRates, pairOf(lane), pairOf(lane) + PAIR);
  for (let at = lane; at < time; at += rowSize) {
    const change = read(NEXT, at) - read(CURRENT, at);
    write(
      SIDE,
      at,
      read(CURRENT, at) + alongCubic(change, h * read(START_RATES, at), h * read(laterRates, at), share),
    );
    write(SIDE + LOW, at, 0);
  }
}

export function locate(node: usize, lane: usize): void {
  if (usesSeries()) locateOnSeries(node, lane);
  else {
    reachShare(lane, shareOf(node, lane));
    fillWithRates(node, SIDE, pairOf(lane), pairOf(lane) + PAIR);
  }
}

/** A function's value after a side step to a share, which leaves the state in SIDE. */
export type Reach = (share: f64) => f64;

/**
 * A series is only within the tolerance of the states that the method reaches. So from the zero on the path, the secant
 * method finds the one among those. Returns its share, with the state in SIDE, or NaN if there is none nearby.
 */
export function polishZero(index: i32, a: f64, atA: f64, b: f64, atB: f64, reach: Reach): f64 {
  let share = approachZero(index, a, atA, b, atB);
  let slope = slopeAtZero;
  let value = reach(share);
  let lastMove = Infinity;
  for (let round = 0; round < 6; round++) {
    const move = -value / slope;
    if (abs(move) <= 8 * f64.EPSILON || (abs(move) < BRACKET && abs(move) > lastMove / 2)) return share;
    if (!(abs(move) < b - a && share + move > 0 && share + move <= 1)) break;
    share += move;
    const before = value;
    value = reach(share);
    if (abs(move) > BRACKET) slope = (value - before) / move;
    lastMove = abs(move);
  }
  return NaN;
}

/** Ends the lane's step at the last side step, and so before any guard that was to end it. */
export function endStepAtSide(lane: usize): void {
  write(FALLEN, lane, 0);
  write(STEPS, lane, read(SIDE_STEPS, lane));
  for (let k: usize = 0; k < variablesEnd; k += rowSize) {
    write(NEXT + k, lane, read(SIDE + k, lane));
    write(NEXT + LOW + k, lane, read(SIDE + LOW + k, lane));
  }
}
