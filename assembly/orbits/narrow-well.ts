// Small oscillations. Near an equilibrium V′ is a difference of larger terms and mostly rounding error, while V″ is
// not. Between turning points a and b the kinetic energy is (x − a)(b − x)·Q(x), and Q, V's second divided difference,
// is half the mean of V″ over the triangle with corners a, x, b (Hermite–Genocchi).
import { CURVATURE, START_FRAME, X, X_LOW } from "../../src/kernel/contract";
import { ANCHOR } from "../potentials/anchor";
import { prepare } from "../potentials/potential";
import { LANE, read, write } from "../rows";

/** x = centre + amplitude·cos θ, with the midpoint rule in θ. */
const ANGLES = 4;
/** Radon's rule of degree 5: the centroid, and two points toward each corner. */
const POINTS = 7;
const ROOT_15: f64 = 3.872983346207417;

/** For unit mass, and for half a period. */
export let narrowTime: f64 = 0;
export let narrowArea: f64 = 0;

function angle(k: i32): f64 {
  return (Math.PI * (k + 0.5)) / ANGLES;
}

function pointWeight(point: i32): f64 {
  return point === 0 ? 9.0 / 40 : (155 + (point <= 3 ? ROOT_15 : -ROOT_15)) / 1200;
}

/** Within the triangle with corners −1, `inner`, 1. */
function pointOffset(point: i32, inner: f64): f64 {
  if (point === 0) return inner / 3;
  const share = (6 + (point <= 3 ? ROOT_15 : -ROOT_15)) / 21;
  const corner = point % 3 === 0 ? inner : point % 3 === 1 ? 1.0 : -1.0;
  return share * inner + (1 - 3 * share) * corner;
}

function curvatureAt(index: i32): f64 {
  return read(START_FRAME + CURVATURE, index * LANE);
}

function place(index: i32, x: f64): void {
  write(ANCHOR + X, index * LANE, x);
  write(ANCHOR + X_LOW, index * LANE, 0);
}

/** V″ is close enough to linear for both rules to reach rounding error. */
function isNarrow(centre: f64, amplitude: f64): bool {
  for (let j = 0; j < 4; j++) place(j, centre + amplitude * (j === 3 ? 0.618 : <f64>(j - 1)));
  prepare(ANCHOR, START_FRAME, 0, 4 * LANE);
  const middle = curvatureAt(1);
  const tilt = (curvatureAt(2) - curvatureAt(0)) / 2;
  const bow = abs(curvatureAt(2) - middle - tilt) + abs(curvatureAt(3) - middle - 0.618 * tilt);
  return abs(tilt) < middle / 128 && bow < middle / 32768;
}

/** Returns false, having found nothing, if V″ is far from linear at four points. Passing that is no proof. */
export function integrateNarrowWell(centre: f64, amplitude: f64): bool {
  if (!isNarrow(centre, amplitude)) return false;
  for (let k = 0; k < ANGLES; k++) {
    const inner = Math.cos(angle(k));
    for (let point = 0; point < POINTS; point++)
      place(k * POINTS + point, centre + amplitude * pointOffset(point, inner));
  }
  prepare(ANCHOR, START_FRAME, 0, ANGLES * POINTS * LANE);
  narrowTime = narrowArea = 0;
  for (let k = 0; k < ANGLES; k++) {
    let mean: f64 = 0;
    for (let point = 0; point < POINTS; point++) mean += pointWeight(point) * curvatureAt(k * POINTS + point);
    const reach = amplitude * Math.sin(angle(k));
    narrowTime += Math.PI / ANGLES / sqrt(mean);
    narrowArea += (Math.PI / ANGLES) * sqrt(mean) * reach * reach;
  }
  return true;
}
