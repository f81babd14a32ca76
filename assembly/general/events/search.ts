// Finds the zeros of a watcher within a step. Its polynomial says where to look, and states that the method reaches say
// where they are. The values at a step's ends are those of its neighbours, so no zero is lost or met twice between steps.

import { ROW, Status } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { farValue, narrowBracket, sameSign } from "../../math/bracket";
import { add, div, magnitude, mul, signBit, splat, sub } from "../../math/simd";
import { PAIR, pairOf, read, write } from "../../rows";
import { isInstant } from "../clock";
import { endMember } from "../members";
import {
  CURRENT,
  endValues,
  FALLEN,
  LOW,
  NEXT,
  SHORTER_STEP,
  SIDE,
  SIDE_STEPS,
  STEPS,
  sideValues,
} from "../memory";
import { followsSeries, usesSeries } from "../method";
import { failureOf, sideStep } from "../reach";
import { blockOf, INVERSE_SCALE, order, watcherOffset } from "../series/coefficients";
import { frictions, switches, variablesEnd, watchers } from "../system";
import { derivativeAt, findTurns, turnAt, zeroBetween } from "./polynomial";

// What is being searched.
let lane: usize = 0;
let watcher: i32 = 0;
/** The step is searched in parts of this length. Shares are those of the present part. */
let span: f64 = 0;
let part: f64 = 0;

/** In radians. A cubic follows a wave that far. */
const PART_PHASE: f64 = 1;
const MOST_PARTS: f64 = 4096;
/** With no series: how fast the fastest wave in any watcher turns, at either end of the step. */
const PACE = memory.data(ROW, PAIR);

/** With no series to go by, each watcher gets the cubic that has its values and rates at both ends. */
function fitCubics(begin: usize, end: usize): void {
  plugin.watch(CURRENT, sideValues, begin, end);
  const paces = 2 * watchers * ROW;
  for (let i = begin; i < end; i += PAIR)
    v128.store(i, f64x2.pmax(v128.load(sideValues + paces + i), v128.load(endValues + paces + i)), PACE);
  for (let k = 0; k < watchers; k++) {
    for (let i = begin; i < end; i += PAIR) {
      const h = v128.load(i, STEPS);
      const first = v128.load(sideValues + k * ROW + i);
      const rise = sub(v128.load(endValues + k * ROW + i), first);
      const atStart = mul(h, v128.load(sideValues + (watchers + k) * ROW + i));
      const atEnd = mul(h, v128.load(endValues + (watchers + k) * ROW + i));
      const cubic = sub(add(atStart, atEnd), add(rise, rise));
      const series = blockOf(i) + watcherOffset(k);
      v128.store(series, first);
      v128.store(series, atStart, PAIR);
      v128.store(series, sub(sub(rise, atStart), cubic), 2 * PAIR);
      v128.store(series, cubic, 3 * PAIR);
      v128.store(i, div(splat(1), h), INVERSE_SCALE);
    }
  }
}

export function watchSteps(begin: usize, end: usize): void {
  plugin.watch(NEXT, endValues, begin, end);
  if (!usesSeries()) fitCubics(begin, end);
}

/**
 * Which lanes of a pair may hold a zero, as two bits. A polynomial leaves its chord by Σcₖ(sᵏ − s), so only terms of the
 * value's own sign can bring it nearer to zero: c₂ by at most a quarter of itself, and c₃ by 0.39.
 */
export function suspectsOf(index: i32, i: usize): i32 {
  const series = blockOf(i) + watcherOffset(index);
  const h = v128.load(i, STEPS);
  const tau = mul(h, v128.load(i, INVERSE_SCALE));
  const sign = signBit(v128.load(series));
  let dip = splat(0);
  for (let k = order - 1; k > 1; k--) {
    const term = f64x2.pmax(v128.xor(v128.load(series + k * PAIR), sign), splat(0));
    dip = mul(add(dip, k > 3 ? term : mul(term, splat(k === 3 ? 0.39 : 0.25))), tau);
  }
  const nearest = f64x2.pmin(
    magnitude(v128.load(series)),
    v128.xor(v128.load(endValues + index * ROW + i), sign),
  );
  let isClear = f64x2.gt(nearest, mul(mul(dip, splat(1.01)), tau));
  if (!usesSeries())
    isClear = v128.andnot(isClear, f64x2.gt(mul(magnitude(h), v128.load(i, PACE)), splat(PART_PHASE)));
  // A guard has to be positive.
  if (index < switches + frictions) isClear = v128.and(isClear, f64x2.gt(v128.load(series), splat(0)));
  return i64x2.bitmask(v128.andnot(f64x2.ne(h, splat(0)), isClear));
}

/** The watcher at a share of the part, whose state is then in SIDE. NaN if the method cannot get there. */
export function valueAt(share: f64): f64 {
  if (sideStep(lane, (part + share) * span) !== Status.Ok) return NaN;
  plugin.watch(SIDE, sideValues, pairOf(lane), pairOf(lane) + PAIR);
  return read(sideValues + watcher * ROW, lane);
}

