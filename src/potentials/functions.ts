// A potential given as JavaScript functions. Its divided difference is the mean of V′ over the step, by quadrature:
// subtracting values of V would lose all digits at turning points.
import { mismatch } from "../options/check.js";
import type { FunctionPotential } from "./types.js";

// The 4-point Gauss–Lobatto rule and its 7-point Kronrod extension, on [−1, 1].
const OUTER_NODE = Math.sqrt(2 / 3);
const INNER_NODE = Math.sqrt(1 / 5);
/** Halvings after which a panel that is still rough holds a kink or a pole. */
const MAX_DEPTH = 16;
const MAX_PANELS = 256;
/** V′ that grows by this factor while a panel shrinks around it is unbounded. */
const POLE_GROWTH = 1000;

export class FunctionEvaluator {
  /** V′ at the far end of the last secant. */
  endSlope = 0;
  member = 0;
  private panels = 0;
  private steepest = 0;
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

  /** (V(x + d) − V(x))/d, given V′(x). If `guarded`, NaN across a pole. */
  secant(x: number, d: number, startSlope: number, guarded: boolean): number {
    if (!Number.isFinite(x + d)) return Number.NaN;
    this.endSlope = this.slope(x + d);
    this.panels = 0;
    this.guarded = guarded;
    return this.meanSlope(x, d, startSlope, this.endSlope, 0);
  }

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
    if (depth === 0) this.steepest = size;
    if (Number.isNaN(mean)) return mean;
    const noise = 4 * Number.EPSILON * (size + Math.abs(((last - first) / d) * x) || 0);
    if (Number.isFinite(mean) && gap <= noise) return mean;

    const before = this.value(x);
    const after = this.value(x + d);
    const width = x + d - x;
    if (width === 0) return mean;
    const bySubtraction = (after - before) / width;
    const rounding = (2 * Number.EPSILON * (Math.abs(before) + Math.abs(after))) / Math.abs(width);
    if (gap <= 1e-9 * size && Math.abs(mean - bySubtraction) <= rounding + noise) return mean;
    if (depth === MAX_DEPTH || ++this.panels > MAX_PANELS) {
      if (this.guarded && Math.max(size, Math.abs(middle)) > POLE_GROWTH * this.steepest) return Number.NaN;
      return Math.abs(mean - bySubtraction) <= 16 * gap && rounding < gap ? bySubtraction : mean;
    }
    return (
      (this.meanSlope(x, half, first, middle, depth + 1) +
        this.meanSlope(x + half, half, middle, last, depth + 1)) /
      2
    );
  }
}
