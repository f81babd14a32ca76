// Equal steps. Each member takes its own number of whole steps, and then lands: it takes a shorter one if time is left,
// and leaves the tile.
import { Column, START_FRAME, Status } from "../../src/kernel/contract";
import { columnRow, readColumn, writeColumn } from "../columns";
import { lanesEnd, padLastPair, pairsEnd, slotOf, vacate } from "../lanes";
import { repeatSteps } from "../methods/locally-exact";
import { leavesPrepared, leavesSecant, preparedStep, step } from "../methods/step";
import * as carried from "../potentials/pendulum/carried-force";
import { advanceLonePair } from "../potentials/pendulum/lone-pair";
import { canCarryForce, prepare } from "../potentials/potential";
import { LANE, PAIR, pairOf, read, SIDE_STATE, STEP, write } from "../rows";
import { isObserved } from "../search/lists";
import { anyFailed, statusOf } from "../state";
import { current, isRetired, next, retire, retireAll, retireFailed, showState, swapStates } from "../tile";
import { failTunnelled, mayTunnel } from "./barriers";
import { watchCrossings } from "./crossing";

/** Steps in a row that the register path must decline before it is left alone for the rest of a call. */
const MAX_LONE_MISSES = 4;

let dt: f64 = 0;
export let taken: f64 = 0;
/** The fewest whole steps that any live member is to take. */
let nextLanding: f64 = 0;
/** Whether the force goes from step to step. It is then put aside between calls. */
let carries: bool = false;
let checksBarriers: bool = false;
let watches: bool = false;

function wholeSteps(lane: usize): f64 {
  return readColumn(Column.WholeSteps, slotOf(lane));
}

/** The shorter last step of a member that has taken all its whole ones, or 0. */
function lastStep(lane: usize): f64 {
  return wholeSteps(lane) === taken ? readColumn(Column.Rest, slotOf(lane)) : 0;
}

function findNextLanding(): void {
  nextLanding = Infinity;
  const counts = columnRow(Column.WholeSteps);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    if (read(counts, slotOf(lane)) < nextLanding) nextLanding = read(counts, slotOf(lane));
  }
}

function setSteps(state: usize, h: f64): void {
  for (let i: usize = 0; i < pairsEnd; i += PAIR) v128.store(state + i, f64x2.splat(h), STEP);
}

/** Call after `admit`. `stepsTaken` is 0 but for a run that goes on. */
export function beginFixedSteps(h: f64, stepsTaken: f64): void {
  dt = h;
  taken = stepsTaken;
  setSteps(current, h);
  setSteps(next, h);
  findNextLanding();
  checksBarriers = mayTunnel();
  watches = isObserved();
  carries = canCarryForce() && leavesSecant();
  if (carries) carried.begin(current, h, stepsTaken === 0);
}

function elapsed(_lane: usize): f64 {
  return taken * dt;
}

function elapsedIfLanding(lane: usize): f64 {
  return lastStep(lane) === 0 ? NaN : taken * dt;
}

function elapsedAtEnd(_lane: usize): f64 {
  return (taken + 1) * dt;
}

function landingTime(lane: usize): f64 {
  return taken * dt + lastStep(lane);
}

function haveAllArrived(): bool {
  const counts = columnRow(Column.WholeSteps);
  const rests = columnRow(Column.Rest);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    if (read(counts, slotOf(lane)) !== taken || read(rests, slotOf(lane)) !== 0) return false;
  }
  return true;
}

/** Finishes the members that have taken all their whole steps. */
function land(): void {
  let begin = pairsEnd;
  let end: usize = 0;
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    write(next + STEP, lane, lastStep(lane));
    if (lastStep(lane) === 0) continue;
    begin = min(begin, pairOf(lane));
    end = pairOf(lane) + PAIR;
  }
  if (begin < end) {
    step(current, next, begin, end);
    failTunnelled(current, next, begin, end);
    if (watches) watchCrossings(current, next, elapsedIfLanding, landingTime);
  }
  for (let lane = lanesEnd; lane > 0; ) {
    lane -= LANE;
    if (wholeSteps(lane) !== taken) continue;
    if (isRetired(lane)) vacate(lane);
    else if (lastStep(lane) === 0) retire(lane, current, Status.Ok, taken * dt);
    else if (statusOf(next, lane) === Status.Ok) retire(lane, next, Status.Ok, landingTime(lane));
    else retireFailed(lane, next, taken * dt);
  }
  padLastPair();
  setSteps(next, dt);
  findNextLanding();
}

function retireEnded(): void {
  for (let lane = lanesEnd; lane > 0; ) {
    lane -= LANE;
    if (isRetired(lane)) vacate(lane);
    else if (statusOf(next, lane) !== Status.Ok) retireFailed(lane, next, taken * dt);
  }
  padLastPair();
}

/** `isPrepared`: START_FRAME holds the current state. Returns the same of the new one. */
function takeStep(isPrepared: bool): bool {
  if (!isPrepared) inline.always(prepare(current, START_FRAME, 0, pairsEnd));
  preparedStep(current, next, 0, pairsEnd);
  repeatSteps(false);
  const overwroteFrame = checksBarriers && failTunnelled(current, next, 0, pairsEnd);
  const isSound = !anyFailed;
  const isEventful = !isSound || watches;
  if (carries) carried.moveOn(next, taken + 1);
  if (isEventful) {
    if (carries) carried.putAside();
    const anyStopped = watches && watchCrossings(current, next, elapsed, elapsedAtEnd);
    if (anyStopped || !isSound) retireEnded();
    if (carries) carried.takeBack();
  }
  repeatSteps(!isEventful);
  swapStates();
  taken++;
  return carries || (leavesPrepared() && !isEventful && !overwroteFrame);
}

/** Steps up to step number `goal`, with no landing on the way. */
function stepUntil(goal: f64): void {
  let isPrepared = carries;
  let misses = 0;
  if (carries) carried.takeBack();
  while (taken < goal && lanesEnd > 0) {
    if (carries && pairsEnd === PAIR && !watches && misses < MAX_LONE_MISSES) {
      const run = advanceLonePair(current, taken, <i32>(goal - taken));
      taken += run;
      misses = run > 0 ? 0 : misses + 1;
      if (taken === goal) break;
    }
    isPrepared = inline.always(takeStep(isPrepared));
  }
  repeatSteps(false);
  if (carries) carried.putAside();
}

/**
 * Takes up to `steps` steps; a member's landing is the step after its last whole one. Returns how many members are
 * still running.
 */
export function advance(steps: i32): i32 {
  const goal = taken + steps;
  while (taken < goal && lanesEnd > 0) {
    if (taken !== nextLanding) stepUntil(min(goal, nextLanding));
    else if (haveAllArrived()) retireAll(taken * dt);
    else land();
  }
  return <i32>(lanesEnd / LANE);
}

/** Writes to the sample columns each running member's state a time `h` from now, and NaN for the others. */
export function sampleAfter(h: f64, members: i32): void {
  for (let slot: usize = 0; slot < <usize>(members * LANE); slot += LANE) {
    writeColumn(Column.SampleX, slot, NaN);
    writeColumn(Column.SampleP, slot, NaN);
  }
  const state = h === 0 ? current : SIDE_STATE;
  if (h !== 0) {
    setSteps(SIDE_STATE, h);
    step(current, SIDE_STATE, 0, pairsEnd);
    failTunnelled(current, SIDE_STATE, 0, pairsEnd);
  }
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    if (statusOf(state, lane) === Status.Ok) showState(state, lane);
  }
}
