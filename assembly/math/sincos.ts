// sin and cos of x + low, for every finite x. Error: at most 4·2⁻⁵³, absolute; for |x| ≤ 3, the sine is within 4 ulps.

import { ROW } from "../../src/kernel/contract";
import { CHORD, PI_PARTS } from "../generated/coefficients";
import { LANE, PAIR, pairOf, ZEROS } from "../rows";
import { arctangent } from "./atan";
import { entry, sevenTerms } from "./polynomial";
import { add, exceeds, mul, mulAdd, ROUNDING_SHIFT, splat, square, sub } from "./simd";

/** 2²⁷: up to here the number of half turns times π's leading part is exact. */
export const REDUCTION_LIMIT: f64 = 134217728.0;

/** The square roots follow this far behind the polynomials, so that neither waits for the other. */
const LAG = 4 * PAIR;

export const REDUCED = memory.data(ROW, PAIR);
/** 1/2, or −1/2 after an odd number of half turns. */
export const HALF_SIGN = memory.data(ROW, PAIR);
const TANGENT = memory.data(ROW, PAIR);

/** The nearest number of half turns, plus ROUNDING_SHIFT. */
export function halfTurns(x: v128): v128 {
  return mulAdd(x, entry(PI_PARTS, 0), splat(ROUNDING_SHIFT));
}

/** What remains of x + low after those half turns: at most π/2. */
export function reduced(x: v128, low: v128, turns: v128): v128 {
  const count = sub(turns, splat(ROUNDING_SHIFT));
  return add(sub(x, mul(count, entry(PI_PARTS, 1))), sub(low, mul(count, entry(PI_PARTS, 2))));
}

/** Each half turn flips the sign of both functions. */
export function flipped(value: v128, turns: v128): v128 {
  return v128.xor(value, i64x2.shl(turns, 63));
}

/** 2 sin(r/2). Both functions follow from it, with a square root in place of a second polynomial. */
export function chordOf(r: v128): v128 {
  return mulAdd(mul(r, square(r)), sevenTerms(square(r), CHORD), r);
}

/** 2·half·sin r, from the chord of r. */
export function scaledSine(half: v128, chord: v128): v128 {
  return mul(mul(half, chord), f64x2.sqrt(sub(splat(4), square(chord))));
}

export function scaledCosine(half: v128, chord: v128): v128 {
  return sub(add(half, half), mul(half, square(chord)));
}

/** Beyond the limit: the standard library's full-length reduction, and the sum formulas for the low part. */
function redoHugeAngles(x: usize, low: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += LANE) {
    const angle = load<f64>(x + i);
    if (!(abs(angle) > REDUCTION_LIMIT)) continue;
    const s = Math.sin(angle);
    const c = Math.cos(angle);
    const lowSine = Math.sin(load<f64>(low + i));
    const lowCosine = Math.cos(load<f64>(low + i));
    const cosine = c * lowCosine - s * lowSine;
    const sine = s * lowCosine + c * lowSine;
    store<f64>(i, sine / cosine, TANGENT);
    arctangent(TANGENT, TANGENT, pairOf(i), pairOf(i) + PAIR);
    store<f64>(i, load<f64>(i, TANGENT), REDUCED);
    store<f64>(i, cosine < 0 ? -0.5 : 0.5, HALF_SIGN);
  }
}

/** Fills the rows REDUCED and HALF_SIGN. */
export function reduceAngles(x: usize, low: usize, begin: usize, end: usize): void {
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const angle = v128.load(x + i);
    const turns = halfTurns(angle);
    v128.store(i, reduced(angle, v128.load(low + i), turns), REDUCED);
    v128.store(i, flipped(splat(0.5), turns), HALF_SIGN);
    largest = f64x2.pmax(largest, square(angle));
  }
  if (v128.any_true(exceeds(largest, REDUCTION_LIMIT * REDUCTION_LIMIT))) redoHugeAngles(x, low, begin, end);
}

/** `low` is a row, or 0 for none. It keeps rows of its own, so `end` is at most ROW. */
export function sincos(x: usize, low: usize, sine: usize, cosine: usize, begin: usize, end: usize): void {
  reduceAngles(x, low ? low : ZEROS, begin, end);
  for (let ahead = begin; ahead < end + LAG; ahead += PAIR) {
    if (ahead < end) v128.store(ahead, chordOf(v128.load(ahead, REDUCED)), REDUCED);
    if (ahead < begin + LAG) continue;
    const i = ahead - LAG;
    const half = v128.load(i, HALF_SIGN);
    const chord = v128.load(i, REDUCED);
    v128.store(sine + i, scaledSine(half, chord));
    v128.store(cosine + i, scaledCosine(half, chord));
  }
}
