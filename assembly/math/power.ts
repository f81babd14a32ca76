// uᶜ, within 3 + |c| ulps. Plain exp(c log u) would lose c·log u of them: hundreds, in SI units.
import { PAIR } from "../rows";
import { clamped, doublings, nearestInteger, reducedExpm1, scaledByDoublings } from "./exp";
import { binaryExponent, mantissaLog } from "./log";
import { add, choose, finiteLanes, magnitude, mul, mulAdd, signBit, splat, sub } from "./simd";

/** With u = 2ᵏ·m, the whole part of c·k goes straight into the result's exponent. */
function positivePower(u: v128, c: v128): v128 {
  const k = binaryExponent(u);
  const leading = v128.and(c, i64x2.splat((<i64>-1) << 26));
  const whole = nearestInteger(mul(leading, k));
  const fraction = mulAdd(sub(c, leading), k, sub(mul(leading, k), whole));
  const rest = clamped(mulAdd(c, mantissaLog(u), mul(fraction, splat(Math.LN2))), 4000);
  const more = doublings(rest);
  return scaledByDoublings(reducedExpm1(rest, more), add(whole, more));
}

function isWhole(c: v128): v128 {
  return f64x2.eq(f64x2.nearest(c), c);
}

export function power(base: usize, exponent: usize, result: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const u = v128.load(base + i);
    const c = v128.load(exponent + i);
    const size = magnitude(u);
    const ordinary = v128.and(f64x2.gt(size, splat(0)), finiteLanes(size));
    const extreme = choose(f64x2.gt(c, splat(0)), size, f64x2.div(splat(1), size));
    const unsigned = choose(
      f64x2.eq(c, splat(0)),
      splat(1),
      choose(ordinary, positivePower(size, c), extreme),
    );
    const signed = v128.xor(unsigned, v128.andnot(signBit(u), isWhole(mul(c, splat(0.5)))));
    v128.store(result + i, choose(v128.andnot(f64x2.lt(u, splat(0)), isWhole(c)), splat(NaN), signed));
  }
}
