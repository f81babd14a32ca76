// sin d / d and (1 − cos d)/d for an arc d, from which the divided differences of sin and cos are made.
// Error: within 2 ulps for |d| ≤ 3/2; beyond, at most 10·2⁻⁵³/|d|.
import { SINC, VERSINE } from "../generated/coefficients";
import { LANE, PAIR } from "../rows";
import { fourTerms, sixOrEightTerms, sixTerms } from "./polynomial";
import { largerLane, mul, mulAdd, splat, square } from "./simd";

// Up to these d², four, six and eight terms of the polynomials are enough. An arc has the same bits with more terms than
// it needs: a short one because the fifth is under half an ulp of the first, and a medium one by a mask.
export const SHORT_ARC_SQUARED: f64 = 1.0 / 256;
const MEDIUM_ARC_SQUARED: f64 = 1.0 / 9;
const LONG_ARC_SQUARED: f64 = 2.25;

/** Whether the last call of `sineRatios` had only short arcs. A hint for callers: it changes no bits. */
export let wereShort: bool = true;

export function shortSinc(d: v128): v128 {
  return mulAdd(square(d), fourTerms(square(d), SINC), splat(1));
}

export function shortVersine(d: v128): v128 {
  return mul(d, mulAdd(square(d), fourTerms(square(d), VERSINE), splat(0.5)));
}

/** Beyond the polynomials, the standard library takes over. */
function redoHugeArcs(arc: usize, sinc: usize, versine: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += LANE) {
    const d = load<f64>(arc + i);
    if (!(d * d > LONG_ARC_SQUARED)) continue;
    const halfSine = Math.sin(d / 2);
    store<f64>(sinc + i, Math.sin(d) / d);
    store<f64>(versine + i, (2 * halfSine * halfSine) / d);
  }
}

function sincFrom(d: v128, tail: v128): v128 {
  return mulAdd(square(d), tail, splat(1));
}

function versineFrom(d: v128, tail: v128): v128 {
  return mul(d, mulAdd(square(d), tail, splat(0.5)));
}

function longTail(d: v128, table: usize): v128 {
  return sixOrEightTerms(square(d), table, f64x2.gt(square(d), splat(MEDIUM_ARC_SQUARED)));
}

function anyLonger(d: v128, limit: f64): bool {
  return v128.any_true(f64x2.gt(square(d), splat(limit)));
}

/**
 * Goes on with more terms from the first pair that needs them. Beyond four terms each polynomial has a loop of its own:
 * the coefficients of both would not stay in registers.
 */
export function sineRatios(arc: usize, sinc: usize, versine: usize, begin: usize, end: usize): void {
  let medium = begin;
  for (; medium < end; medium += PAIR) {
    const d = v128.load(arc + medium);
    if (anyLonger(d, SHORT_ARC_SQUARED)) break;
    v128.store(sinc + medium, shortSinc(d));
    v128.store(versine + medium, shortVersine(d));
  }
  wereShort = medium === end;
  if (wereShort) return;
  let long = medium;
  for (; long < end; long += PAIR) {
    const d = v128.load(arc + long);
    if (anyLonger(d, MEDIUM_ARC_SQUARED)) break;
    v128.store(sinc + long, sincFrom(d, sixTerms(square(d), SINC)));
  }
  for (let i = medium; i < long; i += PAIR) {
    const d = v128.load(arc + i);
    v128.store(versine + i, versineFrom(d, sixTerms(square(d), VERSINE)));
  }
  if (long === end) return;
  let largest = splat(0);
  for (let i = long; i < end; i += PAIR) {
    const d = v128.load(arc + i);
    v128.store(sinc + i, sincFrom(d, longTail(d, SINC)));
    largest = f64x2.pmax(largest, square(d));
  }
  for (let i = long; i < end; i += PAIR) {
    const d = v128.load(arc + i);
    v128.store(versine + i, versineFrom(d, longTail(d, VERSINE)));
  }
  if (largerLane(largest) > LONG_ARC_SQUARED) redoHugeArcs(arc, sinc, versine, long, end);
}
