// A step ends where the first guard falls to zero. It lands just beyond, so that the new branch holds there and a crossing
// in the same place is seen. After a reflection a guard thus starts just below zero, and counts only once it falls.
import { BoundRow, List, ROW, Status } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { farValue, narrowBracket } from "../../math/bracket";
import { copyRow, LANE, PAIR, pairOf, read, write, ZEROS } from "../../rows";
import {
  boundOf,
  boundOverStep,
  roundingOf,
  screenForFalls,
  search,
  Verdict,
  verdictOn,
} from "../../search/halving";
import { isInstant, isOnGrid, LEFT } from "../clock";
import { endMember, isRunning } from "../members";
import { allocate, FALLEN, LAST_SWITCH, SHORTER_STEP, SIDE, STEPS, sideValues } from "../memory";
import { usesSeries } from "../method";
import { failureOf, sideStep } from "../reach";
import { STRAIGHT } from "../series/limits";
import { gridStep, halvesPieces } from "../settings";
import { branchRow, guards, hasBranchPoints, switches } from "../system";
import { eachSuspect, endStepAtSide, locate, polishZero } from "./path";

/** In place of a share: the guard does not fall after all, or no side step gets to where it does. */
const NO_FALL: f64 = Infinity;
const LOST: f64 = -1;

/** A share of the step that fails. */
const CLOSE_ENOUGH: f64 = 1.0 / 1024;

let lane: usize = 0;
let guard: i32 = 0;
/** By guard, a flag: it has been above the value with which it began the step. */
let hasRisen: usize = 0;

export function allocateFalls(): void {
  hasRisen = allocate(guards * PAIR);
}

function branch(): f64 {
  return read(branchRow(guard % switches), lane);
}

/** Leaves the state in SIDE, and all guards in `sideValues`. NaN if the method cannot get there. */
function guardAt(share: f64): f64 {
  if (sideStep(lane, share * read(STEPS, lane)) !== Status.Ok) return NaN;
  plugin.guards(SIDE, sideValues, pairOf(lane), pairOf(lane) + PAIR);
  return read(sideValues + guard * ROW, lane);
}

/** The run may end at the share `b`, and H puts zero on the upper side. */
function isBeyond(value: f64, b: f64): bool {
  return value < 0 || (value === 0 && b === 1 && branch() < 0 && read(STEPS, lane) === read(LEFT, lane));
}

function fallsAtOnce(): bool {
  return !load<bool>(hasRisen + guard);
}

function noteRises(a: f64): void {
  for (let k = 0; k < guards; k++) {
    const mayPeak = verdictOn(k) === Verdict.Clear && !(boundOf(k, BoundRow.MostRate) <= 0);
    const isHigher = boundOf(k, BoundRow.AtTo) > boundOverStep(k, BoundRow.AtFrom, lane);
    store<bool>(hasRisen + k, (a > 0 && load<bool>(hasRisen + k)) || mayPeak || isHigher);
  }
}

/** Whether the guard falls within the piece that is being visited, which ends at `b`. */
function falls(b: f64): bool {
  const atA = boundOf(guard, BoundRow.AtFrom);
  const atB = boundOf(guard, BoundRow.AtTo);
  if (verdictOn(guard) === Verdict.Clear || isNaN(atA)) return false;
  if (isNaN(atB)) return true;
  if (!(atB < atA && isBeyond(atB, b))) return false;
  // Rounding error alone may move a guard that lies on zero.
  if (verdictOn(guard) === Verdict.Flat && atA <= 0 && b < 1) return false;
  // At a cusp even that much on the wrong side would count.
  const isDelicate = verdictOn(guard) === Verdict.Unresolved || load<i64>(lane, STRAIGHT) !== 0;
  return isDelicate || !(max(atA, -atB) <= roundingOf(guard));
}

/** The share at which the method's own states have the guard at zero, with that state in SIDE. */
function zeroWithin(a: f64, b: f64): f64 {
  const atA = boundOf(guard, BoundRow.AtFrom);
  const atB = boundOf(guard, BoundRow.AtTo);
  const polished = usesSeries() && atA > 0 && atB < 0 ? polishZero(guard, a, atA, b, atB, guardAt) : NaN;
  if (!isNaN(polished)) return polished;
  const last = b === 1 || !usesSeries() ? atB : guardAt(b);
  if (isNaN(last)) return LOST;
  if (!isBeyond(last, b)) return NO_FALL;
  const from = fallsAtOnce() && boundOverStep(guard, BoundRow.AtFrom, lane) <= 0 ? 0 : a;
  const first = guardAt(from);
  if (!(first > 0)) return isNaN(first) ? LOST : from;
  const zero = narrowBracket(guardAt, from, first, b, last, f64.EPSILON);
  return isNaN(farValue) || isNaN(guardAt(zero)) ? LOST : zero;
}

