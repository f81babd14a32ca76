// What `skipPeriods` costs, and how far off it is, as the pendulum's span grows.
import Decimal from "decimal.js";
import { integrateBatch } from "lexgrad";
import { pendulumState } from "../../test/support/exact.ts";
import { largestError } from "../support/accuracy.mjs";
import { rounded, scientific, table } from "../support/report.mjs";
import { bestTimesInTurns } from "../support/timing.mjs";

const SPANS = [1e3, 1e6, 1e9];
const Precise = Decimal.clone({ precision: 40 });

/** t less its whole periods, for |p0| < 2. In float64 the yardstick would be as far off as what it measures. */
function remainder(p0, t) {
  const modulus = new Precise(p0.toPrecision(40)).div(2);
  let [a, b] = [new Precise(1), Precise.sub(1, modulus.pow(2)).sqrt()];
  while (a.sub(b).abs().gt(1e-35)) [a, b] = [a.add(b).div(2), a.mul(b).sqrt()];
  return Precise.mod(t, Precise.acos(-1).mul(2).div(a)).toNumber();
}

export function longSpans({ system }, dt) {
  const works = SPANS.map(
    (tEnd) => () => integrateBatch({ ...system, method: "locally-exact-8", dt, tEnd, skipPeriods: true }),
  );
  return bestTimesInTurns(works, { rounds: 7, turnMs: 12, budgetMs: 400 }).map((ms, i) => {
    const exact = system.p0.map((p0) => pendulumState(p0, remainder(p0, SPANS[i])));
    return { span: SPANS[i], ms, error: largestError(works[i](), exact) };
  });
}

export function longSpansTable(spans) {
  return table(
    ["`tEnd`", "Time, ms", "Error"],
    spans.map(({ span, ms, error }) => [`1e${Math.log10(span)}`, rounded(ms), scientific(error)]),
  );
}
