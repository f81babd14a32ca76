// The part of a plugin that expands the motion as a Taylor series, and adds it up over a step.

import { type Op, Stage } from "../arithmetic/graph.js";
import type { Expression } from "../expression/expression.js";
import { planSeries, type SeriesPlan } from "../lower/series/plan.js";
import { type Recurrences, recurrencesOf, type Tail } from "../lower/series/recurrences.js";
import { sumOfSeries } from "../lower/series/sum.js";
import type { StepArithmetic } from "../lower/step.js";
import { motionOf } from "../system/system.js";

export interface Sums {
  change: Op[];
  tangent: Op[];
}

export interface SeriesEntries {
  recurrences: Recurrences;
  plan: SeriesPlan;
  /** What the recurrences take from the frame. */
  factors: Op[];
  inverseScale: Op;
  ofIntegral: Sums;
  ofMotion: Sums;
}

function factorsOf({ rule }: Tail): Op[] {
  if (rule.kind === "integral") return [rule.first, ...rule.rate.values()];
  return rule.kind === "sum"
    ? [...rule.plain.values(), ...rule.divided.values(), rule.mask ?? []].flat()
    : [];
}

/** The series of `watched` follow those of the variables. */
export function seriesEntries(
  step: StepArithmetic,
  watched: readonly Expression[],
  order: number,
): SeriesEntries {
  const { graph, rows, valueAt } = step;
  const { energy } = step.system;
  const motion = motionOf(step.system);
  const coordinates = energy?.forces.length ?? 0;
  const scale = graph.input({ base: "scale", offset: 0 }, Stage.Start);
  const h = graph.input({ base: "steps", offset: 0 }, Stage.Secant);
  const roots = step.limits.filter(({ isPassable }) => isPassable);
  const radicands = new Map(
    roots.map((root) => [
      root.argument,
      step
        .radiusOf({ ...root, isUsed: undefined })
        .gt(0)
        .not(),
    ]),
  );
  const recurrences = recurrencesOf(rows, watched, valueAt, scale, radicands);
  // Where ẋ = p/m, x has one order more at no cost.
  const ofCoordinates = energy?.separable ? order + 1 : order;
  const plan = planSeries(recurrences, order, [
    ...rows.slice(0, -1).map((_, k) => (k < coordinates ? ofCoordinates : order)),
    // The clock gives the time.
    0,
    ...watched.map(() => order - 1),
  ]);

  /** Each part is a series' distance from the first one, and its highest order. */
  function sumsOf(...parts: [slot: number, highest: number][]): Sums {
    const sums: Sums = { change: [], tangent: [] };
    for (const [slot, highest] of parts) {
      const [change, tangent] = sumOfSeries(plan, slot, highest, h.mul(scale.inverse()));
      // A step of 0 goes nowhere, even if the coefficients have overflowed.
      sums.change[slot] = h.abs().gt(0).and(change);
      if (highest === order) sums.tangent[slot] = tangent;
    }
    return sums;
  }
  return {
    recurrences,
    plan,
    factors: [...plan.tails.flatMap(factorsOf), ...watched.map(valueAt)],
    inverseScale: scale.inverse(),
    ofIntegral: rows.length - 1 > motion.length ? sumsOf([0, order]) : sumsOf(),
    ofMotion: sumsOf(...motion.map((_, k): [number, number] => [k, k < coordinates ? ofCoordinates : order])),
  };
}
