// The mean of the rates over a step, as the discrete gradient methods take it.

import type { Op } from "../arithmetic/graph.js";
import { degreeReader } from "../expression/degree.js";
import type { Expression } from "../expression/expression.js";
import type { Coupling } from "../system/couplings.js";
import { atRow, rowsIn, totalOver } from "./couplings.js";
import type { StepArithmetic } from "./step.js";

/** Where the two-point Gauss rule samples a step. */
const GAUSS_NODES = [0.5 - Math.sqrt(3) / 6, 0.5 + Math.sqrt(3) / 6];

/** The rule is exact for a cubic, and so for the gradient of a quartic. Then nothing is lacking. */
const EXACT_DEGREE = 4;

/** A momentum's share of what the Gauss mean lacks moves x at once. At a contact, the iteration would then not converge. */
export const MOMENTUM_WEIGHT = 2 ** -20;

/**
 * The Gauss mean of each rate, with a discrete gradient G in place of ∇H. G is the Gauss mean Q of ∇H, plus what Q·d lacks
 * of ΔH, shared out by the squares of wᵢ = Qᵢdᵢ, so that units do not matter.
 */
export function meanRates(step: StepArithmetic, groups: readonly Coupling[]): Op[] {
  const { graph, rows, displacement, termOf, valueAt } = step;
  const { energy, algebra } = step.system;
  const [middle, ...nodes] = [0.5, ...GAUSS_NODES].map((share) => step.along(share));
  const mean = (expression: Expression): Op =>
    termOf(expression).isLinear
      ? middle(expression)
      : nodes[0](expression).add(nodes[1](expression)).mul(0.5);
  if (!energy) return rows.map(({ rate }) => mean(rate));

  const count = energy.forces.length;
  // The Gauss mean of p/m is exact already.
  const ofMomenta = energy.separable ? 0 : MOMENTUM_WEIGHT;
  const weights = rows.map((_, k) => (k >= count && k < 2 * count ? ofMomenta : 1));
  const gradient = rows.map(
    ({ symbol }, k) => (weights[k] > 0 && energy.gradient.get(symbol)) || algebra.of(0),
  );
  const slopes = gradient.map(mean);
  const shares = slopes.map((slope, k) => slope.mul(displacement[k]));
  const weighted = shares.map((share, k) => share.mul(weights[k]));
  const extra = rows.map(() => graph.of(0));
  const degreeOf = degreeReader();
  for (const group of groups.filter(({ terms }) => degreeOf(terms) > EXACT_DEGREE)) {
    const total = (part: (k: number) => Op): Op => totalOver(step, group, part);
    const lack = termOf(group.terms).secant.sub(total((k) => shares[k]));
    // Where every share is far smaller than usual, sharing out would only magnify rounding errors.
    const usual = total((k) =>
      valueAt(gradient[k]).mul(displacement[k]).abs().mul(Math.sqrt(weights[k])),
    ).mul(2 ** -10);
    const scale = lack.div(
      total((k) => shares[k].mul(weighted[k]))
        .max(usual.mul(usual))
        .add(2 ** -1022),
    );
    for (const k of rowsIn(step, group))
      extra[k] = slopes[k].mul(weighted[k].mul(atRow(step, group, k, scale)));
  }
  return rows.map(({ rate }, k) => {
    if (k < count) return mean(rate).add(extra[k + count]);
    return k < 2 * count ? mean(rate).sub(extra[k - count]) : mean(rate);
  });
}
