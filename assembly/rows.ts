// The rows that several parts of the kernel share. A row holds one float64 for each lane. A lane is addressed by its byte
// offset in a row, and a range of lanes by [begin, end), both multiples of PAIR.
// Rows are given out by `memory.data`, here or in the file that uses them, so no two can overlap.
import { PAIR, ROW } from "../src/kernel/contract";

export const LANE = 8;
export { PAIR };

/** After a state's x and p: the step that leads to it. */
export const STEP = 4 * ROW;
export const STATE = 5 * ROW;

/** The rows that go with a member when it moves to another lane. Two states follow them. */
enum Travelling {
  InverseMass,
  HalfInverseMass,
  EquilibriumCurvature,
  CarriedSlope,
  CarriedCurvature,
  CarryLimit,
  States,
}
export const TRAVELLING_SIZE = Travelling.States * ROW + 2 * STATE;
export const TRAVELLING = memory.data(TRAVELLING_SIZE, PAIR);
export const INVERSE_MASS = TRAVELLING + Travelling.InverseMass * ROW;
export const HALF_INVERSE_MASS = TRAVELLING + Travelling.HalfInverseMass * ROW;
export const EQUILIBRIUM_CURVATURE = TRAVELLING + Travelling.EquilibriumCurvature * ROW;
export const CARRIED_SLOPE = TRAVELLING + Travelling.CarriedSlope * ROW;
export const CARRIED_CURVATURE = TRAVELLING + Travelling.CarriedCurvature * ROW;
export const CARRY_LIMIT = TRAVELLING + Travelling.CarryLimit * ROW;
export const STATE_A = TRAVELLING + Travelling.States * ROW;
export const STATE_B = STATE_A + STATE;

/** Variable steps: after the first of two steps, and after the double step that checks them. */
export const HALFWAY_STATE = memory.data(STATE, PAIR);
export const CHECK_STATE = memory.data(STATE, PAIR);
/** The end of a side step. */
export const SIDE_STATE = memory.data(STATE, PAIR);
/** A position at which a method or driver samples the potential. */
export const PROBE_STATE = memory.data(STATE, PAIR);

export const DELTA = memory.data(ROW, PAIR);
/** (ωh)², negative on a hill. */
export const PHASE_SQUARED = memory.data(ROW, PAIR);
/** Newton's last correction, as a share of d. */
export const CORRECTION = memory.data(ROW, PAIR);
/** Never written. */
export const ZEROS = memory.data(ROW, PAIR);

export function read(row: usize, lane: usize): f64 {
  return load<f64>(row + lane);
}

export function write(row: usize, lane: usize, value: f64): void {
  store<f64>(row + lane, value);
}

/** For so few bytes, a loop is quicker than `memory.copy`. */
export function copyRow(from: usize, to: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) v128.store(to + i, v128.load(from + i));
}

export function pairOf(lane: usize): usize {
  return lane & ~(PAIR - 1);
}

/** Whether any bit of a row is set. */
export function anyIn(row: usize, begin: usize, end: usize): bool {
  let all = i64x2.splat(0);
  for (let i = begin; i < end; i += PAIR) all = v128.or(all, v128.load(row + i));
  return v128.any_true(all);
}
