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
import { method } from "./methods/step";
import { hoist, parameterCount, prepare, value } from "./potentials/potential";
import {
  EQUILIBRIUM_CURVATURE,
  HALF_INVERSE_MASS,
  INVERSE_MASS,
  LANE,
  P,
  P_LOW,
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

export function saveState(state: usize, lane: usize): void {
  const slot = slotOf(lane);
  writeColumn(Column.X, slot, read(state + X, lane));
  writeColumn(Column.XLow, slot, read(state + X_LOW, lane));
  writeColumn(Column.P, slot, read(state + P, lane));
  writeColumn(Column.PLow, slot, read(state + P_LOW, lane));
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
  lanesEnd = members * LANE;
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    write(SLOT, lane, <f64>lane);
    write(INVERSE_MASS, lane, 1 / readColumn(Column.Mass, lane));
    write(HALF_INVERSE_MASS, lane, read(INVERSE_MASS, lane) / 2);
    write(current + X, lane, readColumn(Column.X, lane));
    write(current + X_LOW, lane, readColumn(Column.XLow, lane));
    write(current + P, lane, readColumn(Column.P, lane));
    write(current + P_LOW, lane, readColumn(Column.PLow, lane));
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
    if (isRetired(lane)) vacate(lane);
    else if (isFresh && !canStart(lane)) retire(lane, current, Status.NonFinite, 0);
  }
  closeRanks();
}

/** Writes the state of the members still running to the columns. */
export function collect(): void {
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) saveState(current, lane);
}
