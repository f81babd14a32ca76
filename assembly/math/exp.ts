// exp (within 2 ulps), expm1 (within 3) and the divided difference of exp (within 4), for all arguments.
import { EXP, LN2_PARTS } from "../generated/coefficients";
import { PAIR } from "../rows";
import { entry, twelveTerms } from "./polynomial";
import {
  add,
  choose,
  div,
  exceeds,
  magnitude,
  mul,
  mulAdd,
  ROUNDING_SHIFT,
  splat,
  square,
  sub,
} from "./simd";

/** Up to here 2ᵏ is a normal number. */
const NORMAL_RANGE: f64 = 700;
/** Up to this change of the argument, one polynomial gives the divided difference. */
/** The range of the polynomial. */
const SHORT_RISE: f64 = 0.45;

export function clamped(u: v128, limit: f64): v128 {
  return f64x2.pmin(f64x2.pmax(u, splat(-limit)), splat(limit));
}

export function nearestInteger(u: v128): v128 {
  return sub(add(u, splat(ROUNDING_SHIFT)), splat(ROUNDING_SHIFT));
}

/** The k of u = k ln 2 + r. */
export function doublings(u: v128): v128 {
  return nearestInteger(mul(u, entry(LN2_PARTS, 0)));
}

/** expm1 of that r. Its low part comes in last: r itself is rounded alike for every u of one k, and energy would drift. */
export function reducedExpm1(u: v128, k: v128): v128 {
  const high = sub(u, mul(k, entry(LN2_PARTS, 1)));
  const low = mul(k, entry(LN2_PARTS, 2));
  const r = sub(high, low);
  return add(high, sub(mul(square(r), twelveTerms(r, EXP)), low));
}

function powerOfTwo(k: v128): v128 {
  return i64x2.shl(add(k, splat(ROUNDING_SHIFT + 1023)), 52);
}

/** (1 + tail)·2ᵏ in two factors, so that it overflows and underflows as it should. */
export function scaledByDoublings(tail: v128, k: v128): v128 {
  const bounded = clamped(k, 2000);
  const half = nearestInteger(mul(bounded, splat(0.5)));
  return mul(mul(add(tail, splat(1)), powerOfTwo(half)), powerOfTwo(sub(bounded, half)));
}

function wideExp(argument: v128): v128 {
  const u = clamped(argument, 800);
  const k = doublings(u);
  return scaledByDoublings(reducedExpm1(u, k), k);
}

/** For u ≤ NORMAL_RANGE. */
export function expm1(argument: v128): v128 {
  const u = clamped(argument, NORMAL_RANGE);
  const k = doublings(u);
  return mulAdd(powerOfTwo(k), reducedExpm1(u, k), sub(powerOfTwo(k), splat(1)));
}

/** Mends the lanes whose argument is beyond NORMAL_RANGE. */
function wideExponential(argument: usize, exp: usize, expMinusOne: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const u = v128.load(argument + i);
    const value = wideExp(u);
    v128.store(exp + i, value);
    v128.store(
      expMinusOne + i,
      choose(exceeds(u, NORMAL_RANGE), sub(value, splat(1)), v128.load(expMinusOne + i)),
    );
  }
}

export function exponential(argument: usize, exp: usize, expMinusOne: usize, begin: usize, end: usize): void {
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const u = v128.load(argument + i);
    const k = doublings(u);
    v128.store(expMinusOne + i, k);
    v128.store(exp + i, powerOfTwo(k));
    largest = f64x2.pmax(largest, magnitude(u));
  }
  for (let i = begin; i < end; i += PAIR) {
    const tail = reducedExpm1(v128.load(argument + i), v128.load(expMinusOne + i));
    const scale = v128.load(exp + i);
    v128.store(exp + i, mul(add(tail, splat(1)), scale));
    v128.store(expMinusOne + i, mulAdd(scale, tail, sub(scale, splat(1))));
  }
  if (v128.any_true(exceeds(largest, NORMAL_RANGE))) wideExponential(argument, exp, expMinusOne, begin, end);
}

/** Beyond this rise the value at the start no longer counts, and a caller may give a rough one. */
const MODERATE_RISE: f64 = 40;

/** By exp d. A very long rise is measured down from the larger end, where nothing overflows before the result does. */
function redoLongRises(
  start: usize,
  startExp: usize,
  rise: usize,
  secant: usize,
  endExp: usize,
  begin: usize,
  end: usize,
): void {
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(rise + i);
    const isLong = exceeds(d, SHORT_RISE);
    if (!v128.any_true(isLong)) continue;
    const atStart = v128.load(startExp + i);
    const k = doublings(d);
    const scale = powerOfTwo(k);
    const tail = reducedExpm1(d, k);
    let atEnd = mul(atStart, mul(add(tail, splat(1)), scale));
    let slope = mul(atStart, div(mulAdd(scale, tail, sub(scale, splat(1))), d));
    const isWide = v128.or(
      exceeds(d, MODERATE_RISE),
      v128.not(f64x2.le(magnitude(v128.load(start + i)), splat(NORMAL_RANGE - MODERATE_RISE))),
    );
    if (v128.any_true(isWide)) {
      const wideEnd = wideExp(add(v128.load(start + i), d));
      const drop = f64x2.neg(magnitude(d));
      atEnd = choose(isWide, wideEnd, atEnd);
      slope = choose(isWide, mul(f64x2.pmax(wideEnd, atStart), div(expm1(drop), drop)), slope);
    }
    v128.store(secant + i, choose(isLong, slope, v128.load(secant + i)));
    v128.store(endExp + i, choose(isLong, atEnd, v128.load(endExp + i)));
  }
}

/** (exp(u + d) − exp u)/d and exp(u + d), given exp u. */
export function expSecant(
  start: usize,
  startExp: usize,
  rise: usize,
  secant: usize,
  endExp: usize,
  begin: usize,
  end: usize,
): void {
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(rise + i);
    const atStart = v128.load(startExp + i);
    const slope = mul(atStart, mulAdd(d, twelveTerms(d, EXP), splat(1)));
    v128.store(secant + i, slope);
    v128.store(endExp + i, mulAdd(slope, d, atStart));
    largest = f64x2.pmax(largest, magnitude(d));
  }
  if (v128.any_true(exceeds(largest, SHORT_RISE)))
    redoLongRises(start, startExp, rise, secant, endExp, begin, end);
}
