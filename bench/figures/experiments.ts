// The paper's experiments: the pendulum V = −cos x, from x0 = 0.
import { integrate, integrateBatch, type Method, measurePeriod, pendulum, type Trajectory } from "lexgrad";
import { pendulumPeriod, pendulumState } from "../../test/support/exact.ts";
import { fittedOrder, largestError } from "../support/accuracy.ts";

export interface Run {
  p0: number;
  dt: number;
  steps: number;
}

export const potential = pendulum();

export const LEAPFROG: Method = "leapfrog";
export const GRADIENT: Method = "discrete-gradient";
export const MODIFIED: Method = "modified-discrete-gradient";
export const LOCALLY_EXACT: Method = "locally-exact";

export function evenlySpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + ((last - first) * i) / (count - 1));
}

/** The momenta of figure 2. The separatrix, p0 = 2, has no period. */
export const MOMENTA = [0.02, 0.05, ...evenlySpaced(0.1, 5, 50), 1.98, 2.02]
  .filter((p0) => Math.abs(p0 - 2) > 1e-3)
  .sort((a, b) => a - b);

/** Figures 6 and 7, about two periods of swinging, and three turns. */
export const UNDER_SEPARATRIX: Run = { p0: 1.9999999999, dt: 0.9, steps: 120 };
export const OVER_SEPARATRIX: Run = { p0: 2.0000000001, dt: 0.7, steps: 120 };

/** The signed relative error of the mean of 100 periods; NaN if the numerical motion has no period. */
export function periodError(method: Method, p0: number, dt: number): number {
  return measurePeriod({ potential, method, x0: 0, p0, dt, periods: 100 }).period[0] / pendulumPeriod(p0) - 1;
}

/** δ/ε at each of `positions`, recovered from one step of the kernel by the scheme's first equation. */
export function deltaOverStep(positions: number[], dt: number): number[] {
  const p0 = 1;
  const { x, p } = integrateBatch({ potential, x0: positions, p0, dt, steps: 1 });
  return positions.map((x0, i) => (2 * (x[i] - x0)) / (p[i] + p0) / dt);
}

export function trajectory(method: Method, { p0, dt, steps }: Run): Trajectory {
  return integrate({ potential, method, x0: 0, p0, dt, steps });
}

/** The order of the state's error within a swing, before the drift of the phase takes over. */
export function stateOrder(method: Method, steps: number[]): number {
  const [p0, tEnd] = [1.8, 2];
  const errorAt = (dt: number): number =>
    largestError(integrateBatch({ potential, method, x0: 0, p0, dt, tEnd }), [pendulumState(p0, tEnd)]);
  return fittedOrder(steps, errorAt);
}
