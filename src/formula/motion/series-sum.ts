// Adds up a series over a step.

import { PAIR } from "../../kernel/contract.js";
import { type Op, Stage } from "../graph.js";
import type { SeriesPlan } from "./series-plan.js";

/** Horner's rule runs in so many chains at once, for the processor to overlap. */
const CHAINS = 3;

/** Σcₖτᵏ and Σk·cₖτᵏ from order 1 to `highest`, for the series in `slot` of the block at the argument `state`. */
export function sumOfSeries(
  { seriesSize, slots }: SeriesPlan,
  slot: number,
  highest: number,
  tau: Op,
): [change: Op, tangent: Op] {
  const { graph } = tau;
  const stride = (slots.size * seriesSize) / PAIR;
  const leap = Array<Op>(CHAINS)
    .fill(tau)
    .reduce((power, factor) => power.mul(factor));
  const zero = graph.of(0);
  let [change, weighted, slopes] = [zero, zero, zero];
  for (let first = CHAINS; first > 0; first--) {
    // The chain as a polynomial in τ^CHAINS, and its derivative.
    let [value, slope] = [zero, zero];
    for (let k = highest - ((highest - first) % CHAINS); k > 0; k -= CHAINS) {
      slope = slope.mul(leap).add(value);
      value = value
        .mul(leap)
        .add(graph.input({ base: "state", offset: slot * seriesSize + k * PAIR, stride }, Stage.Secant));
    }
    // Horner's rule in τ joins the chains. In `weighted` each counts as often as its first order says.
    change = change.add(value).mul(tau);
    weighted = weighted.mul(tau).add(change);
    slopes = slopes.add(slope).mul(tau);
  }
  return [change, weighted.add(slopes.mul(leap.mul(CHAINS)))];
}
