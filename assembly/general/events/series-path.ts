// The path of a step that has a series: its polynomial of degree n, plus the multiple of sⁿ⁺¹ that takes it to the step's
// end. Over a piece of width w it is within w⁴·max|y⁗|/384 of a cubic, and so within w⁴·Σ C(k, 4)·|cₖ|·sᵏ⁻⁴/16.
import { ROW } from "../../../src/kernel/contract";
import { magnitude, mul, mulAdd, splat, square, sub } from "../../math/simd";
import { PAIR, pairOf } from "../../rows";
import { rowOf, TIME, variables } from "../../search/lists";
import {
  changeOverStep,
  ERROR_BOUND,
  endNode,
  moveEvenly,
  moveVariable,
  SLOPE,
  startNode,
  variableIn,
} from "../../search/nodes";
import { STEPS } from "../memory";
import { blockOf, blockSize, INVERSE_SCALE, order, variableOffset } from "../series/coefficients";

/** The order of a series is less. */
const MAX_TERMS = 40;
/** C(k, 4)/16, in both lanes. */
const WEIGHTS = memory.data(MAX_TERMS * PAIR, PAIR);

/** The multiple of sⁿ⁺¹ is kept in the start node, in the row that no piece reads. */
const REMAINDER = ERROR_BOUND;

export function weighTerms(): void {
  for (let k = 0; k < MAX_TERMS; k++)
    v128.store(k * PAIR, splat(<f64>(k * (k - 1) * (k - 2) * (k - 3)) / 384), WEIGHTS);
}

function tauOf(i: usize): v128 {
  return mul(v128.load(i, STEPS), v128.load(i, INVERSE_SCALE));
}

/**
 * Fills a variable of a node, at a share of the step, with `power` its (n − 3)th power. At the end node the value is there,
 * and gives the remainder.
 */
function followSeries(node: usize, place: i32, series: usize, i: usize, share: v128, power: v128): void {
  const tau = tauOf(i);
  const at = mul(tau, share);
  let sum = splat(0);
  let slope = splat(0);
  let bound = splat(0);
  for (let k = <usize>(order * PAIR); k > 3 * PAIR; k -= PAIR) {
    const term = v128.load(series + k);
    slope = mulAdd(slope, at, sum);
    sum = mulAdd(sum, at, term);
    bound = mulAdd(bound, at, mul(magnitude(term), v128.load(k, WEIGHTS)));
  }
  for (let k: usize = 3 * PAIR; k > 0; k -= PAIR) {
    slope = mulAdd(slope, at, sum);
    sum = mulAdd(sum, at, v128.load(series + k));
  }
  const first = variableIn(startNode, place) + i;
  if (node === endNode) {
    v128.store(first, mul(tau, v128.load(series, PAIR)), SLOPE);
    v128.store(first, sub(changeOverStep(place, i), mul(sum, at)), REMAINDER);
  }
  const last = mul(v128.load(first, REMAINDER), power);
  const lastOverShare = mul(last, mul(square(share), share));
  slope = mulAdd(mulAdd(slope, at, sum), tau, mul(lastOverShare, splat(order + 1)));
  bound = mulAdd(bound, square(square(tau)), mul(magnitude(last), v128.load((order + 1) * PAIR, WEIGHTS)));
  if (node === endNode) v128.store(variableIn(node, place) + i, slope, SLOPE);
  else moveVariable(node, place, i, mulAdd(sum, at, mul(lastOverShare, share)), slope);
  v128.store(variableIn(node, place) + i, bound, ERROR_BOUND);
}

/** Adds the slopes and the bounds to the end nodes, which have their values. */
export function traceSeries(begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) === TIME) continue;
    let series = blockOf(begin) + variableOffset(rowOf(place) * ROW);
    for (let i = begin; i < end; i += PAIR, series += blockSize)
      inline.always(followSeries(endNode, place, series, i, splat(1), splat(1)));
  }
}

export function locateOnSeries(node: usize, lane: usize): void {
  const i = pairOf(lane);
  const share = v128.load(node + i);
  let power = splat(1);
  for (let rest = order - 3, factor = share; rest > 0; rest >>= 1, factor = square(factor))
    if (rest & 1) power = mul(power, factor);
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) === TIME) moveEvenly(node, place, i);
    else followSeries(node, place, blockOf(i) + variableOffset(rowOf(place) * ROW), i, share, power);
  }
}
