// One lane of a state. A step that fails leaves NaN in x, its status in p, and a safe step in p's low part.
import { P, P_LOW, ROW, Status, X, X_LOW } from "../src/kernel/contract";
import { HALF_INVERSE_MASS, read, STATE, write } from "./rows";

/** Whether any lane failed since `clearFailures`. */
export let anyFailed: bool = false;

export function clearFailures(): void {
  anyFailed = false;
}

export function markFailed(state: usize, lane: usize, status: Status, safeStep: f64 = NaN): void {
  write(state + X, lane, NaN);
  write(state + P, lane, status);
  write(state + P_LOW, lane, safeStep);
  anyFailed = true;
}

export function statusOf(state: usize, lane: usize): Status {
  return isNaN(read(state + X, lane)) ? <Status>read(state + P, lane) : Status.Ok;
}

export function position(state: usize, lane: usize): f64 {
  return read(state + X, lane) + read(state + X_LOW, lane);
}

export function momentum(state: usize, lane: usize): f64 {
  return read(state + P, lane) + read(state + P_LOW, lane);
}

/** `to` minus `from`, low parts included. `part` is X or P. */
function change(part: usize, from: usize, to: usize, lane: usize): f64 {
  const high = read(to + part, lane) - read(from + part, lane);
  return high + (read(to + part + ROW, lane) - read(from + part + ROW, lane));
}

/** In phase space, with p turned into a length by `mobility`. */
export function distance(from: usize, to: usize, lane: usize, mobility: f64): f64 {
  return abs(change(X, from, to, lane)) + abs(change(P, from, to, lane) * mobility);
}

export function copyState(from: usize, fromLane: usize, to: usize, toLane: usize): void {
  for (let row: usize = 0; row < <usize>STATE; row += ROW)
    write(to + row, toLane, read(from + row, fromLane));
}

export function kineticOf(state: usize, lane: usize): f64 {
  return read(state + P, lane) * read(HALF_INVERSE_MASS, lane) * read(state + P, lane);
}
