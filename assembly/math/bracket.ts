// A scalar root finder that cannot lose its root: false position with the Illinois rule, and bisection
// whenever that is slow.

/** The last bracket. `near` has the sign of the first end given; `far` has the other, or is zero or NaN. */
export let near: f64 = 0;
export let nearValue: f64 = 0;
export let far: f64 = 0;
export let farValue: f64 = 0;

export function sameSign(a: f64, b: f64): bool {
  return a > 0 ? b > 0 : a < 0 && b < 0;
}

/**
 * Narrows [a, b] until its ends are neighbours, or closer than `floor`. f(a) is not zero. NaN counts as beyond the
 * root, so the search backs off from walls. Returns where the last chord meets zero.
 */
export function narrowBracket(f: (at: f64) => f64, a: f64, fa: f64, b: f64, fb: f64, floor: f64): f64 {
  let weightA = fa;
  let weightB = fb;
  let movedA = false;
  let earlierWidth = Infinity;
  for (let round = 0; fb !== 0; round++) {
    const width = abs(b - a);
    const margin = max(max(abs(a), abs(b)) * f64.EPSILON, floor);
    if (!(width > 2 * margin)) break;
    let fraction = weightA / (weightA - weightB);
    if (!isFinite(fb) || isNaN(fraction) || (round % 3 === 0 && width > earlierWidth / 2)) fraction = 0.5;
    if (round % 3 === 0) earlierWidth = width;
    const trial = a + copysign(min(max(fraction * width, margin), width - margin), b - a);
    const value = f(trial);
    if (sameSign(fa, value)) {
      if (movedA) weightB /= 2;
      a = trial;
      weightA = fa = value;
    } else {
      if (!movedA && round > 0) weightA /= 2;
      b = trial;
      weightB = fb = value;
    }
    movedA = a === trial;
  }
  near = a;
  nearValue = fa;
  far = b;
  farValue = fb;
  return fb === 0 ? b : a + (b - a) * (fa / (fa - fb));
}
