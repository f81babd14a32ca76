// Logarithms and roots to a few percent, from a float's bit pattern. They give the same bits everywhere, and scaling by a
// power of two changes them exactly.
import { add, mulAdd, splat, sub } from "./simd";

const TWO_TO_52: f64 = 4503599627370496.0;
/** One doubling, and the exponent's bias, in the pattern's leading 44 bits. */
const OCTAVE: f64 = 4294967296.0;
const BIAS: f64 = 1023 * OCTAVE;

function leadingBits(u: v128): v128 {
  return v128.or(i64x2.shr_u(u, 20), splat(TWO_TO_52));
}

/** About 2³²·log₂ u, for u ≥ 0. */
export function roughLog(u: v128): v128 {
  return sub(leadingBits(u), splat(TWO_TO_52 + BIAS));
}

/** The same of a/b, even if that would overflow. */
export function roughLogOfRatio(a: v128, b: v128): v128 {
  return sub(leadingBits(a), leadingBits(b));
}

/** u^exponent from `roughLog(u)`, for an exponent of at most 1/2 and a u within 2^±2040. */
export function roughRoot(log: v128, exponent: v128): v128 {
  return i64x2.shl(mulAdd(log, exponent, add(splat(TWO_TO_52), splat(BIAS))), 20);
}
