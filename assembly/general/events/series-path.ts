import { add, div, magnitude, mul, mulAdd, splat, square, sub } from "../../math/simd";
import { PAIR, pairOf } from "../../rows";
import { rowOf, TIME, variables } from "../../search/lists";
import {
  changeOverStep,
  ERROR_BOUND,
  endNode,
  HIGH,
  moveEvenly,
  moveVariable,
  LOW as NODE_LOW,
  SLOPE,
  spareNode,
  startNode,
  variableIn,
} from "../../search/nodes";
import { CURRENT, LOW, NEXT, STEPS } from "../memory";
import { blockOf, blockSize, INVERSE_SCALE, majorant, order, variableOffset } from "../series/coefficients";
import { rowSize, time } from "../system";

/** The order of a series is less. */
const MAX_TERMS = 40;
/** C(k, 4)/16, in both lanes. */
const WEIGHTS = memory.data(MAX_TERMS * PAIR, PAIR);

/** The multiple of sⁿ⁺¹ is kept in the start node, in the row that no piece reads. */
const REMAINDER = ERROR_BOUND;

/** For the last terms, which the majorant leaves out. A step is taken only if they are far smaller. */
const BOX_MARGIN: f64 = 1 + 1.0 / 16;

export function weighTerms(): void {
  for (let k = 0; k < MAX_TERMS; k++)
    v128.store(k * PAIR, splat(<f64>(k * (k - 1) * (k - 2) * (k - 3)) / 384), WEIGHTS);
}

function tauOf(i: usize): v128 {
  return mul(v128.load(i, STEPS), v128.load(i, INVERSE_SCALE));
}

/** Of a pair's polynomial, with the terms aₖ = cₖ·(τs)ᵏ: Σaₖ, Σk·aₖ and Σ C(k, 4)·|aₖ|/16. */
let sum: v128 = splat(0);
let tangent: v128 = splat(0);
let bound: v128 = splat(0);

function addUp(series: usize, at: v128): void {
  let power = at;
  let total = splat(0);
  let partialSums = splat(0);
  let weighted = splat(0);
  for (let k: usize = PAIR, last = <usize>(order * PAIR); k <= last; k += PAIR) {
    const term = mul(v128.load(series + k), power);
    power = mul(power, at);
    partialSums = add(partialSums, total);
    total = add(total, term);
    weighted = mulAdd(magnitude(term), v128.load(k, WEIGHTS), weighted);
  }
  sum = total;
  tangent = sub(mul(total, splat(order)), partialSums);
  bound = weighted;
}

/** Gives a node's variable its slope and its bound, with `remainder` the term of degree n + 1 there. */
function finish(variable: usize, remainder: v128, inverseShare: v128): void {
  v128.store(variable, mul(mulAdd(remainder, splat(order + 1), tangent), inverseShare), SLOPE);
  const all = mulAdd(magnitude(remainder), v128.load((order + 1) * PAIR, WEIGHTS), bound);
  v128.store(variable, mul(all, square(square(inverseShare))), ERROR_BOUND);
}

/** Σcₖ·atᵏ alone, as two chains that run side by side. */
function changeAt(series: usize, at: v128): v128 {
  const squared = square(at);
  let even = splat(0);
  let odd = splat(0);
  for (let k = series + order * PAIR; k > series; k -= 2 * PAIR) {
    even = mulAdd(even, squared, v128.load(k));
    odd = mulAdd(odd, squared, v128.load(k - PAIR));
  }
  return mulAdd(even, squared, mul(odd, at));
}

/** Fills the start node with a box that holds the whole step. */
export function boxSteps(begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    const isTime = rowOf(place) === TIME;
    const k: usize = isTime ? time : rowOf(place) * rowSize;
    const variable = variableIn(startNode, place);
    let series = blockOf(begin) + variableOffset(k);
    for (let i = begin; i < end; i += PAIR, series += blockSize) {
      const first = v128.load(k + i, CURRENT);
      const swing = isTime ? splat(0) : inline.always(majorant(series, tauOf(i)));
      const way = f64x2.pmax(swing, magnitude(sub(v128.load(k + i, NEXT), first)));
      v128.store(variable + i, first, HIGH);
      v128.store(variable + i, v128.load(k + i, CURRENT + LOW), NODE_LOW);
      v128.store(
        variable + i,
        mulAdd(magnitude(first), splat(2 * f64.EPSILON), mul(way, splat(BOX_MARGIN))),
        ERROR_BOUND,
      );
    }
  }
}

/** Adds the slopes and the bounds to the end nodes, which have their values. */
export function traceSeries(begin: usize, end: usize): void {
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) === TIME) continue;
    const first = variableIn(startNode, place);
    let series = blockOf(begin) + variableOffset(rowOf(place) * rowSize);
    for (let i = begin; i < end; i += PAIR, series += blockSize) {
      addUp(series, tauOf(i));
      const remainder = sub(changeOverStep(place, i), sum);
      v128.store(first + i, mul(tauOf(i), v128.load(series, PAIR)), SLOPE);
      v128.store(first + i, remainder, REMAINDER);
      finish(variableIn(endNode, place) + i, remainder, splat(1));
    }
  }
}

export function locateOnSeries(node: usize, lane: usize): void {
  const i = pairOf(lane);
  const share = v128.load(node + i);
  let power = share;
  for (let rest = order, factor = share; rest > 0; rest >>= 1, factor = square(factor))
    if (rest & 1) power = mul(power, factor);
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) === TIME) {
      moveEvenly(node, place, i);
      continue;
    }
    const series = blockOf(i) + variableOffset(rowOf(place) * rowSize);
    const at = mul(tauOf(i), share);
    const remainder = mul(v128.load(variableIn(startNode, place) + i, REMAINDER), power);
    moveVariable(node, place, i, add(changeAt(series, at), remainder), splat(0));
    if (node === spareNode(lane)) continue;
    addUp(series, at);
    finish(variableIn(node, place) + i, remainder, div(splat(1), share));
  }
}
