// Variable steps: each member has its own clock and step, and advances two steps at a time or not at all.
import { Column, START_FRAME, Status, Trait } from "../../src/kernel/contract";
import { readColumn, writeColumn } from "../columns";
import * as host from "../host";
import { lanesEnd, padLastPair, pairsEnd, slotOf, vacate } from "../lanes";
import { preparedStep, step } from "../methods/step";
import { hasTrait, prepare } from "../potentials/potential";
import { frameTime, wantsCurve, wantsSamples } from "../reports";
import { CHECK_STATE, HALFWAY_STATE, LANE, read, SIDE_STATE, STEP, write } from "../rows";
import { ENDED_AT_JUMP } from "../scheme/safeguard";
import { isObserved } from "../search/lists";
import { copyState, statusOf } from "../state";
import { current, isRetired, next, pause, retire, retireFailed, showState } from "../tile";
import { watchCrossings } from "./crossing";
import { sideStepLane } from "./side-step";
import { isAccepted, judgeTrials, localTimeScale, proposedStep, trialStatus } from "./step-control";

/** 2⁻¹⁰⁰ of the span. A step that must be shorter is running into a singularity. */
const SMALLEST_SHARE: f64 = 7.888609052210118e-31;

let order: i32 = 0;
let tolerance: f64 = 0;
let largestStep: f64 = 0;
let maxSteps: f64 = 0;

function get(column: Column, lane: usize): f64 {
  return readColumn(column, slotOf(lane));
}

function set(column: Column, lane: usize, value: f64): void {
  writeColumn(column, slotOf(lane), value);
}

function timeUntil(elapsed: f64, lane: usize): f64 {
  return elapsed - get(Column.Elapsed, lane) - get(Column.ElapsedLow, lane);
}

function remaining(lane: usize): f64 {
  return timeUntil(get(Column.Rest, lane), lane);
}

/** An ensemble has no end, so the time that it has covered stands in. */
function spanOf(lane: usize): f64 {
  const span = abs(get(Column.Rest, lane));
  return isFinite(span) ? span : abs(get(Column.Elapsed, lane)) + largestStep;
}

/** Call after `admit`. */
export function beginVariableSteps(methodOrder: i32, error: f64, largest: f64, stepLimit: f64): void {
  order = methodOrder;
  tolerance = error;
  largestStep = largest;
  maxSteps = stepLimit;
  prepare(current, START_FRAME, 0, pairsEnd);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    if (get(Column.NextStep, lane) !== 0) continue;
    const span = get(Column.Rest, lane);
    const natural = max(localTimeScale(current, lane, copysign(1, span)), spanOf(lane) * f64.EPSILON);
    set(Column.NextStep, lane, min(natural, largestStep) / 16);
  }
}

function isLastTrial(lane: usize): bool {
  return abs(read(CHECK_STATE + STEP, lane)) >= abs(remaining(lane));
}

function takeTrialSteps(): void {
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    const left = remaining(lane);
    const both = copysign(min(2 * get(Column.NextStep, lane), abs(left)), left);
    write(CHECK_STATE + STEP, lane, both);
    write(HALFWAY_STATE + STEP, lane, both / 2);
    write(next + STEP, lane, both / 2);
    write(ENDED_AT_JUMP, lane, 0);
  }
  step(current, CHECK_STATE, 0, pairsEnd);
  preparedStep(current, HALFWAY_STATE, 0, pairsEnd);
  step(HALFWAY_STATE, next, 0, pairsEnd);
  judgeTrials(order, tolerance);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE)
    set(Column.NextStep, lane, min(proposedStep(lane), largestStep));
}

function sideStepTo(lane: usize, wait: f64): void {
  const h = read(next + STEP, lane);
  if (abs(wait) < abs(h)) sideStepLane(current, lane, wait);
  else sideStepLane(HALFWAY_STATE, lane, wait - h);
}

function holdsFrame(lane: usize): bool {
  return abs(timeUntil(frameTime, lane)) <= abs(read(CHECK_STATE + STEP, lane));
}

