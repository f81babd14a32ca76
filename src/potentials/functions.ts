// A potential given as JavaScript functions. Its divided difference is the mean of V′ over the step, by quadrature:
// subtracting values of V would lose all digits at turning points.
import { mismatch } from "../options/check.js";
import { holdsJump, isUnexplained } from "./jumps.js";
import type { FunctionPotential } from "./types.js";

// The 4-point Gauss–Lobatto rule and its 7-point Kronrod extension, on [−1, 1].
const OUTER_NODE = Math.sqrt(2 / 3);
const INNER_NODE = Math.sqrt(1 / 5);
/** A panel on which the rules still disagree after so many halvings holds a kink. */
const MAX_DEPTH = 16;
const MAX_PANELS = 256;
/** V′ that grows by this factor over so many halvings toward its peak is unbounded. */
const POLE_GROWTH = 1000;
const POLE_HALVINGS = 32;

export class FunctionEvaluator {
  /** V′ at the far end of the last secant. */
  endSlope = 0;
  member = 0;
  private panels = 0;
  private guarded = false;

  constructor(private readonly functions: FunctionPotential) {}

  private checked(name: string, result: unknown): number {
    if (typeof result !== "number")
      throw new TypeError(mismatch(`The result of potential.${name}`, "a number", result));
    return result;
  }

  value(x: number): number {
    return this.checked("V", this.functions.V(x, this.member));
  }

  slope(x: number): number {
    return this.checked("dV", this.functions.dV(x, this.member));
  }

  curvature(x: number): number {
    return this.checked("d2V", this.functions.d2V(x, this.member));
  }

  /** (V(x + d) − V(x))/d, given V′(x). If `guarded`, NaN across a pole or a jump, or outside the domain. */
  secant(x: number, d: number, startSlope: number, guarded: boolean): number {
    if (!Number.isFinite(x + d)) return Number.NaN;
    // The member's x has a low part, so it may land a few ulps beyond x + d.
    const reach = x + d + Math.sign(d) * 2 * Number.EPSILON * (Math.abs(x) + Math.abs(d));
    const after = guarded ? this.value(reach) : 0;
    if (!Number.isFinite(after)) return Number.NaN;
    this.endSlope = this.slope(x + d);
    this.panels = 0;
    this.guarded = guarded;
    const mean = this.meanSlope(x, d, startSlope, this.endSlope, 0);
    const isSuspect = guarded && isUnexplained(this.value(x), after, mean * (reach - x));
    return isSuspect && holdsJump(this, x, reach) ? Number.NaN : mean;
  }

  /** The integral of V′. */
  rise(from: number, to: number): number {
    this.panels = 0;
    this.guarded = false;
    return (to - from) * this.meanSlope(from, to - from, this.slope(from), this.slope(to), 0);
  }

  /** Bisects toward the end where |V′| is larger, and tells whether it grows without bound there. */
  private holdsPole(x: number, d: number, first: number, last: number): boolean {
    let [a, b, atA, atB] = [x, x + d, Math.abs(first), Math.abs(last)];
    const limit = POLE_GROWTH * Math.max(atA, atB);
    for (let halvings = 0; halvings < POLE_HALVINGS; halvings++) {
      const middle = (a + b) / 2;
      const steepness = Math.abs(this.slope(middle));
      if (!(steepness <= limit)) return true;
      if (atA > atB) [b, atB] = [middle, steepness];
      else [a, atA] = [middle, steepness];
    }
    return false;
  }

  /** The mean of V′ from x to x + d, given V′ at both ends. A panel is halved until the two rules agree on it. */
  private meanSlope(x: number, d: number, first: number, last: number, depth: number): number {
    const half = d / 2;
    const middle = this.slope(x + half);
    const inner = this.slope(x + half * (1 - INNER_NODE)) + this.slope(x + half * (1 + INNER_NODE));
    const outer = this.slope(x + half * (1 - OUTER_NODE)) + this.slope(x + half * (1 + OUTER_NODE));
    // Sums of differences from the middle: rounded weights then cannot bias the force.
    const ends = first + last - 2 * middle;
    const coarse = (ends + 5 * (inner - 2 * middle)) / 12;
    const fine = (77 * ends + 432 * (outer - 2 * middle) + 625 * (inner - 2 * middle)) / 2940;
    const mean = middle + fine;
    const size = Math.max(Math.abs(first), Math.abs(last));
    const gap = Math.abs(fine - coarse);
    if (Number.isNaN(mean)) return mean;
    const noise = 4 * Number.EPSILON * (size + Math.abs(((last - first) / d) * x) || 0);
    if (Number.isFinite(mean) && gap <= noise) return mean;

    // The rules disagree, so the plain quotient (V(x + d) − V(x))/d serves as a third estimate.
    const before = this.value(x);
    const after = this.value(x + d);
    const width = x + d - x;
    if (width === 0) return mean;
    const bySubtraction = (after - before) / width;
    const rounding = (2 * Number.EPSILON * (Math.abs(before) + Math.abs(after))) / Math.abs(width);
    if (gap <= 1e-9 * size && Math.abs(mean - bySubtraction) <= rounding + noise) return mean;
    if (depth === 0 && this.guarded && this.holdsPole(x, d, first, last)) return Number.NaN;
    if (depth === MAX_DEPTH || ++this.panels > MAX_PANELS) {
      return Math.abs(mean - bySubtraction) <= 16 * gap && rounding < gap ? bySubtraction : mean;
    }
    return (
      (this.meanSlope(x, half, first, middle, depth + 1) +
        this.meanSlope(x + half, half, middle, last, depth + 1)) /
      2
    );
  }
}