/** The share at which the step lands, with that state in SIDE. */
function landingWithin(a: f64, b: f64): f64 {
  const zero = zeroWithin(a, b);
  if (zero === NO_FALL || zero === LOST) return zero;
  let share = zero;
  let value = read(sideValues + guard * ROW, lane);
  // Right on the switch a stuck member would not slip, and a root's slope may have no value.
  const mustPass = branch() === 0 || hasBranchPoints();
  for (let move = f64.EPSILON; (value > 0 || (value === 0 && mustPass)) && move < 4; move *= 4) {
    share = min(zero + move, 1);
    value = guardAt(share);
  }
  if (!isNaN(value)) return share;
  return guardAt(zero) === 0 ? zero : LOST;
}

/** Ends the member, because a switch after the share `a` cannot be placed. A variable step first goes up to there. */
function giveUp(a: f64): void {
  if (gridStep === 0 && !isInstant(a * read(STEPS, lane), lane) && !isNaN(guardAt(a))) {
    endStepAtSide(lane);
    return;
  }
  const status = failureOf(SIDE, lane);
  endMember(lane, status === Status.Ok ? Status.Singularity : status, read(SIDE + SHORTER_STEP, lane));
  write(STEPS, lane, 0);
}

/**
 * A member may be on several switches at once, as it is from rest. One that it leaves with a speed comes first, and of
 * those the last one met: if they took turns, none would be seen to send it back.
 */
function firstToTry(): i32 {
  const last = <i32>abs(read(LAST_SWITCH, lane));
  for (let k = 0; k < switches; k++) {
    const index = (last + switches - 1 + k) % switches;
    if (boundOf(index, BoundRow.AtFrom) <= 0 && boundOf(index, BoundRow.MostRate) < 0) return index;
  }
  return 0;
}

function landIfFalling(_lane: usize, a: f64, b: f64): bool {
  noteRises(a);
  let earliest = NO_FALL;
  let fallen = 0;
  let isAtSide = false;
  const first = a === 0 ? firstToTry() : 0;
  for (let k = 0; k < guards && earliest > 0; k++) {
    guard = (first + k) % guards;
    if (!falls(b)) continue;
    // It only falls here, so one that is still above zero at a landing comes later.
    if (isAtSide && read(sideValues + guard * ROW, lane) > 0) continue;
    const share = landingWithin(a, b);
    isAtSide = share < earliest;
    if (!isAtSide) continue;
    earliest = share;
    fallen = fallsAtOnce() ? -(guard + 1) : guard + 1;
  }
  if (earliest === NO_FALL) return false;
  if (earliest === LOST) giveUp(a);
  else {
    if (!isAtSide) guardAt(earliest);
    endStepAtSide(lane);
    write(FALLEN, lane, fallen);
  }
  return true;
}

/** The step ends at the switch where it began, and never moved away from it. */
export function isSentBack(ofLane: usize): bool {
  const fallen = read(FALLEN, ofLane);
  return switches > 0 && fallen < 0 && abs(read(LAST_SWITCH, ofLane)) === ((<i32>-fallen - 1) % switches) + 1;
}

function anyFallen(): bool {
  for (let k = 0; k < guards; k++) if (read(sideValues + k * ROW, lane) < 0) return true;
  return false;
}

/**
 * A fixed step may fail only for what its branch would do far beyond a switch. Bisection looks for a shorter one that gets
 * past that switch, and ends the step there. Returns whether there is one.
 */
export function shortenPastSwitch(ofLane: usize): bool {
  lane = ofLane;
  guard = 0;
  for (let short: f64 = 0, long: f64 = 1; long - short > long * CLOSE_ENOUGH && long > f64.EPSILON; ) {
    const share = (short + long) / 2;
    guardAt(share);
    if (failureOf(SIDE, lane) !== Status.Ok) long = share;
    else if (!anyFallen()) short = share;
    else {
      endStepAtSide(lane);
      return true;
    }
  }
  return false;
}

/** Half the fixed step would leave a short piece beside a switch as it is, and its error unseen. So it is taken in two. */
function halvePiece(): void {
  const h = read(STEPS, lane);
  const isPiece = read(LAST_SWITCH, lane) !== 0 || (read(FALLEN, lane) !== 0 && isOnGrid(lane));
  if (isPiece && !isSentBack(lane) && !isInstant(h, lane) && sideStep(lane, h / 2) === Status.Ok)
    endStepAtSide(lane);
}

function searchForFall(suspect: usize): void {
  lane = suspect;
  search(lane, locate, landIfFalling);
}

export function findFalls(begin: usize, end: usize): void {
  copyRow(ZEROS, FALLEN, begin, end);
  eachSuspect(List.Guards, (first, last) => screenForFalls(false, first, last), searchForFall, begin, end);
  for (lane = begin; halvesPieces && lane < end; lane += LANE) if (isRunning(lane)) halvePiece();
}