/** The share at which the watcher is zero, between two at which it has other signs. NaN if a side step fails. */
export function locateZero(a: f64, atA: f64, b: f64, atB: f64): f64 {
  const first = derivativeAt(0, a);
  const last = derivativeAt(0, b);
  if (atB !== 0 && sameSign(first, -last)) {
    // The secant method, from the polynomial's own zero and slope.
    let share = zeroBetween(0, a, first, b, last);
    let slope = derivativeAt(1, share);
    let value = valueAt(share);
    let lastMove = Infinity;
    for (let round = 0; round < 6; round++) {
      const move = -value / slope;
      if (abs(move) <= 4 * f64.EPSILON || (abs(move) < 1e-8 && abs(move) > lastMove / 2)) return share;
      if (!(share + move > a && share + move < b)) break;
      share += move;
      const before = value;
      value = valueAt(share);
      if (abs(move) > 1e-8) slope = (value - before) / move;
      lastMove = abs(move);
    }
  }
  const share = narrowBracket(valueAt, a, atA, b, atB, f64.EPSILON);
  return isNaN(farValue) || isNaN(valueAt(share)) ? NaN : share;
}

export function isStepStart(share: f64): bool {
  return part + share === 0;
}

type Visitor = (lane: usize, a: f64, atA: f64, b: f64, atB: f64) => bool;

/** From afar, the error of a guard's series may hide or misplace a narrow dip through zero. The step then ends short of the turn, for a closer look. */
function mayHideDip(atStart: f64, turn: f64, atTurn: f64): bool {
  return (
    usesSeries() &&
    watcher < switches + frictions &&
    abs(atTurn) < atStart / 1024 &&
    !isInstant(turn * span, lane)
  );
}

/** The part's polynomial is `series` up to `tau`. Returns whether the search is over. */
function searchPart(series: usize, tau: f64, atEnd: f64, visit: Visitor): bool {
  const turns = findTurns(series, tau);
  let a: f64 = 0;
  let atA = load<f64>(series);
  for (let k = 0; k < turns; k++) {
    let b = turnAt(k);
    let atB = derivativeAt(0, b);
    if (!followsSeries() || !sameSign(atA, atB)) atB = valueAt(b);
    // A cubic only roughly places the turn, and could miss a narrow dip through zero. Newton's method on the rate finds it.
    for (
      let round = 0;
      round < 16 && !usesSeries() && sameSign(atA, atB) && abs(atB) < abs(atA) / 16;
      round++
    ) {
      const move = (span * read(sideValues + (watchers + watcher) * ROW, lane)) / derivativeAt(2, b);
      if (!(b - move > a && b - move < 1 && abs(move) > f64.EPSILON)) break;
      b -= move;
      atB = valueAt(b);
    }
    if (isNaN(atB)) {
      giveUp(lane);
      return true;
    }
    if (mayHideDip(atA, b, atB) && valueAt(max(a, b * (15.0 / 16))) > 0) {
      endStepAtSide(lane);
      return true;
    }
    if (visit(lane, a, atA, b, atB)) return true;
    a = b;
    atA = atB;
  }
  return visit(lane, a, atA, 1, atEnd);
}

/** Fits a cubic to each part in turn, in place of the whole step's. */
function searchInParts(series: usize, parts: f64, visit: Visitor): void {
  let value = load<f64>(series);
  let slope = load<f64>(series, PAIR) * read(INVERSE_SCALE, lane) * span;
  for (; part < parts; part++) {
    const reached = valueAt(1);
    if (isNaN(reached)) {
      giveUp(lane);
      return;
    }
    const atEnd = part === parts - 1 ? read(endValues + watcher * ROW, lane) : reached;
    const endSlope = read(sideValues + (watchers + watcher) * ROW, lane) * span;
    const cubic = slope + endSlope - 2 * (atEnd - value);
    store<f64>(series, value);
    store<f64>(series, slope, PAIR);
    store<f64>(series, atEnd - value - slope - cubic, 2 * PAIR);
    store<f64>(series, cubic, 3 * PAIR);
    if (searchPart(series, 1, atEnd, visit)) return;
    value = atEnd;
    slope = endSlope;
  }
}

/** Offers each piece of a lane's step, over which the watcher rises or falls, to `visit`, until that returns true. */
export function eachPiece(index: i32, ofLane: usize, visit: Visitor): void {
  lane = ofLane;
  watcher = index;
  const step = read(STEPS, lane);
  const series = blockOf(lane) + watcherOffset(index);
  const phase = usesSeries() ? 0 : abs(step) * read(PACE, lane);
  const parts = phase > PART_PHASE ? ceil(phase / PART_PHASE) : 1;
  span = step / parts;
  part = 0;
  if (parts === 1)
    searchPart(series, step * read(INVERSE_SCALE, lane), read(endValues + index * ROW, lane), visit);
  else if (parts <= MOST_PARTS) searchInParts(series, parts, visit);
  else {
    endMember(lane, Status.StepTooLarge, abs(span));
    write(STEPS, lane, 0);
  }
}

/** Ends the member at the start of the step, because an event in it cannot be placed. */
export function giveUp(ofLane: usize): void {
  const status = failureOf(SIDE, ofLane);
  endMember(ofLane, status === Status.Ok ? Status.Singularity : status, read(SIDE + SHORTER_STEP, ofLane));
  write(STEPS, ofLane, 0);
}

/** Ends the lane's step at the last side step, and so before any guard that was to end it. */
export function endStepAtSide(ofLane: usize): void {
  write(FALLEN, ofLane, 0);
  write(STEPS, ofLane, read(SIDE_STEPS, ofLane));
  for (let k: usize = 0; k < variablesEnd; k += ROW) {
    write(NEXT + k, ofLane, read(SIDE + k, ofLane));
    write(NEXT + LOW + k, ofLane, read(SIDE + LOW + k, ofLane));
  }
  for (let k = 0; k < watchers; k++) write(endValues + k * ROW, ofLane, read(sideValues + k * ROW, ofLane));
}
