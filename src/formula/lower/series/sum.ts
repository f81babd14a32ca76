// Adds up a series over a step.

import { PAIR } from "../../../kernel/contract.js";
import { type Op, Stage } from "../../arithmetic/graph.js";
import type { Row } from "../../arithmetic/rows.js";

/** Horner's rule runs in four chains at once, for the processor to overlap. */
const CHAINS = 4;

/** Σcₖτᵏ and Σk·cₖτᵏ from order 1 to `highest`, for the series in the row `series`. */
export function sumOfSeries(series: Row, highest: number, tau: Op): [change: Op, tangent: Op] {
  const { graph } = tau;
  const leap = tau.mul(tau).mul(tau.mul(tau));
  const zero = graph.of(0);
  // Each chain is a polynomial in τ⁴, and has its derivative beside it.
  const [values, slopes] = [0, 1].map(() => Array<Op>(CHAINS).fill(zero));
  for (let k = highest; k > 0; k--) {
    const chain = (k - 1) % CHAINS;
    slopes[chain] = slopes[chain].mul(leap).add(values[chain]);
    values[chain] = values[chain]
      .mul(leap)
      .add(graph.input({ ...series, offset: series.offset + k * PAIR }, Stage.Secant));
  }
  // Horner's rule in τ joins the chains. In `weighted` each counts as often as its first order says.
  let [change, weighted, slope] = [zero, zero, zero];
  for (let chain = CHAINS - 1; chain >= 0; chain--) {
    change = change.add(values[chain]).mul(tau);
    weighted = weighted.mul(tau).add(change);
    slope = slope.add(slopes[chain]).mul(tau);
  }
  return [change, weighted.add(slope.mul(leap.mul(CHAINS)))];
}
