// The Taylor coefficients of the pairs being stepped, in time over SCALE. Each pair has a block of series: one for each
// variable and each limit, and then the plugin's own. Order 0 of a variable is in its state. Where
// ẋ = p/m, x has one order more than the others, which costs nothing.

import { ROW } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { magnitude, mul, mulAdd, splat, square } from "../../math/simd";
import { LANE, PAIR } from "../../rows";
import { allocate, CURRENT, SCALE } from "../memory";
import { limits, motionEnd, rowAt, rowSize, variablesEnd } from "../system";

export let order: i32 = 0;
/** Bytes in a series, and in a pair's block. */
export let seriesSize: usize = 0;
export let blockSize: usize = 0;
/** Bytes of lanes that are stepped together. */
export let chunkSize: usize = 0;

export const INVERSE_SCALE = memory.data(ROW, PAIR);

let radii: usize = 0;
let blocks: usize = 0;
/** Where the block of the first pair would be. */
let origin: usize = 0;

/** `seriesOrder` is even. */
export function allocateSeries(seriesOrder: i32, seriesCount: i32, pairs: i32): void {
  order = seriesOrder;
  seriesSize = (order + 2) * PAIR;
  blockSize = seriesCount * seriesSize;
  chunkSize = pairs * PAIR;
  radii = allocate(limits * rowSize);
  blocks = allocate(pairs * blockSize);
}

/** The blocks now belong to the pairs from `begin` on. */
export function beginChunk(begin: usize): void {
  origin = blocks - (begin / PAIR) * blockSize;
}

/** The address of a lane's first coefficient. The next order is PAIR further. */
export function blockOf(lane: usize): usize {
  return origin + (lane / PAIR) * blockSize + (lane & LANE);
}

/** Of the variable at the offset `k` in a vector. */
export function variableOffset(k: usize): usize {
  return rowAt(k) * seriesSize;
}

export function limitOffset(index: i32): usize {
  return (rowAt(variablesEnd) + index) * seriesSize;
}

/** How far a limit's argument may move. */
export function radiusRow(index: i32): usize {
  return radii + index * rowSize;
}

/** Fills the frame and the radii. */
export function prepare(begin: usize, end: usize): void {
  inline.always(plugin.prepare(CURRENT, SCALE, INVERSE_SCALE, radii, begin, end));
}

export function expand(begin: usize, end: usize): void {
  prepare(begin, end);
  inline.always(plugin.expand(CURRENT, SCALE, origin, begin, end));
}

/** Σ|cₖ|τᵏ over 0 < k < order: a bound on how far a limit's argument moves, for complex times too. */
export function majorant(series: usize, tau: v128): v128 {
  const squared = square(tau);
  let odd = magnitude(v128.load(series + (order - 1) * PAIR));
  let even = splat(0);
  for (let at = series + (order - 3) * PAIR; at > series; at -= 2 * PAIR) {
    odd = mulAdd(odd, squared, magnitude(v128.load(at)));
    even = mulAdd(even, squared, magnitude(v128.load(at, PAIR)));
  }
  return mulAdd(even, squared, mul(odd, tau));
}

/** For the integrals from `first` up to `until`: writes the change over `steps`, and the step times the slope there. */
export function sumEach(
  steps: usize,
  first: usize,
  until: usize,
  changes: usize,
  tangents: usize,
  begin: usize,
  end: usize,
): void {
  for (let k = first; k < until; k += rowSize)
    inline.always(
      plugin.sumIntegral(origin + variableOffset(k), steps, changes + k, tangents + k, begin, end),
    );
}

/** The same for all variables up to `until`. Those of the motion share the powers of the step. */
export function sumAll(
  steps: usize,
  until: usize,
  changes: usize,
  tangents: usize,
  begin: usize,
  end: usize,
): void {
  inline.always(plugin.sumMotion(origin, steps, changes, tangents, begin, end));
  if (motionEnd < until) sumEach(steps, motionEnd, until, changes, tangents, begin, end);
}
