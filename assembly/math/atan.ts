// The arc tangent, within 3 ulps for all arguments.
import { ATAN } from "../generated/coefficients";
import { PAIR } from "../rows";
import { twelveTerms } from "./polynomial";
import { add, choose, div, exceeds, magnitude, mul, mulAdd, signBit, splat, square, sub } from "./simd";

export function arctangent(argument: usize, result: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const u = v128.load(argument + i);
    const a = magnitude(u);
    // atan a = π/4 + atan((a − 1)/(a + 1)) = π/2 + atan(−1/a): take the one with the smallest argument.
    const middle = exceeds(u, Math.SQRT2 - 1);
    const far = exceeds(u, Math.SQRT2 + 1);
    const r = div(
      choose(far, splat(-1), choose(middle, sub(a, splat(1)), a)),
      choose(far, a, choose(middle, add(a, splat(1)), splat(1))),
    );
    const base = choose(far, splat(Math.PI / 2), v128.and(middle, splat(Math.PI / 4)));
    const angle = add(base, mulAdd(mul(r, square(r)), twelveTerms(square(r), ATAN), r));
    v128.store(result + i, v128.xor(angle, signBit(u)));
  }
}
