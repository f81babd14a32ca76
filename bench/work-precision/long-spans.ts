// What `skipPeriods` costs, and how far off it is, as the pendulum's span grows.
import { Decimal } from "decimal.js";
import { integrateBatch } from "lexgrad";
import { pendulumState } from "../../test/support/exact.ts";
import { rounded, scientific, table } from "../support/report.ts";
import { bestTimesInTurns } from "../support/timing.ts";
import { errorOf } from "./states.ts";
import type { Problem } from "./types.ts";

interface SpanCost {
  span: number;
  ms: number;
  error: number;
}

const SPANS = [1e3, 1e6, 1e9];
const Precise = Decimal.clone({ precision: 40 });

/** t less its whole periods, for |p0| < 2. In float64 the yardstick would be as far off as what it measures. */
function remainder(p0: number, t: number): number {
  const modulus = new Precise(p0.toPrecision(40)).div(2);
  let [a, b] = [new Precise(1), Precise.sub(1, modulus.pow(2)).sqrt()];
  while (a.sub(b).abs().gt(1e-35)) [a, b] = [a.add(b).div(2), a.mul(b).sqrt()];
  return Precise.mod(t, Precise.acos(-1).mul(2).div(a)).toNumber();
}

export function longSpans({ system, start }: Problem, dt: number): SpanCost[] {
  const works = SPANS.map(
    (tEnd) => () => integrateBatch({ ...system, method: "locally-exact-8", dt, tEnd, skipPeriods: true }),
  );
  return bestTimesInTurns(works, { rounds: 7, turnMs: 12, budgetMs: 400 }).map((ms, i) => {
    const exact = start.map(({ p }) => pendulumState(p, remainder(p, SPANS[i])));
    return { span: SPANS[i], ms, error: errorOf(works[i](), exact) };
  });
}

export function longSpansTable(spans: SpanCost[]): string {
  return table(
    ["`tEnd`", "Time, ms", "Error"],
    spans.map(({ span, ms, error }) => [`1e${Math.log10(span)}`, rounded(ms), scientific(error)]),
  );
}
