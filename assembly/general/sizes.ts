// A variable's *size* is how large its own motion is over a step. Its error is held against that, so neither units nor the
// other variables matter. One that has yet to move has no size of its own, and takes a floor from its kin: the variables
// that its formulas add to it or subtract from it.
import { VECTOR, VECTORS } from "../../src/kernel/contract";
import { add, choose, div, mul, splat } from "../math/simd";
import { isCoordinate, isMomentum, momenta } from "./mechanics";
import { Vector } from "./memory";
import { motionEnd, rowAt, rowSize } from "./system";

/** Smaller numbers are losing digits to underflow. */
export const LEAST_SIZE: f64 = 1e-290;
/** 2⁻⁶⁴. So small a share of its kin's motion is far below the rounding error of any sum in which they meet. */
const KIN_SHARE: f64 = 5.421010862427522e-20;

/** By variable, a 32-bit integer: how far before it the first of its kin is. */
const FIRST_KIN = VECTORS + Vector.FirstKin * VECTOR;
/** In the row of the first of each kin: the sum of their sizes. */
const KIN_SIZES = VECTORS + Vector.KinSizes * VECTOR;

export let hasKin: bool = false;

/** Call it for every variable of the motion, in order. */
export function useKin(variable: i32, first: i32): void {
  store<usize>(4 * variable, (variable - first) * rowSize, FIRST_KIN);
  hasKin = variable > 0 && (hasKin || first !== variable);
}

function kinSizeAt(k: usize): usize {
  return KIN_SIZES + k - load<usize>(4 * rowAt(k), FIRST_KIN);
}

function floorOf(k: usize): v128 {
  return mul(v128.load(kinSizeAt(k)), splat(KIN_SHARE));
}

/** By the least of the sizes, and their sum. */
export function areAboveFloors(least: v128, total: v128): bool {
  return i64x2.all_true(f64x2.ge(least, mul(total, splat(KIN_SHARE))));
}

function mayNeedFloors(sizes: usize, i: usize): bool {
  let least = splat(Infinity);
  let total = splat(0);
  for (let k = i; k < motionEnd; k += rowSize) {
    least = f64x2.pmin(least, v128.load(sizes + k));
    total = add(total, v128.load(sizes + k));
  }
  return !areAboveFloors(least, total);
}

/** Masses may differ by any factor, so a momentum is raised only with its coordinate, and by no more. */
export function raiseToFloors(sizes: usize, i: usize): void {
  if (!mayNeedFloors(sizes, i)) return;
  for (let k = i; k < motionEnd; k += rowSize) {
    v128.store(k, splat(0), KIN_SIZES);
    v128.store(kinSizeAt(k), add(v128.load(kinSizeAt(k)), v128.load(sizes + k)));
  }
  for (let k = i; k < motionEnd; k += rowSize) {
    if (isMomentum(k)) continue;
    const own = v128.load(sizes + k);
    const isBelow = f64x2.lt(own, floorOf(k));
    v128.store(sizes + k, choose(isBelow, floorOf(k), own));
    if (!isCoordinate(k)) continue;
    const ofMomentum = v128.load(sizes + momenta + k);
    const raised = f64x2.pmin(floorOf(momenta + k), mul(ofMomentum, div(floorOf(k), own)));
    v128.store(sizes + momenta + k, f64x2.pmax(ofMomentum, v128.and(raised, isBelow)));
  }
}
