// A fixed step may land beyond a narrow barrier that neither of its ends shows. Where a step was not trusted, V is followed
// along it, and a member that has passed a point above its energy fails.
import { DISPLACEMENT, MethodCode, P, SLOPE_EXCESS, Status, Trait, X } from "../../src/kernel/contract";
import { narrowBracket } from "../math/bracket";
import { mul, splat, square, sub } from "../math/simd";
import { method } from "../methods/step";
import { anchorAt, secantTo, slopeAt } from "../potentials/anchor";
import { hasTrait, reaches } from "../potentials/potential";
import { PASSABLE_SHARE, SMOOTH_SHARE, trustedStride } from "../potentials/trust";
import { DELTA, HALF_INVERSE_MASS, LANE, PAIR, read } from "../rows";
import { markFailed, statusOf } from "../state";

/** In strides this much shorter than is trusted, the slopes at their ends show every top. */
const CAUTION: f64 = 4;
const MAX_STRIDES = 16384;
/** 2⁻³⁰ of the energies on the way. */
const ROUNDING: f64 = 1.0 / 1073741824;
/** 2⁻²⁰ of a stride. Its slopes are taken this far inside its ends, because on a kink the slope is that of either side. */
const INSIDE: f64 = 1.0 / 1048576;

function kineticOf(state: usize, lane: usize): f64 {
  return read(state + P, lane) * read(HALF_INVERSE_MASS, lane) * read(state + P, lane);
}

/** How far above the anchor V has a top within the stride d, or −∞ if it has none. */
function topWithin(d: f64): f64 {
  const a = d * INSIDE;
  const b = d - a;
  const atA = slopeAt(a);
  const atB = atA * d > 0 ? slopeAt(b) : 0;
  if (!(atB * d < 0)) return -Infinity;
  const place = narrowBracket(slopeAt, a, atA, b, atB, abs(d) * ROUNDING);
  return secantTo(place) * place;
}

function passesBarrier(from: usize, to: usize, lane: usize): bool {
  const goal = read(to + X, lane);
  let x = read(from + X, lane);
  // V, from its value at the step's start: at x, and at its highest so far.
  let height: f64 = 0;
  let top: f64 = 0;
  let scale = kineticOf(from, lane);
  for (let n = 0; x !== goal; n++) {
    if (n === MAX_STRIDES) return true;
    const stride = trustedStride(lane, x, goal - x, CAUTION);
    const there = stride === goal - x ? goal : x + stride;
    const d = there - x;
    anchorAt(x, 0, PAIR, lane);
    const rise = secantTo(d) * d;
    top = max(top, height + max(topWithin(d), rise));
    height += rise;
    scale += abs(rise);
    x = there;
  }
  // The explicit methods do not keep the energy, so the larger of those at the two ends counts.
  return top - max(kineticOf(from, lane), kineticOf(to, lane) + height) > ROUNDING * scale;
}

/**
 * A bit for each lane of a pair: the force changes enough within the step to move its end by a sixteenth of d. A barrier
 * above the energy changes it by more.
 */
function longSteps(from: usize, to: usize, i: usize): i32 {
  const shift = mul(
    mul(square(v128.load(i, DELTA)), v128.load(i, HALF_INVERSE_MASS)),
    v128.load(i, SLOPE_EXCESS),
  );
  const d = sub(v128.load(to + i, X), v128.load(from + i, X));
  return i64x2.bitmask(f64x2.gt(mul(square(shift), splat(256)), square(d)));
}

/** Checks the step from `from` to `to`. Returns whether it looked closely at any lane, which overwrites START_FRAME. */
export function failTunnelled(from: usize, to: usize, begin: usize, end: usize): bool {
  const isNarrow = hasTrait(Trait.NarrowFeatures);
  // These methods' δ takes no notice of a hill, so a long step may land on its far side.
  const ignoresHills =
    method === MethodCode.DiscreteGradient || method === MethodCode.ModifiedDiscreteGradient;
  if (!isNarrow && !ignoresHills) return false;
  if (isNarrow) {
    for (let i = begin; i < end; i += PAIR)
      v128.store(i, sub(v128.load(to + i, X), v128.load(from + i, X)), DISPLACEMENT);
    reaches(from, SMOOTH_SHARE, begin, end);
  }
  let anySuspect = false;
  for (let i = begin; i < end; i += PAIR) {
    let suspects = ignoresHills ? longSteps(from, to, i) : 0;
    if (isNarrow)
      suspects |= i64x2.bitmask(
        v128.or(
          f64x2.lt(v128.load(i, SMOOTH_SHARE), splat(CAUTION)),
          f64x2.lt(v128.load(i, PASSABLE_SHARE), splat(1)),
        ),
      );
    if (suspects === 0) continue;
    anySuspect = true;
    for (let lane = i; lane < i + PAIR; lane += LANE)
      if (
        suspects & (lane === i ? 1 : 2) &&
        statusOf(to, lane) === Status.Ok &&
        passesBarrier(from, to, lane)
      )
        markFailed(to, lane, Status.Singularity);
  }
  return anySuspect;
}
