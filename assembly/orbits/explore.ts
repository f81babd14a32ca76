// Walks along V from the member's position until the motion turns. Strides are trusted, and short enough that a Taylor
// polynomial predicts them, and every barrier top on the way is located, so a barrier that barely stops the member is
// not missed.

import { Trait } from "../../src/kernel/contract";
import { narrowBracket } from "../math/bracket";
import { tablePieces } from "../math/tables";
import { anchorAt, curvature, endSlope, secantTo, slope, slopeAt, third } from "../potentials/anchor";
import { hasTrait, isBlocked, steepening } from "../potentials/potential";
import { Bound, bound, trustedStride } from "../potentials/trust";

export enum Ending {
  /** The stride was taken, and the walk goes on. */
  None = 0,
  TurningPoint = 1,
  BarrierTop = 2,
  Escape = 3,
  FullTurn = 4,
  Singularity = 5,
  Overflow = 6,
  Lost = 7,
}

const MAX_STRIDES = 16384;
/** To close in on the kink at a table's knot, and to leave it again. */
const STRIDES_A_PIECE = 128;
/** 2¹⁰⁰ first strides. No narrow feature is sought further away. */
const HORIZON: f64 = 1.2676506002282294e30;
/** 2⁻³⁰. A feature this small against the kinetic energy need not be resolved. */
const NEGLIGIBLE: f64 = 1.0 / 1073741824;

/** Where the walk ended, as high and low parts. */
export let endX: f64 = 0;
export let endLow: f64 = 0;
/** The kinetic energy there: 0 but at a hard wall. */
export let endKinetic: f64 = 0;
/** The fastest point seen since `beginWalks`. */
export let peakX: f64 = 0;
export let peakKinetic: f64 = 0;
/** All the climbing and descending so far, which sets the rounding error in `kinetic`. */
export let energyScale: f64 = 0;

let startX: f64 = 0;
let startKinetic: f64 = 0;
let startSlope: f64 = 0;
let x: f64 = 0;
let kinetic: f64 = 0;

export function beginWalks(position: f64, kineticEnergy: f64): void {
  startX = peakX = position;
  startKinetic = peakKinetic = kineticEnergy;
}

function finiteOrZero(value: f64): f64 {
  return isFinite(value) ? value : 0;
}

function shorter(length: f64, candidate: f64): f64 {
  return candidate > 0 && candidate < length ? candidate : length;
}

/** A local length of V, or failing that any length: the walk adapts it. */
function firstStride(): f64 {
  const byEnergy = shorter(shorter(Infinity, abs(kinetic / slope())), sqrt(abs(kinetic / curvature())));
  const byShape = shorter(abs(slope() / curvature()), abs(curvature() / third()));
  const length = isFinite(byEnergy) ? byEnergy : shorter(Infinity, byShape);
  return (isFinite(length) ? length : x !== 0 ? abs(x) : 1) / 4;
}

function kineticAt(d: f64): f64 {
  return kinetic - secantTo(d) * d;
}

function endAt(d: f64, ending: Ending): Ending {
  endX = x + d;
  endLow = x - endX + d;
  return ending;
}

function turnBefore(d: f64, kineticThere: f64): Ending {
  endAt(
    kinetic === 0 ? 0 : narrowBracket(kineticAt, 0, kinetic, d, kineticThere, f64.MIN_VALUE),
    Ending.TurningPoint,
  );
  anchorAt(endX, endLow);
  // On a hill, the top is V′²/2|V″| higher.
  const nearTop = curvature() < 0 && (slope() / -curvature()) * slope() <= 8 * f64.EPSILON * energyScale;
  return nearTop ? Ending.BarrierTop : Ending.TurningPoint;
}

/** Beyond a deep well, one secant from the start has less rounding error than the sum of the strides. */
function forgetDeepWell(slopeHere: f64): void {
  const scale = startKinetic + kinetic + (abs(startSlope) + abs(slopeHere)) * (abs(x) + abs(startX));
  if (!(scale * 1024 < energyScale)) return;
  anchorAt(startX);
  const direct = startKinetic - secantTo(x - startX) * (x - startX);
  if (!(direct > 0 && abs(direct - kinetic) < energyScale * NEGLIGIBLE)) return;
  kinetic = direct;
  energyScale = scale;
}

/** Takes a stride over which V is resolved, or finds the end of the walk within it. */
function stride(d: f64, rise: f64, slopeThere: f64, isForced: bool): Ending {
  if (isForced && rise >= kinetic && kinetic > energyScale * NEGLIGIBLE) {
    endKinetic = kinetic;
    return endAt(0, Ending.TurningPoint);
  }
  const direction = copysign(1, d);
  energyScale += min(abs(rise), rise > 0 ? kinetic : Infinity);
  if (slope() * direction > 0 && slopeThere * direction < 0) {
    const top = narrowBracket(slopeAt, 0, slope(), d, slopeThere, abs(d) * f64.EPSILON);
    const atTop = kineticAt(top);
    if (abs(atTop) <= 4 * f64.EPSILON * energyScale) return endAt(top, Ending.BarrierTop);
    if (atTop < 0) return turnBefore(top, atTop);
  }
  const left = kinetic - rise;
  // A plateau that is level with the energy to rounding error is crossed, as Morse's is at dissociation.
  const onPlateau =
    kinetic > 0 &&
    abs(rise) <= f64.EPSILON * energyScale &&
    slopeThere * direction < (slope() * direction) / 2;
  if (left <= 0 && !onPlateau) return turnBefore(d, left);
  x += d;
  if (left > 0) kinetic = left;
  if (kinetic > peakKinetic) {
    peakKinetic = kinetic;
    peakX = x;
  }
  forgetDeepWell(slopeThere);
  anchorAt(x);
  return Ending.None;
}

