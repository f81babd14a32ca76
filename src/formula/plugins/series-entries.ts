// The part of a plugin that expands the motion as a Taylor series, and adds it up over a step.

import { PAIR } from "../../kernel/contract.js";
import { factorsOfMask } from "../arithmetic/conditions.js";
import { startsOf } from "../arithmetic/family.js";
import { type Op, Stage } from "../arithmetic/graph.js";
import { listAt, type Row } from "../arithmetic/rows.js";
import type { Expression } from "../expression/expression.js";
import { planSeries, type SeriesPlan } from "../lower/series/plan.js";
import { type Recurrences, recurrencesOf } from "../lower/series/recurrences.js";
import { sumOfSeries } from "../lower/series/sum.js";
import { factorsOf } from "../lower/series/tail.js";
import type { StepArithmetic } from "../lower/step.js";
import { motionOf } from "../system/system.js";

export interface Sums {
  change: Op[];
  tangent: Op[];
}

export interface SeriesEntries {
  recurrences: Recurrences;
  plan: SeriesPlan;
  /** Where the kernel finds each output's series, and how many there are in a pair's block. */
  series: Row[];
  seriesCount: number;
  /** What the recurrences take from the frame, each with the masks under which they do. */
  factors: (readonly [Op, readonly Op[]])[];
  inverseScale: Op;
  ofIntegral: Sums;
  ofMotion: Sums;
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

  const families = recurrences.outputs.map(({ tail }) => tail.family);
  // A plugin of loops keeps the other series in its own memory.
  const seriesCount = rows[0].family ? startsOf(families)[families.length] : plan.slots.size;
  const first = { base: "series", offset: 0, stride: (seriesCount * plan.seriesSize) / PAIR };
  const series = listAt(first, families, plan.seriesSize);

  /** Each part is a row and its highest order. */
  function sumsOf(...parts: [series: Row, highest: number][]): Sums {
    const sums: Sums = { change: [], tangent: [] };
    for (const [slot, [own, highest]] of parts.entries()) {
      const [change, tangent] = sumOfSeries(own, highest, h.mul(scale.inverse()));
      // A step of 0 goes nowhere, even if the coefficients have overflowed.
      sums.change[slot] = h.abs().gt(0).and(change);
      if (highest === order) sums.tangent[slot] = tangent;
    }
    return sums;
  }
  return {
    recurrences,
    plan,
    series,
    seriesCount,
    factors: [
      ...plan.tails.flatMap((tail) => {
        const masks = [plan.conditions.get(tail) ?? []].flat().flatMap(factorsOfMask);
        return factorsOf(tail).map((factor) => [factor, masks] as const);
      }),
      ...[...plan.conditions.values(), ...watched.map(valueAt)].map((op) => [op, []] as const),
    ],
    inverseScale: scale.inverse(),
    ofIntegral: rows.length - 1 > motion.length ? sumsOf([first, order]) : sumsOf(),
    ofMotion: sumsOf(
      ...motion.map((_, k): [Row, number] => [series[k], k < coordinates ? ofCoordinates : order]),
    ),
  };
}
