// The members being stepped. They fill the first lanes: when one retires, the last takes its place, so that finished
// and failed members cost nothing. An odd lane out is paired with a copy of itself.
import {
  Column,
  CURVATURE,
  LIST_STRIDE,
  MethodCode,
  PARAMETERS,
  PROBE_FRAME,
  ROW,
  Status,
  VALUE,
  X,
  X_LOW,
} from "../src/kernel/contract";
import { div, mul, splat } from "./math/simd";
import { method } from "./methods/step";
import { hoist, parameterCount, prepare, value } from "./potentials/potential";
import {
  CARRIED_CURVATURE,
  CARRIED_SLOPE,
  columnRow,
  EQUILIBRIUM_CURVATURE,
  HALF_INVERSE_MASS,
  INVERSE_MASS,
  LANE,
  P,
  P_LOW,
  PAIR,
  PROBE_STATE,
  read,
  readColumn,
  roundUpToPair,
  SLOT,
  STATE_A,
  STATE_B,
  TRAVELLING_END,
  write,
  writeColumn,
} from "./rows";

/** The offset after the last live lane, and after its pair. */
export let lanesEnd: usize = 0;
export let pairsEnd: usize = 0;
/** `lanesEnd` when the tile was filled. While they are equal, every member is in the lane of its slot. */
let filledEnd: usize = 0;
export let current: usize = STATE_A;
export let next: usize = STATE_B;

export function swapStates(): void {
  const previous = current;
  current = next;
  next = previous;
}

/** The offset in the columns of the member that is in `lane`. */
export function slotOf(lane: usize): usize {
  return <usize>read(SLOT, lane);
}

function copyLane(from: usize, to: usize): void {
  for (let row: usize = SLOT; row < <usize>TRAVELLING_END; row += ROW) write(row, to, read(row, from));
  for (let k = 0; k < parameterCount; k++) {
    const row = PARAMETERS + k * LIST_STRIDE;
    write(row, to, read(row, from));
  }
}

/** Call after retiring members. */
export function closeRanks(): void {
  pairsEnd = roundUpToPair(lanesEnd);
  if (pairsEnd > lanesEnd) copyLane(lanesEnd - LANE, lanesEnd);
}

function saveState(state: usize, lane: usize): void {
  const slot = slotOf(lane);
  writeColumn(Column.X, slot, read(state + X, lane));
  writeColumn(Column.XLow, slot, read(state + X_LOW, lane));
  writeColumn(Column.P, slot, read(state + P, lane));
  writeColumn(Column.PLow, slot, read(state + P_LOW, lane));
  writeColumn(Column.Slope, slot, read(CARRIED_SLOPE, lane));
  writeColumn(Column.Curvature, slot, read(CARRIED_CURVATURE, lane));
}

/** Frees a lane. Sweep from the last lane down, so that the one moved in has been seen. */
export function vacate(lane: usize): void {
  lanesEnd -= LANE;
  if (lane < lanesEnd) copyLane(lanesEnd, lane);
}

export function recordOutcome(lane: usize, state: usize, status: Status, elapsed: f64): void {
  const slot = slotOf(lane);
  saveState(state, lane);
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

export function isRetired(lane: usize): bool {
  return readColumn(Column.Retired, slotOf(lane)) !== 0;
}

/** Puts the first `members` slots in the lanes of the same offset, whatever their status. */
export function fillLanes(members: i32): void {
  lanesEnd = filledEnd = members * LANE;
  for (let i: usize = 0; i < lanesEnd; i += PAIR) {
    const inverseMass = div(splat(1), v128.load(columnRow(Column.Mass) + i));
    v128.store(i, f64x2(<f64>i, <f64>(i + LANE)), SLOT);
    v128.store(i, inverseMass, INVERSE_MASS);
    v128.store(i, mul(inverseMass, splat(0.5)), HALF_INVERSE_MASS);
    v128.store(current + i, v128.load(columnRow(Column.X) + i), X);
    v128.store(current + i, v128.load(columnRow(Column.XLow) + i), X_LOW);
    v128.store(current + i, v128.load(columnRow(Column.P) + i), P);
    v128.store(current + i, v128.load(columnRow(Column.PLow) + i), P_LOW);
    v128.store(i, v128.load(columnRow(Column.Slope) + i), CARRIED_SLOPE);
    v128.store(i, v128.load(columnRow(Column.Curvature) + i), CARRIED_CURVATURE);
  }
  closeRanks();
  hoist(0, pairsEnd);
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
  for (let lane = lanesEnd; lane > 0; ) {
    lane -= LANE;
    if (readColumn(Column.Retired, lane) !== 0) vacate(lane);
    else if (isFresh && !canStart(lane)) retire(lane, current, Status.NonFinite, 0);
  }
  closeRanks();
}

/** Writes the state of the members still running to the columns. */
export function collect(): void {
  if (lanesEnd < filledEnd) {
    for (let lane: usize = 0; lane < lanesEnd; lane += LANE) saveState(current, lane);
    return;
  }
  for (let i: usize = 0; i < lanesEnd; i += PAIR) {
    v128.store(columnRow(Column.X) + i, v128.load(current + i, X));
    v128.store(columnRow(Column.XLow) + i, v128.load(current + i, X_LOW));
    v128.store(columnRow(Column.P) + i, v128.load(current + i, P));
    v128.store(columnRow(Column.PLow) + i, v128.load(current + i, P_LOW));
    v128.store(columnRow(Column.Slope) + i, v128.load(i, CARRIED_SLOPE));
    v128.store(columnRow(Column.Curvature) + i, v128.load(i, CARRIED_CURVATURE));
  }
}