/** The size of the changes of V along a stride. */
function variationOver(d: f64, rise: f64): f64 {
  return abs(rise) + abs(d * slope()) + abs(d * finiteOrZero(curvature()) * d) / 2;
}

/** Whether the Taylor polynomial at the anchor predicts the stride d, and leaves no room for a barrier within it. */
function isResolved(d: f64, secant: f64, slopeThere: f64): bool {
  // The terms in V″ and V‴ of the slope's Taylor polynomial, less their factorials.
  const linear = finiteOrZero(curvature()) * d;
  const quadratic = finiteOrZero(third()) * d * d;
  const slopeMiss = slopeThere - (slope() + linear + quadratic / 2);
  const miss = abs(d) * (abs(slopeMiss) + abs(secant - (slope() + linear / 2 + quadratic / 6)));
  const variation = variationOver(d, secant * d);
  if (!(miss <= variation / 16 + kinetic * NEGLIGIBLE)) return false;
  if (kinetic === 0 && secant * d >= 0) return false;
  // V′ may dip through zero and back between two ends of one sign: a barrier, which matters if energy is short.
  const dip = 1.5 * abs(secant - (slope() + slopeThere) / 2);
  const sameWay = slope() * copysign(1, slopeThere) >= 0;
  return !(
    sameWay &&
    dip > min(abs(slope()), abs(slopeThere)) / 4 &&
    kinetic - secant * d < variation &&
    secant * d < kinetic + variation
  );
}

/** A slope overflows a little before its function does. At a pole or a cusp, V is finite again beyond. */
function overflowsSoon(d: f64): bool {
  return (
    !hasTrait(Trait.Singularities) || (!isFinite(secantTo(d + copysign(x / 16, d), true)) && !isBlocked(0))
  );
}

/** After too many strides, as in a periodic V of unknown period: is there any wall at all? */
function probeFarAway(d: f64): Ending {
  for (let reach = d; isFinite(reach); reach *= 4) {
    if (kineticAt(reach) <= 0) return Ending.Lost;
  }
  return Ending.Escape;
}

/** `turn` is the spatial period, or Infinity. No stride is longer than `longest`. */
export function explore(direction: f64, turn: f64, longest: f64): Ending {
  x = startX;
  kinetic = energyScale = startKinetic;
  endKinetic = 0;
  anchorAt(x);
  startSlope = slope();
  if (kinetic === 0 && slope() * direction > 0) return endAt(0, Ending.TurningPoint);
  const first = shorter(firstStride(), 1 / steepening(0, direction));
  let length = first;
  let isFlat = false;
  let forcedStrides = 0;
  for (let n = 0; n < MAX_STRIDES + STRIDES_A_PIECE * tablePieces(); n++) {
    if (abs(x - startX) >= turn) return Ending.FullTurn;
    const shortest = max(abs(x) * f64.EPSILON, f64.MIN_NORMAL_VALUE);
    const wanted = direction * max(min(length, min(longest, turn / 8)), shortest);
    if (!isFinite(x + wanted)) return Ending.Escape;
    const isNear = abs(x - startX) < HORIZON * first;
    const d = x + (isNear ? trustedStride(0, x, wanted) : wanted) - x;
    const passesSwitch = isNear && bound === Bound.Forced;
    const meetsSwitch = passesSwitch || (isNear && bound === Bound.BeforeSwitch);
    const isForced = length <= shortest || passesSwitch;
    const secant = secantTo(d, true);
    const slopeThere = endSlope();
    const rise = secant * d;
    if (isBlocked(0)) {
      if (isForced) return Ending.Singularity;
    } else if (!isFinite(rise) || !isFinite(slopeThere)) {
      // An overflow is an escape only if V has been level on the way out, or falling without bound, right up to it.
      if (kinetic > 1e150 || (isFlat && x * direction > 0 && (isForced || !isNear))) return Ending.Escape;
      if (isForced) return isFinite(rise) && !overflowsSoon(d) ? Ending.Singularity : Ending.Overflow;
    } else if (isForced || isResolved(d, secant, slopeThere)) {
      if (isForced && !passesSwitch && !isResolved(d, secant, slopeThere) && ++forcedStrides > 4)
        return Ending.Lost;
      isFlat = variationOver(max(abs(d), abs(x) / 1024), rise) <= energyScale * NEGLIGIBLE;
      const ending = stride(d, rise, slopeThere, isForced);
      if (ending !== Ending.None) return ending;
      // Falling into a pole, the derivatives overflow long before the strides get there.
      if (!isFinite(third() + curvature()) && rise < 0 && isNaN(secantTo(16 * d, true)) && isBlocked(0))
        return Ending.Singularity;
      const growth = isFlat && abs(x - startX) * NEGLIGIBLE > first ? 256.0 : 2.0;
      if (!meetsSwitch) length = max(shorter(growth * abs(d), 2 / steepening(0, direction)), abs(d) / 4);
      continue;
    }
    length = abs(d) / 2;
  }
  return probeFarAway(direction * length);
}
