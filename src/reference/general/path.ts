// The path of a step, as the search for switches sees it: between two nodes, the cubic through them, give or take an error.
import type { Equations } from "./equations.js";
import { scaled, type Vector } from "./matrix.js";
import { derivativeOf, valueAt } from "./polynomial.js";
import type { Node, Step } from "./step.js";

export type Path = (share: number) => Node;

/** A cubic through two ends and their slopes is off by at most w⁴·max|y⁗|/384. */
function errorOfSeries(series: Vector, share: number): number {
  const fourth = derivativeOf(derivativeOf(derivativeOf(derivativeOf(series))));
  return valueAt(fourth.map(Math.abs), share) / 384;
}

/**
 * With no series, y⁗/24 is taken to be no larger than the terms c₂ and c₃ of the cubic over the whole step. That holds
 * for a wave of up to four radians a step.
 */
function errorOfCubic(change: number, firstSlope: number, lastSlope: number): number {
  const c3 = firstSlope + lastSlope - 2 * change;
  const c2 = change - firstSlope - c3;
  return (Math.abs(c2) + Math.abs(c3)) / 16;
}

export function pathOf(equations: Equations, { h, at, series }: Step, start: Vector, end: Vector): Path {
  function nodeAt(share: number): Node {
    const state = share === 0 ? start : share === 1 ? end : at(share);
    if (series) {
      const slopes = series.map((p) => valueAt(derivativeOf(p), share));
      return { share, state, slopes, errors: series.map((p) => errorOfSeries(p, share)) };
    }
    const [first, slopes, last] = scaled(
      [start, state, end].map((y) => equations.rates(y)),
      h,
    );
    return { share, state, slopes, errors: start.map((y, k) => errorOfCubic(end[k] - y, first[k], last[k])) };
  }
  const nodes = new Map<number, Node>();
  return (share) => {
    const node = nodes.get(share) ?? nodeAt(share);
    nodes.set(share, node);
    return node;
  };
}