/** The member is shown at the frame, and will make the same trial again. */
function pauseAtFrame(lane: usize): void {
  sideStepTo(lane, timeUntil(frameTime, lane));
  set(Column.NextStep, lane, abs(read(next + STEP, lane)));
  if (statusOf(SIDE_STATE, lane) === Status.Ok) pause(lane, SIDE_STATE);
  else retireFailed(lane, SIDE_STATE, get(Column.Elapsed, lane));
}

function reportSamples(lane: usize): void {
  const h = read(next + STEP, lane);
  for (let index = get(Column.NextSample, lane); ; index++) {
    set(Column.NextSample, lane, index);
    const due = host.sampleTime(index);
    const wait = timeUntil(due, lane);
    if (!(abs(wait) <= 2 * abs(h))) return;
    let state = SIDE_STATE;
    if (due === get(Column.Rest, lane)) state = next;
    else sideStepTo(lane, wait);
    if (statusOf(state, lane) === Status.Ok) host.onSample(showState(state, lane), index);
  }
}

function timeAtStart(lane: usize): f64 {
  return isAccepted(lane) && !isRetired(lane)
    ? get(Column.Elapsed, lane) + get(Column.ElapsedLow, lane)
    : NaN;
}

function timeHalfway(lane: usize): f64 {
  return timeAtStart(lane) + read(next + STEP, lane);
}

function timeAtEnd(lane: usize): f64 {
  return get(Column.Elapsed, lane) + (read(CHECK_STATE + STEP, lane) + get(Column.ElapsedLow, lane));
}

function reportSteps(lane: usize): void {
  host.onStep(showState(HALFWAY_STATE, lane), timeHalfway(lane));
  const end = isLastTrial(lane) ? get(Column.Rest, lane) : timeHalfway(lane) + read(next + STEP, lane);
  host.onStep(showState(next, lane), end);
}

function observe(): void {
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    if (!isAccepted(lane)) continue;
    if (read(next + STEP, lane) !== 0 && !holdsFrame(lane))
      set(Column.StepCount, lane, get(Column.StepCount, lane) + 2);
    if (wantsSamples) reportSamples(lane);
    if (wantsCurve) reportSteps(lane);
  }
  if (!isObserved()) return;
  watchCrossings(current, HALFWAY_STATE, timeAtStart, timeHalfway);
  watchCrossings(HALFWAY_STATE, next, timeHalfway, timeAtEnd);
}

function accept(lane: usize): void {
  if (isLastTrial(lane)) {
    retire(lane, next, Status.Ok, get(Column.Rest, lane));
    return;
  }
  const before = get(Column.Elapsed, lane);
  const increment = read(CHECK_STATE + STEP, lane) + get(Column.ElapsedLow, lane);
  const after = timeAtEnd(lane);
  set(Column.Elapsed, lane, after);
  set(Column.ElapsedLow, lane, before - after + increment);
  copyState(next, lane, current, lane);
  if (get(Column.StepCount, lane) >= maxSteps) retire(lane, current, Status.StepLimit, after);
}

function retireIfStuck(lane: usize): void {
  if (get(Column.NextStep, lane) > spanOf(lane) * SMALLEST_SHARE) return;
  // In a potential without singularities, only a runaway to infinity needs ever shorter steps.
  const ranAway = trialStatus(lane) === Status.NonFinite || !hasTrait(Trait.Singularities);
  const cause = ranAway ? Status.NonFinite : Status.Singularity;
  retire(lane, current, cause, get(Column.Elapsed, lane));
}

/** Makes up to `trials` trials for every member. Returns how many members are still running. */
export function advanceVariably(trials: i32): i32 {
  for (let trial = 0; trial < trials && lanesEnd > 0; trial++) {
    takeTrialSteps();
    observe();
    for (let lane = lanesEnd; lane > 0; ) {
      lane -= LANE;
      if (isRetired(lane)) vacate(lane);
      else if (!isAccepted(lane)) retireIfStuck(lane);
      else if (holdsFrame(lane)) pauseAtFrame(lane);
      else accept(lane);
    }
    padLastPair();
  }
  return <i32>(lanesEnd / LANE);
}
