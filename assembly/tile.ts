// The scalar engine's members, on their way between the columns and the lanes.
import {
  Column,
  CURVATURE,
  MethodCode,
  P,
  P_LOW,
  PROBE_FRAME,
  ROW,
  Status,
  VALUE,
  X,
  X_LOW,
} from "../src/kernel/contract";
import { columnRow, readColumn, writeColumn } from "./columns";
import { isInSlotOrder, lanesEnd, openLanes, padLastPair, pairsEnd, slotOf, vacate } from "./lanes";
import { div, mul, splat, sub } from "./math/simd";
import { method } from "./methods/step";
import { hoist, parameterCount, prepare, value } from "./potentials/potential";
import {
  anyIn,
  CARRIED_CURVATURE,
  CARRIED_SLOPE,
  copyRow,
  EQUILIBRIUM_CURVATURE,
  HALF_INVERSE_MASS,
  INVERSE_MASS,
  LANE,
  PAIR,
  PROBE_STATE,
  read,
  STATE_A,
  STATE_B,
  TRAVELLING,
  TRAVELLING_SIZE,
  write,
} from "./rows";
import { beginSearches } from "./search/halving";
import { isObserved } from "./search/lists";
import { momentum, position } from "./state";

/** The states before and after the step that is being taken. */
export let current: usize = STATE_A;
export let next: usize = STATE_B;

/** The time at which the run began, and the rows of the parameter list up to the observer's last. */
export let runStart: f64 = 0;
let observedRows: i32 = 0;

export function useObservedRun(t0: f64, parameterRows: i32): void {
  runStart = t0;
  observedRows = parameterRows;
}

export function swapStates(): void {
  const previous = current;
  current = next;
  next = previous;
}

/** The columns that are kept in lanes while their member runs, each with its row there. The others stay in their slots. */
function eachLaneColumn(
  state: usize,
  lane: usize,
  visit: (column: Column, row: usize, lane: usize) => void,
): void {
  visit(Column.X, state + X, lane);
  visit(Column.XLow, state + X_LOW, lane);
  visit(Column.P, state + P, lane);
  visit(Column.PLow, state + P_LOW, lane);
  visit(Column.Slope, CARRIED_SLOPE, lane);
  visit(Column.Curvature, CARRIED_CURVATURE, lane);
}

/** The high part plus the low one in the next row. Subtracting keeps a −0 that was given. */
function rounded(high: usize, lane: usize): f64 {
  return read(high, lane) - (0 - read(high + ROW, lane));
}

function saveState(state: usize, lane: usize, shown: usize = state): void {
  eachLaneColumn(state, lane, (column, row, at) => writeColumn(column, slotOf(at), read(row, at)));
  writeColumn(Column.EndX, slotOf(lane), rounded(shown + X, lane));
  writeColumn(Column.EndP, slotOf(lane), rounded(shown + P, lane));
}

/** Puts a lane of a state in the sample columns, where the host reads it. Returns the member's place in the tile. */
export function showState(state: usize, lane: usize): usize {
  writeColumn(Column.SampleX, slotOf(lane), position(state, lane));
  writeColumn(Column.SampleP, slotOf(lane), momentum(state, lane));
  return slotOf(lane) / LANE;
}

/** Writes the result of a member that has ended, but leaves it in its lane. */
export function recordOutcome(lane: usize, state: usize, status: Status, elapsed: f64): void {
  const slot = slotOf(lane);
  // The force of a member that has ended is arbitrary, and would make equal snapshots differ.
  write(CARRIED_SLOPE, lane, 0);
  write(CARRIED_CURVATURE, lane, 0);
  saveState(state, lane);
  if (status > Status.Stopped) {
    writeColumn(Column.EndX, slot, NaN);
    writeColumn(Column.EndP, slot, NaN);
  }
  writeColumn(Column.Status, slot, status);
  writeColumn(Column.Elapsed, slot, elapsed);
  writeColumn(Column.Retired, slot, 1);
}

export function retire(lane: usize, state: usize, status: Status, elapsed: f64): void {
  recordOutcome(lane, state, status, elapsed);
  vacate(lane);
}

/** Retires a member at its last good state, after a failed step to `failed`. */
export function retireFailed(lane: usize, failed: usize, elapsed: f64): void {
  writeColumn(Column.SafeStep, slotOf(lane), read(failed + P_LOW, lane));
  retire(lane, current, <Status>read(failed + P, lane), elapsed);
}

