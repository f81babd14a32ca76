// Which crossings count, in either engine. `step` gives the direction of time.
import { sameSign } from "./math/bracket";

/** 1 for upward in time, −1 for downward, 0 for both. */
let wantedDirection: f64 = 0;
/** From the start; NaN for no limit. */
let earliest: f64 = NaN;
export let stopsAtCrossing: bool = false;

export function useCrossingRules(direction: f64, after: f64, stop: bool): void {
  wantedDirection = direction;
  earliest = after;
  stopsAtCrossing = stop;
}

/** For a stretch over which the watched quantity only rises or only falls. Reaching zero counts; leaving it does not. */
export function isWantedCrossing(before: f64, after: f64, step: f64): bool {
  return (
    abs(before) > 0 && !sameSign(before, after) && !sameSign(wantedDirection, step > 0 ? before : -before)
  );
}

export function isTooEarly(elapsed: f64, step: f64): bool {
  return step > 0 ? elapsed < earliest : elapsed > earliest;
}

/** A start on the level does not count, nor one that rounding has put beside it, as sin(ωt) after whole cycles. */
export function isOnLevel(value: f64, sizeOfTerms: f64): bool {
  return abs(value) <= 4 * f64.EPSILON * sizeOfTerms;
}

/** A pole changes the sign too. */
export function isPole(value: f64, before: f64, after: f64): bool {
  return abs(value) > max(abs(before), abs(after));
}
