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

function storeRatios(d: v128, sincTail: v128, versineTail: v128, sinc: usize, versine: usize): void {
  v128.store(sinc, mulAdd(square(d), sincTail, splat(1)));
  v128.store(versine, mul(d, mulAdd(square(d), versineTail, splat(0.5))));
}

function anyLonger(d: v128, limit: f64): bool {
  return v128.any_true(f64x2.gt(square(d), splat(limit)));
}

/** Goes on with more terms from the first pair that needs them. */
export function sineRatios(arc: usize, sinc: usize, versine: usize, begin: usize, end: usize): void {
  let i = begin;
  for (; i < end; i += PAIR) {
    const d = v128.load(arc + i);
    if (anyLonger(d, SHORT_ARC_SQUARED)) break;
    storeRatios(d, fourTerms(square(d), SINC), fourTerms(square(d), VERSINE), sinc + i, versine + i);
  }
  wereShort = i === end;
  if (wereShort) return;
  for (; i < end; i += PAIR) {
    const d = v128.load(arc + i);
    if (anyLonger(d, MEDIUM_ARC_SQUARED)) break;
    storeRatios(d, sixTerms(square(d), SINC), sixTerms(square(d), VERSINE), sinc + i, versine + i);
  }
  if (i === end) return;
  let largest = splat(0);
  for (; i < end; i += PAIR) {
    const d = v128.load(arc + i);
    const t = square(d);
    const isLong = f64x2.gt(t, splat(MEDIUM_ARC_SQUARED));
    storeRatios(
      d,
      sixOrEightTerms(t, SINC, isLong),
      sixOrEightTerms(t, VERSINE, isLong),
      sinc + i,
      versine + i,
    );
    largest = f64x2.pmax(largest, t);
  }
  if (largerLane(largest) > LONG_ARC_SQUARED) redoHugeArcs(arc, sinc, versine, begin, end);
}