/** The member leaves as it is, and the caller sees it at `shown`. */
export function pause(lane: usize, shown: usize): void {
  saveState(current, lane, shown);
  vacate(lane);
}

export function isRetired(lane: usize): bool {
  return readColumn(Column.Retired, slotOf(lane)) !== 0;
}

/** Puts the first `members` slots in the lanes of the same offset, whatever their status. */
export function fillLanes(members: i32): void {
  openLanes(members, TRAVELLING, TRAVELLING_SIZE, isObserved() ? observedRows : parameterCount);
  eachLaneColumn(current, lanesEnd, (column, row, end) => copyRow(columnRow(column), row, 0, end));
  const masses = columnRow(Column.Mass);
  for (let i: usize = 0; i < lanesEnd; i += PAIR) {
    const inverseMass = div(splat(1), v128.load(masses + i));
    v128.store(i, inverseMass, INVERSE_MASS);
    v128.store(i, mul(inverseMass, splat(0.5)), HALF_INVERSE_MASS);
  }
  padLastPair();
  hoist(0, pairsEnd);
  beginSearches(pairsEnd);
}

function findEquilibriumCurvature(): void {
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    write(PROBE_STATE + X, lane, readColumn(Column.Equilibrium, slotOf(lane)));
    write(PROBE_STATE + X_LOW, lane, 0);
  }
  prepare(PROBE_STATE, PROBE_FRAME, 0, pairsEnd);
  memory.copy(EQUILIBRIUM_CURVATURE, PROBE_FRAME + CURVATURE, pairsEnd);
}

function canStart(lane: usize): bool {
  const inverseMass = read(INVERSE_MASS, lane);
  const stateIsFinite = isFinite(read(current + X, lane)) && isFinite(read(current + P, lane));
  const equilibriumIsFinite =
    method !== MethodCode.ModifiedDiscreteGradient || isFinite(read(EQUILIBRIUM_CURVATURE, lane));
  return (
    stateIsFinite &&
    equilibriumIsFinite &&
    inverseMass > 0 &&
    isFinite(inverseMass) &&
    isFinite(read(VALUE, lane))
  );
}

/** Takes in the members in the columns and the parameter rows. `isFresh` is false when a paused run goes on. */
export function admit(members: i32, isFresh: bool): void {
  fillLanes(members);
  if (method === MethodCode.ModifiedDiscreteGradient) findEquilibriumCurvature();
  if (isFresh) value(current, 0, pairsEnd);
  const retired = columnRow(Column.Retired);
  for (let lane = isFresh || anyIn(retired, 0, pairsEnd) ? lanesEnd : 0; lane > 0; ) {
    lane -= LANE;
    if (read(retired, lane) !== 0) vacate(lane);
    else if (isFresh && !canStart(lane)) retire(lane, current, Status.NonFinite, 0);
  }
  padLastPair();
}

function roundRow(high: usize, to: usize): void {
  for (let i: usize = 0; i < lanesEnd; i += PAIR)
    v128.store(to + i, sub(v128.load(high + i), sub(splat(0), v128.load(high + i, ROW))));
}

/** Writes the state of the members still running to the columns. */
export function collect(): void {
  if (!isInSlotOrder) {
    for (let lane: usize = 0; lane < lanesEnd; lane += LANE) saveState(current, lane);
    return;
  }
  eachLaneColumn(current, lanesEnd, (column, row, end) => copyRow(row, columnRow(column), 0, end));
  roundRow(current + X, columnRow(Column.EndX));
  roundRow(current + P, columnRow(Column.EndP));
}

/** `retire` for a whole tile that has reached its end, a row at a time. */
export function retireAll(elapsed: f64): void {
  memory.fill(CARRIED_SLOPE, 0, ROW);
  memory.fill(CARRIED_CURVATURE, 0, ROW);
  collect();
  const statuses = columnRow(Column.Status);
  const times = columnRow(Column.Elapsed);
  const retired = columnRow(Column.Retired);
  while (lanesEnd > 0) {
    const lane = lanesEnd - LANE;
    write(statuses, slotOf(lane), Status.Ok);
    write(times, slotOf(lane), elapsed);
    write(retired, slotOf(lane), 1);
    vacate(lane);
  }
  padLastPair();
}
