import type { State } from "../../test/support/exact.ts";
import { fittedSlope } from "../../test/support/slope.ts";

export interface States {
  x: ArrayLike<number>;
  p: ArrayLike<number>;
}

/** The largest error in x or p among the members; infinite if one of them failed. */
export function largestError({ x, p }: States, exact: State[]): number {
  const error = Math.max(
    ...exact.flatMap((state, i) => [Math.abs(x[i] - state.x), Math.abs(p[i] - state.p)]),
  );
  return Number.isNaN(error) ? Number.POSITIVE_INFINITY : error;
}

/** The least-squares slope of log error against log step. */
export function fittedOrder(steps: number[], errorAt: (step: number) => number): number {
  return fittedSlope(
    steps,
    steps.map((step) => Math.abs(errorAt(step))),
  );
}
