// The general engine: any number of coordinates, and a clock and a step for each member.
//
//     propose a step → reach its end → check it → cut it at a switch → crossings → samples → take it

import { Column, List, ROW, Status, SystemTrait } from "../../src/kernel/contract";
import { readColumn } from "../columns";
import { lanesEnd, padLastPair, pairsEnd, vacate } from "../lanes";
import { add, choose, magnitude, mul, mulAdd, splat, sub } from "../math/simd";
import { frameTime, wantsCurve, wantsSamples } from "../reports";
import { anyIn, copyRow, LANE, PAIR, read, write, ZEROS } from "../rows";
import { stopsAtCrossing } from "../search/crossings";
import { functionsIn, isObserved } from "../search/lists";
import { arrives, elapsedAfter, findGoals, isFinished, LEFT, lowAfter, storeTime } from "./clock";
import { departInPieces } from "./departure";
import { allocateDrift, removeDrift } from "./energy/drift";
import { measureStarts } from "./energy/passage";
import { energySinceStart } from "./energy/start";
import { allocateBarriers, failTunnelled } from "./events/barriers";
import { findCrossings, STOPS } from "./events/crossings";
import { allocateFalls, findFalls, shortenPastSwitch } from "./events/falls";
import { allocateJumps } from "./events/jumps";
import { allocatePath } from "./events/path";
import { allocateStairs, failBeyondTable } from "./events/stairs";
import { allocateSwitches, changeBranches, chooseBranches } from "./events/switches";
import { allocateElimination } from "./implicit/elimination";
import { allocateResponses } from "./implicit/exponential";
import { allocateSpectrum } from "./implicit/spectrum";
import { allocateLeapfrog } from "./leapfrog";
import { endMember, fillLanes, isRunning, saveLane, vacateLeavers } from "./members";
import {
  allocateShared,
  CRAWLS,
  CURRENT,
  DUE,
  ELAPSED,
  ELAPSED_LOW,
  FAILURE,
  GRID_STEPS,
  LOW,
  memoryEnd,
  NEXT,
  NEXT_SCALE,
  OUTCOME,
  REST,
  SCALE,
  SHORTER_STEP,
  SIDE,
  STEP_COUNT,
  STEPS,
  UNSEEN_CHANGE,
  unread,
  WHOLE_STEPS,
} from "./memory";
import { check, followsSeries, restoresEnergy, sizes, usesSeries } from "./method";
import { findStartRates } from "./probe";
import { failureOf, reach } from "./reach";
import { findDue, reportCurve, reportPresent, reportWithinSteps } from "./samples";
import { allocateSeries, beginChunk, chunkSize, prepare } from "./series/coefficients";
import { meetsLimit, STRAIGHT } from "./series/limits";
import { guessScales, proposeSeriesSteps } from "./series/step-size";
import { gridStep, largestStep, maxSteps } from "./settings";
import { has, hasBranchPoints, motionEnd, rowSize, switches, time } from "./system";

/** 2⁻¹⁰⁰ of the time elapsed. A step that must be shorter is running into a singularity, or off to infinity. */
const SMALLEST_SHARE: f64 = 7.888609052210118e-31;
const SMALLEST_STEP: f64 = 1e-300;
/** The pieces of a fixed step, on average. No `maxSteps` would end a member that crawls. */
const MOST_CUTS: f64 = 1024;

/** A member that is still at a point with no series after so many steps, and 2⁻³⁰ of its span, is not leaving it. */
const STEPS_TO_LEAVE: f64 = 16384;
const NO_PROGRESS: f64 = 9.313225746154785e-10;

const START_VALUE = memory.data(ROW, PAIR);

/** Gives out the rows from the address `from` on, and returns where they end. Call it after the `use` functions. */
export function allocateRows(
  from: usize,
  order: i32,
  seriesCount: i32,
  pairs: i32,
  responseTerms: i32,
  wallTerms: i32,
): usize {
  allocateShared(from);
  allocateResponses(responseTerms);
  allocateSpectrum();
  allocateElimination();
  allocateDrift();
  allocatePath();
  allocateFalls();
  allocateBarriers();
  allocateJumps(wallTerms);
  allocateSwitches();
  allocateStairs();
  allocateLeapfrog();
  allocateSeries(order, seriesCount, pairs);
  return memoryEnd;
}

function failBadStarts(): void {
  energySinceStart(CURRENT, START_VALUE, unread, 0, pairsEnd);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    failBeyondTable(lane);
    let isSound = isFinite(read(START_VALUE, lane));
    for (let k: usize = 0; k < motionEnd; k += rowSize)
      isSound = isSound && isFinite(read(CURRENT + k, lane));
    if (!isSound) endMember(lane, Status.NonFinite);
  }
}

