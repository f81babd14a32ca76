// The length of ∇H, with each slope g weighted by its variable's size s, so that units do not matter.

import { add, choose, div, mul, splat, square } from "../../math/simd";
import { mechanicalEnd } from "../mechanics";
import { rowSize } from "../system";

/** Beyond this, or below its inverse, a square is about to overflow or underflow. */
const HUGE: f64 = 1e270;
/** 2⁵⁶⁰, which brings the square of any such energy back into range. */
const RESCALE: f64 = 3.7739624248215414e168;

function rescaledShare(change: v128, norm: v128, slopes: usize, sizes: usize, i: usize): v128 {
  const unit = choose(
    f64x2.gt(norm, splat(HUGE)),
    splat(1 / RESCALE),
    choose(f64x2.lt(norm, splat(1 / HUGE)), splat(RESCALE), splat(1)),
  );
  let rescaled = splat(f64.MIN_NORMAL_VALUE);
  for (let k = i; k < mechanicalEnd; k += rowSize)
    rescaled = add(rescaled, square(mul(mul(v128.load(sizes + k), v128.load(slopes + k)), unit)));
  // With a unit of 1, these are the bits of the usual form.
  return mul(mul(mul(change, unit), div(splat(1), rescaled)), unit);
}

/** ΔH/Σ(sg)², with a division that need not wait for ΔH. Moving each variable by that times s²g changes H by ΔH. */
export function shareOfChange(change: v128, slopes: usize, sizes: usize, i: usize): v128 {
  const rows = mechanicalEnd;
  const step = rowSize;
  let norm = splat(f64.MIN_NORMAL_VALUE);
  for (let k = i; k < rows; k += step)
    norm = add(norm, square(mul(v128.load(sizes + k), v128.load(slopes + k))));
  return v128.any_true(v128.or(f64x2.gt(norm, splat(HUGE)), f64x2.lt(norm, splat(1 / HUGE))))
    ? rescaledShare(change, norm, slopes, sizes, i)
    : mul(change, div(splat(1), norm));
}

/** How far a variable moves for that share. */
export function alongGradient(share: v128, slope: v128, size: v128): v128 {
  return mul(mul(share, mul(size, slope)), size);
}
