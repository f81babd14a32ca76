// Finds a change of a JavaScript V that the quadrature of dV has missed: a jump, or a wall between two of its nodes.

/** A smaller share of V may be rounding, in single precision. */
const ROUNDING = 1e-6;
const MAX_HALVINGS = 48;
/** As a share of |x|. A narrower interval cannot be halved often enough to tell a jump from noise. */
const LEAST_WIDTH = 1e-9;

export interface Profile {
  value(x: number): number;
  /** The integral of dV. */
  rise(from: number, to: number): number;
}

/** Whether a change of V differs by more than rounding from the `rise` that dV accounts for. */
export function isUnexplained(before: number, after: number, rise: number): boolean {
  return Math.abs(after - before - rise) > ROUNDING * Math.max(Math.abs(before), Math.abs(after));
}

/**
 * Bisects toward the change of V that dV does not account for. At a jump, all of it stays in one half, and V follows dV
 * in the other. A wrong dV spreads it over both halves, and a V of low precision is flat where dV is not.
 */
export function holdsJump(profile: Profile, from: number, to: number): boolean {
  const margin = Math.max(0, LEAST_WIDTH * Math.abs(from) - Math.abs(to - from));
  let [a, b] = [Math.min(from, to) - margin, Math.max(from, to) + margin];
  let [atA, atB] = [profile.value(a), profile.value(b)];
  const change = atB - atA;
  const whole = change - profile.rise(a, b);
  const rounding = ROUNDING * Math.max(Math.abs(atA), Math.abs(atB));
  // Over the halves that are dropped: the change that dV accounts for, and how far V strays from it.
  let [explained, stray] = [0, 0];
  for (let halvings = 0; halvings < MAX_HALVINGS; halvings++) {
    const middle = (a + b) / 2;
    if (middle === a || middle === b) break;
    const atMiddle = profile.value(middle);
    const rises = [profile.rise(a, middle), profile.rise(middle, b)];
    const misses = [atMiddle - atA - rises[0], atB - atMiddle - rises[1]];
    // The halves' quadrature accounts for the change, so it is a wall that lay between the earlier nodes.
    if (Math.abs(misses[0] + misses[1]) < 0.01 * Math.abs(whole))
      return Math.abs(whole) > 0.01 * Math.abs(change);
    const kept = Math.abs(misses[0]) > Math.abs(misses[1]) ? 0 : 1;
    if (!(Math.abs(misses[kept] - whole) < 0.25 * Math.abs(whole))) return false;
    explained += Math.abs(rises[1 - kept]);
    stray += Math.max(0, Math.abs(misses[1 - kept]) - rounding);
    if (kept === 0) [b, atB] = [middle, atMiddle];
    else [a, atA] = [middle, atMiddle];
  }
  return stray <= 0.01 * explained;
}