function chooseFirstScales(): void {
  for (let begin: usize = 0; begin < pairsEnd; begin += chunkSize) {
    const end = min(begin + chunkSize, pairsEnd);
    beginChunk(begin);
    if (gridStep === 0) guessScales(begin, end);
    else for (let i = begin; i < end; i += PAIR) v128.store(i, splat(gridStep), SCALE);
  }
}

/** At a member's present state: its samples, its pause, or its end. */
function serveWhatIsDue(lane: usize): void {
  reportPresent(lane);
  if (isFinished(lane)) endMember(lane, Status.Ok);
  else if (gridStep === 0 && read(STEP_COUNT, lane) >= maxSteps) endMember(lane, Status.StepLimit);
}

/** Takes in the members in the columns and the parameter rows. `isFresh` is false when a paused run goes on. */
export function admitMembers(members: i32, isFresh: bool): void {
  fillLanes(members);
  measureStarts();
  // Not every method writes these.
  copyRow(ZEROS, STRAIGHT, 0, pairsEnd);
  for (let move = NEXT; move <= SIDE; move += SIDE - NEXT) {
    copyRow(ZEROS, move + FAILURE, 0, pairsEnd);
    copyRow(ZEROS, move + UNSEEN_CHANGE, 0, pairsEnd);
  }
  for (let lane = lanesEnd; lane > 0; ) {
    lane -= LANE;
    if (readColumn(Column.Retired, lane) !== 0) vacate(lane);
  }
  padLastPair();
  chooseBranches(isFresh, pairsEnd);
  if (isFresh && lanesEnd > 0) {
    failBadStarts();
    chooseFirstScales();
  }
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    findDue(lane);
    serveWhatIsDue(lane);
  }
  vacateLeavers();
}

/** A fixed step is taken whole or not at all. Only around a point with no series may it be cut. */
function failUnfinishedSteps(begin: usize, end: usize): void {
  let isWhole = i64x2.splat(-1);
  for (let i = begin; i < end; i += PAIR)
    isWhole = v128.and(
      isWhole,
      v128.and(arrives(v128.load(i, STEPS), i), f64x2.eq(v128.load(i, NEXT + FAILURE), splat(Status.Ok))),
    );
  for (let lane = begin; !i64x2.all_true(isWhole) && lane < end; lane += LANE) {
    const mayCut =
      hasBranchPoints() && read(STEP_COUNT, lane) < MOST_CUTS * (read(GRID_STEPS, lane) + MOST_CUTS);
    const status = inline.always(failureOf(NEXT, lane));
    if (status === Status.Ok && (mayCut || read(STEPS, lane) === read(LEFT, lane))) continue;
    if (status !== Status.Ok && switches > 0 && isRunning(lane) && shortenPastSwitch(lane)) continue;
    if (status !== Status.Ok && mayCut && isRunning(lane) && departInPieces(lane)) continue;
    if (status !== Status.Ok) endMember(lane, status, read(NEXT + SHORTER_STEP, lane));
    else
      endMember(
        lane,
        meetsLimit(lane, 1) ? Status.Singularity : Status.StepTooLarge,
        abs(read(NEXT_SCALE, lane)) / 2,
      );
    write(STEPS, lane, 0);
  }
}

function attemptSteps(begin: usize, end: usize): void {
  findGoals(begin, end);
  if (usesSeries()) proposeSeriesSteps(begin, end);
  else {
    prepare(begin, end);
    copyRow(LEFT, STEPS, begin, end);
    copyRow(SCALE, NEXT_SCALE, begin, end);
  }
  if (!followsSeries()) findStartRates(begin, end);
  reach(NEXT, begin, end);
  if (restoresEnergy) removeDrift(NEXT, sizes, begin, end);
  if (usesSeries()) check(begin, end);
  if (gridStep !== 0) failUnfinishedSteps(begin, end);
}

