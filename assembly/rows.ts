// The kernel's own rows. A lane is addressed by its byte offset in a row, and a range of lanes by [begin, end),
// both multiples of PAIR.
import { COLUMNS, Column, ROW, SCRATCH } from "../src/kernel/contract";

export const LANE = 8;
export const PAIR = 16;

/** Offsets within a state, after X and X_LOW. STEP is the step that leads to the state. */
export const P = 2 * ROW;
export const P_LOW = 3 * ROW;
export const STEP = 4 * ROW;
export const STATE = 5 * ROW;

// Rows that travel with a member when it moves to another lane.
export const SLOT = SCRATCH;
export const INVERSE_MASS = SLOT + ROW;
export const HALF_INVERSE_MASS = INVERSE_MASS + ROW;
export const EQUILIBRIUM_CURVATURE = HALF_INVERSE_MASS + ROW;
export const CARRIED_SLOPE = EQUILIBRIUM_CURVATURE + ROW;
export const CARRIED_CURVATURE = CARRIED_SLOPE + ROW;
export const CARRY_LIMIT = CARRIED_CURVATURE + ROW;
export const STATE_A = CARRY_LIMIT + ROW;
export const STATE_B = STATE_A + STATE;
export const TRAVELLING_END = STATE_B + STATE;

export const HALFWAY_STATE = TRAVELLING_END;
export const CHECK_STATE = HALFWAY_STATE + STATE;
export const SIDE_STATE = CHECK_STATE + STATE;
export const TURN_STATE = SIDE_STATE + STATE;
/** A position at which a method or driver samples the potential. */
export const PROBE_STATE = TURN_STATE + STATE;

export const DELTA = PROBE_STATE + STATE;
/** (ωh)², negative on a hill. */
export const PHASE_SQUARED = DELTA + ROW;
export const SOLVED = PHASE_SQUARED + ROW;
/** Newton's last correction, as a share of d. */
export const CORRECTION = SOLVED + ROW;
/** Never written. */
export const ZEROS = CORRECTION + ROW;
/** Two rows for the vector function at work, and fourteen for the method. */
export const MATH_ROWS = ZEROS + ROW;
export const METHOD_ROWS = MATH_ROWS + 2 * ROW;
/** The rest, for the driver at work. */
export const DRIVER_ROWS = METHOD_ROWS + 14 * ROW;

export function read(row: usize, lane: usize): f64 {
  return load<f64>(row + lane);
}

export function write(row: usize, lane: usize, value: f64): void {
  store<f64>(row + lane, value);
}

export function columnRow(column: Column): usize {
  return COLUMNS + column * ROW;
}

export function readColumn(column: Column, slot: usize): f64 {
  return read(columnRow(column), slot);
}

export function writeColumn(column: Column, slot: usize, value: f64): void {
  write(columnRow(column), slot, value);
}

export function pairOf(lane: usize): usize {
  return lane & ~(PAIR - 1);
}

export function roundUpToPair(lane: usize): usize {
  return pairOf(lane + LANE);
}
