// The natural logarithm, within 2 ulps for all arguments.
import { LN2_PARTS, LOG } from "../generated/coefficients";
import { PAIR } from "../rows";
import { eightTerms, entry } from "./polynomial";
import { add, choose, div, finiteLanes, mul, mulAdd, splat, square, sub } from "./simd";

const TWO_TO_52: f64 = 4503599627370496.0;
const ONE_BITS: i64 = reinterpret<i64>(1.0);
const ROOT_HALF_BITS: i64 = reinterpret<i64>(0.7071067811865476);

function isSubnormal(u: v128): v128 {
  return f64x2.lt(u, splat(f64.MIN_NORMAL_VALUE));
}

/** The bits of u, shifted so that the exponent steps at √½ and not at 1. */
function centredBits(u: v128): v128 {
  return i64x2.add(
    choose(isSubnormal(u), mul(u, splat(TWO_TO_52)), u),
    i64x2.splat(ONE_BITS - ROOT_HALF_BITS),
  );
}

/** The k of u = 2ᵏ·m, √½ ≤ m < √2. */
export function binaryExponent(u: v128): v128 {
  const biased = v128.or(i64x2.shr_u(centredBits(u), 52), splat(TWO_TO_52));
  return sub(sub(biased, splat(TWO_TO_52 + 1023)), v128.and(isSubnormal(u), splat(52)));
}

/** log m = 2 atanh s with f = m − 1 and s = f/(2 + f), arranged around the exact f. */
export function mantissaLog(u: v128): v128 {
  const fraction = v128.and(centredBits(u), i64x2.splat(((<i64>1) << 52) - 1));
  const f = sub(i64x2.add(fraction, i64x2.splat(ROOT_HALF_BITS)), splat(1));
  const s = div(f, add(f, splat(2)));
  return sub(f, mul(s, sub(f, mul(square(s), eightTerms(square(s), LOG)))));
}

export function logarithm(argument: usize, result: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const u = v128.load(argument + i);
    const k = binaryExponent(u);
    const value = mulAdd(k, entry(LN2_PARTS, 1), mulAdd(k, entry(LN2_PARTS, 2), mantissaLog(u)));
    const ifPositive = choose(finiteLanes(u), value, u);
    const otherwise = choose(f64x2.eq(u, splat(0)), splat(-Infinity), splat(NaN));
    v128.store(result + i, choose(f64x2.gt(u, splat(0)), ifPositive, otherwise));
  }
}