/** Moves each member to NEXT, unless its step is 0. Returns whether any member needs a closer look. */
function takeSteps(begin: usize, end: usize): bool {
  const rows = time;
  const step = rowSize;
  const mostSteps = splat(gridStep === 0 ? maxSteps : Infinity);
  const direction = splat(copysign(1, largestStep));
  const hasTime = has(SystemTrait.ReadsTime);
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(i, STEPS);
    const moves = f64x2.ne(h, splat(0));
    if (i64x2.all_true(moves)) {
      for (let k = i; k < rows; k += step) {
        v128.store(k, v128.load(k, NEXT), CURRENT);
        v128.store(k, v128.load(k, NEXT + LOW), CURRENT + LOW);
      }
    } else {
      for (let k = i; k < rows; k += step) {
        v128.store(k, choose(moves, v128.load(k, NEXT), v128.load(k, CURRENT)), CURRENT);
        v128.store(k, choose(moves, v128.load(k, NEXT + LOW), v128.load(k, CURRENT + LOW)), CURRENT + LOW);
      }
    }
    const runs = f64x2.eq(v128.load(i, OUTCOME), splat(0));
    const arrived = v128.and(arrives(h, i), runs);
    const ticks = v128.or(moves, arrived);
    const elapsed = choose(ticks, elapsedAfter(h, i), v128.load(i, ELAPSED));
    const elapsedLow = choose(ticks, lowAfter(h, i), v128.load(i, ELAPSED_LOW));
    const count = add(v128.load(i, STEP_COUNT), v128.and(moves, splat(1)));
    const gridSteps = add(v128.load(i, GRID_STEPS), v128.and(arrived, splat(1)));
    const scale = choose(runs, v128.load(i, NEXT_SCALE), v128.load(i, SCALE));
    v128.store(i, elapsed, ELAPSED);
    v128.store(i, elapsedLow, ELAPSED_LOW);
    v128.store(i, count, STEP_COUNT);
    v128.store(i, gridSteps, GRID_STEPS);
    v128.store(i, scale, SCALE);
    if (hasTime) storeTime(CURRENT, i, elapsed, elapsedLow);
    const mayEnd = v128.or(
      v128.and(arrived, f64x2.ge(gridSteps, v128.load(i, WHOLE_STEPS))),
      f64x2.ge(count, mostSteps),
    );
    const isDue = f64x2.le(mul(sub(v128.load(i, DUE), elapsed), direction), magnitude(elapsedLow));
    any = v128.or(any, v128.or(v128.or(mayEnd, isDue), isStalled(scale, elapsed)));
  }
  return v128.any_true(any);
}

function isStalled(scale: v128, elapsed: v128): v128 {
  return f64x2.le(magnitude(scale), mulAdd(magnitude(elapsed), splat(SMALLEST_SHARE), splat(SMALLEST_STEP)));
}

function causeOfStall(lane: usize): Status {
  if (meetsLimit(lane, 1.0 / 1024)) return Status.Singularity;
  return switches > 0 && read(CRAWLS, lane) > 2 * switches ? Status.Chattering : Status.NonFinite;
}

/** A member that a cone's tip holds swings through it without end, in steps that would never cover its span. */
function failHeldAtPoints(begin: usize, end: usize): void {
  for (let lane = begin; lane < end; lane += LANE) {
    if (load<i64>(lane, STRAIGHT) === 0 || read(STEP_COUNT, lane) < STEPS_TO_LEAVE) continue;
    const span = isFinite(read(REST, lane)) ? abs(read(REST, lane)) : abs(frameTime);
    if (abs(read(ELAPSED, lane)) < NO_PROGRESS * span) endMember(lane, Status.Chattering);
  }
}

function stepChunk(begin: usize, end: usize): void {
  beginChunk(begin);
  attemptSteps(begin, end);
  if (switches > 0) findFalls(begin, end);
  if (functionsIn(List.Barriers) > 0) failTunnelled(begin, end);
  if (isObserved()) findCrossings(begin, end);
  if (wantsSamples || !isNaN(frameTime)) reportWithinSteps(begin, end);
  if (wantsCurve) reportCurve();
  const isEventful = takeSteps(begin, end);
  if (isObserved() && stopsAtCrossing)
    for (let lane = begin; lane < end; lane += LANE)
      if (load<i64>(lane, STOPS) !== 0) endMember(lane, Status.Stopped);
  if (switches > 0) changeBranches(begin, end);
  if (hasBranchPoints() && anyIn(STRAIGHT, begin, end)) failHeldAtPoints(begin, end);
  for (let lane = begin; isEventful && lane < end; lane += LANE) {
    serveWhatIsDue(lane);
    if (v128.any_true(isStalled(splat(read(SCALE, lane)), splat(read(ELAPSED, lane)))))
      endMember(lane, causeOfStall(lane));
  }
}

/** Gives every member up to `turns` turns at a step. Returns how many are still running. */
export function advanceMembers(turns: i32): i32 {
  for (let turn = 0; turn < turns && lanesEnd > 0; turn++) {
    // The copy in the last pair meets no events, and so must be made afresh.
    if (switches > 0 || isObserved()) padLastPair();
    for (let begin: usize = 0; begin < pairsEnd; begin += chunkSize)
      stepChunk(begin, min(begin + chunkSize, pairsEnd));
    vacateLeavers();
  }
  return <i32>(lanesEnd / LANE);
}

/** Writes what the members still running carry to the columns. */
export function collectMembers(): void {
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) saveLane(lane);
}
