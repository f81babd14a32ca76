// The rates at the start of a step, and states along a displacement: what the methods other than the series go by.
import { VECTOR, VECTORS } from "../../src/kernel/contract";
import * as plugin from "../generated/entries";
import { mul, splat } from "../math/simd";
import { PAIR } from "../rows";
import { newHigh, newLow } from "../scheme/update";
import { CURRENT, DISPLACEMENT, LOW, STEP, Vector } from "./memory";
import { movingEnd, rowSize } from "./system";

export const START_RATES = VECTORS + Vector.StartRates * VECTOR;
const PROBE = VECTORS + Vector.Probe * VECTOR;

export function findStartRates(begin: usize, end: usize): void {
  plugin.rates(CURRENT, START_RATES, begin, end);
}

/** Returns the state at a share of a move's displacement. */
export function probeAt(move: usize, share: f64, begin: usize, end: usize): usize {
  for (let k: usize = 0; k < movingEnd; k += rowSize) {
    for (let at = k + begin; at < k + end; at += PAIR) {
      const high = v128.load(at, CURRENT);
      const d = mul(v128.load(move + at, DISPLACEMENT), splat(share));
      const small = v128.load(at, CURRENT + LOW);
      v128.store(at, newHigh(high, d, small), PROBE);
      v128.store(at, newLow(high, d, small), PROBE + LOW);
    }
  }
  return PROBE;
}

/** The displacement becomes `share` of Euler's step. */
export function eulerStep(move: usize, share: f64, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = mul(v128.load(move + i, STEP), splat(share));
    const moves = f64x2.ne(h, splat(0));
    for (let k = i; k < movingEnd; k += rowSize)
      v128.store(move + k, v128.and(mul(h, v128.load(k, START_RATES)), moves), DISPLACEMENT);
  }
}
