// Compensated updates. A quantity is high + low; it grows by `step`, and by a `small` part that already holds the old
// low part. Newton's last correction goes in through `small`: added to `step`, it would be rounded off with a bias.
import { ROW } from "../../src/kernel/contract";
import { add, sub } from "../math/simd";

export function newHigh(high: v128, step: v128, small: v128): v128 {
  return add(add(high, step), small);
}

export function newLow(high: v128, step: v128, small: v128): v128 {
  return add(add(sub(high, newHigh(high, step, small)), step), small);
}

/** The same for a `kick` that is subtracted. */
export function kickedHigh(high: v128, kick: v128, small: v128): v128 {
  return add(sub(high, kick), small);
}

export function kickedLow(high: v128, kick: v128, small: v128): v128 {
  return add(sub(sub(high, kickedHigh(high, kick, small)), kick), small);
}

/** `from` and `to` address one pair of a state's X or P row. */
export function moveBy(from: usize, to: usize, step: v128, correction: v128): void {
  const high = v128.load(from);
  const small = add(v128.load(from, ROW), correction);
  v128.store(to, newHigh(high, step, small));
  v128.store(to, newLow(high, step, small), ROW);
}
