// Short names for the f64x2 instructions. A mask has all bits set in the lanes where it is true.

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a·b + c, rounded twice: a fused form would give other bits on other processors. */
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return add(mul(a, b), c);
}

export function square(a: v128): v128 {
  return mul(a, a);
}

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

/** For `f64x2.abs`, V8 would load the mask anew each time. */
export function magnitude(a: v128): v128 {
  return v128.and(a, i64x2.splat(i64.MAX_VALUE));
}

export function signBit(a: v128): v128 {
  return v128.and(a, i64x2.splat(i64.MIN_VALUE));
}

export function choose(mask: v128, ifTrue: v128, ifFalse: v128): v128 {
  return v128.bitselect(ifTrue, ifFalse, mask);
}

export function exceeds(a: v128, limit: f64): v128 {
  return f64x2.gt(magnitude(a), splat(limit));
}

export function finiteLanes(a: v128): v128 {
  return f64x2.lt(magnitude(a), splat(Infinity));
}

export function largerLane(a: v128): f64 {
  return f64x2.extract_lane(f64x2.pmax(a, f64x2.shuffle(a, a, 1, 0)), 0);
}

/** Adding 1.5·2⁵² rounds to an integer, which then stands in the low bits. */
export const ROUNDING_SHIFT: f64 = 6755399441055744.0;
