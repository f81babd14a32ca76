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
  const powers = [graph.of(1)];
  for (let k = 1; k <= CHAINS; k++) powers.push(powers[k - 1].mul(tau));
  let [change, tangent] = [graph.of(0), graph.of(0)];
  for (let first = CHAINS; first > 0; first--) {
    // The chain as a polynomial in τ^CHAINS, and its derivative.
    let [value, slope] = [graph.of(0), graph.of(0)];
    for (let k = highest - ((highest - first) % CHAINS); k > 0; k -= CHAINS) {
      const coefficient = graph.input(
        { base: "state", offset: slot * seriesSize + k * PAIR, stride },
        Stage.Secant,
      );
      slope = slope.mul(powers[CHAINS]).add(value);
      value = value.mul(powers[CHAINS]).add(coefficient);
    }
    const part = value.mul(powers[first]);
    change = change.add(part);
    tangent = tangent.add(part.mul(first).add(slope.mul(powers[CHAINS].mul(powers[first]).mul(CHAINS))));
  }
  return [change, tangent];
}
