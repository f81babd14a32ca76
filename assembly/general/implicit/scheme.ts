// The locally exact scheme for any system (Cieśliński, arXiv:1101.0578). With A the Jacobian of the rates F, and F̄ their
// mean over the step, the paper's δ becomes a matrix:
//
//     d = Θ·F̄(d),  Θ = 2A⁻¹ tanh(hA/2);  which is the same as  d = h·φ₁(hA)·(F̄(d) − A·d/2).
//
// Iterating the second form is Newton's method with no linear solve. The plain methods have d = h·F̄(d), and use
// h·φ₁(hA) only to get there, or at long steps elimination.

import { MethodCode, MotionEntry, ROW, Status, VECTOR, VECTORS, Vector } from "../../../src/kernel/contract";
import { add, choose, div, finiteLanes, magnitude, mul, mulAdd, splat, sub } from "../../math/simd";
import { copyRow, PAIR, ZEROS } from "../../rows";
import { newHigh, newLow } from "../../scheme/update";
import { CURRENT, DISPLACEMENT, FAILURE, LOW, PROBE, RESULTS, SIZES } from "../memory";
import { measureNoise, noiseShare } from "../noise";
import { firstControlled, LEAST_SIZE } from "../series/step-size";
import { isPlainMethod, method, usesSeries } from "../settings";
import { call, firstPassable, limits, momenta, movingEnd, switches, variablesEnd, work } from "../system";
import { PARTS, RESPONSE, respond } from "./exponential";

const MAX_ITERATIONS = 100;
/** Iterations after which rounding error is suspected. */
const PATIENCE = 8;
/** After these, a displacement that outgrows its size is diverging. */
const WIDENING_ITERATIONS = 3;
/** 2⁻⁵⁰ of a variable's size. */
const SOLVED: f64 = 8.881784197001252e-16;
/** 2⁻²⁰. Changes this small that no longer shrink are rounding errors. */
const NOISE: f64 = 9.5367431640625e-7;
/** 2⁻³⁰. A variable that hardly moves is held against this share of the others' motion. */
const LEAST_SHARE: f64 = 9.313225746154785e-10;

/** The step of each lane that is still being solved, or 0. */
const UNSOLVED = memory.data(ROW, PAIR);
const CHANGE = memory.data(ROW, PAIR);
const LAST_CHANGE = memory.data(ROW, PAIR);
/** The change that rounding error alone can make; 0 until it is suspected. */
const ROUNDING_CHANGE = memory.data(ROW, PAIR);

export const START_RATES = VECTORS + Vector.StartRates * VECTOR;
/** What the displacement is the response to so far, and what is to be added. */
const DRIVE = VECTORS + Vector.Drive * VECTOR;
const EXTRA_DRIVE = VECTORS + Vector.ExtraDrive * VECTOR;

/** Puts PROBE at a share of the displacement. */
export function placeProbe(share: f64, begin: usize, end: usize): void {
  for (let k: usize = 0; k < variablesEnd; k += ROW) {
    for (let i = begin; i < end; i += PAIR) {
      const high = v128.load(k + i, CURRENT);
      const move = k < movingEnd ? mul(v128.load(k + i, DISPLACEMENT), splat(share)) : splat(0);
      const small = v128.load(k + i, CURRENT + LOW);
      v128.store(k + i, newHigh(high, move, small), PROBE);
      v128.store(k + i, newLow(high, move, small), PROBE + LOW);
    }
  }
}

/** The displacement becomes `share` of Euler's step. */
export function eulerStep(steps: usize, share: f64, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = mul(v128.load(steps + i), splat(share));
    const moves = f64x2.ne(h, splat(0));
    for (let k = i; k < movingEnd; k += ROW)
      v128.store(k, v128.and(mul(h, v128.load(k, START_RATES)), moves), DISPLACEMENT);
  }
}

function linearizeAt(share: f64, begin: usize, end: usize): void {
  placeProbe(share, begin, end);
  call(MotionEntry.Linearize, PROBE, 0, 0, begin, end);
}

/** The exact step of the linearized system. */
function predict(steps: usize, begin: usize, end: usize): void {
  // Steps start on switches, and at first touch the stiffness of max(x, 0)^1.5 is infinite.
  if (switches > 0 && firstPassable < limits) {
    eulerStep(steps, 1, begin, end);
    linearizeAt(1.0 / 3, begin, end);
  } else call(MotionEntry.Linearize, CURRENT, 0, 0, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    v128.store(i, v128.load(steps + i), UNSOLVED);
    v128.store(i, splat(0), PARTS);
    v128.store(i, splat(Status.Ok), FAILURE);
    v128.store(i, splat(1), LAST_CHANGE);
    v128.store(i, splat(0), ROUNDING_CHANGE);
  }
  for (let k: usize = 0; k < movingEnd; k += ROW) copyRow(ZEROS, DISPLACEMENT + k, begin, end);
  respond(UNSOLVED, START_RATES, 0, begin, end);
  for (let k: usize = 0; k < movingEnd; k += ROW) {
    for (let i = begin; i < end; i += PAIR)
      v128.store(
        k + i,
        v128.and(v128.load(k + i, RESPONSE), f64x2.ne(v128.load(i, UNSOLVED), splat(0))),
        DISPLACEMENT,
      );
  }
}

function moveOf(h: v128, k: usize): v128 {
  return add(magnitude(v128.load(k, DISPLACEMENT)), magnitude(mul(h, v128.load(k, START_RATES))));
}

/** As for the series, a momentum's size includes its value. */
function measureSizes(steps: usize, begin: usize, end: usize): void {
  const half = momenta;
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(steps + i);
    let allX = splat(0);
    let allP = splat(0);
    for (let k = i; k < half; k += ROW) {
      const ofX = moveOf(h, k);
      const ofP = add(moveOf(h, half + k), magnitude(v128.load(half + k, CURRENT)));
      v128.store(k, ofX, SIZES);
      v128.store(half + k, ofP, SIZES);
      allX = add(allX, ofX);
      allP = add(allP, ofP);
    }
    const leastX = mulAdd(allX, splat(LEAST_SHARE), splat(LEAST_SIZE));
    const leastP = mulAdd(allP, splat(LEAST_SHARE), splat(LEAST_SIZE));
    for (let k = i; k < half; k += ROW) {
      v128.store(k, add(v128.load(k, SIZES), leastX), SIZES);
      v128.store(half + k, add(v128.load(half + k, SIZES), leastP), SIZES);
    }
  }
}

/** The first variable whose drive changes as the iteration goes on. With one A, that of ẋ = p/m stays the p/m of the start. */
function firstDriven(): usize {
  return isPlainMethod() || method === MethodCode.Symmetric ? 0 : firstControlled();
}

/** Fills EXTRA_DRIVE, whose response improves the displacement. `before` is what that is the response to so far. */
function findDrive(before: usize, begin: usize, end: usize): void {
  const isPlain = isPlainMethod();
  call(MotionEntry.MeanRates, CURRENT, DISPLACEMENT, EXTRA_DRIVE, begin, end);
  if (method === MethodCode.Symmetric) linearizeAt(0.5, begin, end);
  if (!isPlain) call(MotionEntry.LinearRates, 0, DISPLACEMENT, RESULTS, begin, end);
  for (let k = firstDriven(); k < movingEnd; k += ROW) {
    const linear = (isPlain ? DISPLACEMENT : RESULTS) + k;
    // For the symmetric scheme A has changed, so the response starts afresh.
    const old = method === MethodCode.Symmetric ? ZEROS : before + k;
    if (isPlain) {
      for (let i = begin; i < end; i += PAIR)
        v128.store(
          k + i,
          sub(v128.load(k + i, EXTRA_DRIVE), div(v128.load(linear + i), v128.load(i, UNSOLVED))),
          EXTRA_DRIVE,
        );
      continue;
    }
    for (let i = begin; i < end; i += PAIR) {
      const whole = sub(v128.load(k + i, EXTRA_DRIVE), mul(v128.load(linear + i), splat(0.5)));
      v128.store(k + i, sub(whole, v128.load(old + i)), EXTRA_DRIVE);
      v128.store(k + i, whole, DRIVE);
    }
  }
}

/**
 * Takes the response into the displacement, and adds up the changes as shares of the sizes. With `widens`, a size
 * grows to hold its displacement: the prediction misses a variable that only a nonlinear term sets in motion.
 */
function improve(widens: bool, begin: usize, end: usize): void {
  const isAfresh = i64x2.splat(method === MethodCode.Symmetric ? -1 : 0);
  const first = firstDriven();
  for (let k: usize = 0; k < movingEnd; k += ROW) {
    const counts = k >= first && k < work;
    const soFar = k === first ? ZEROS : CHANGE;
    for (let i = begin; i < end; i += PAIR) {
      const d = v128.load(k + i, DISPLACEMENT);
      const change = v128.and(
        sub(v128.load(k + i, RESPONSE), v128.and(d, isAfresh)),
        f64x2.ne(v128.load(i, UNSOLVED), splat(0)),
      );
      v128.store(k + i, add(d, change), DISPLACEMENT);
      if (widens) v128.store(k + i, f64x2.pmax(v128.load(k + i, SIZES), magnitude(add(d, change))), SIZES);
      if (counts)
        v128.store(i, add(v128.load(soFar + i), div(magnitude(change), v128.load(k + i, SIZES))), CHANGE);
    }
  }
}

/** Takes the lanes that are solved, or lost, out of UNSOLVED. Returns whether none is left. */
function settle(iteration: i32, begin: usize, end: usize): bool {
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const change = v128.load(i, CHANGE);
    const previous = v128.load(i, LAST_CHANGE);
    // The next change would be smaller again by the same factor.
    const converged = f64x2.le(mul(change, f64x2.pmin(change, previous)), mul(previous, splat(SOLVED / 4)));
    const stalled = v128.and(f64x2.ge(change, previous), f64x2.le(change, splat(NOISE)));
    const solved = v128.or(v128.or(converged, stalled), f64x2.le(change, v128.load(i, ROUNDING_CHANGE)));
    const isLost =
      iteration === MAX_ITERATIONS - 1 ? v128.not(solved) : v128.not(f64x2.lt(change, splat(1e6)));
    const h = v128.load(i, UNSOLVED);
    const fails = v128.and(isLost, f64x2.ne(h, splat(0)));
    v128.store(i, choose(fails, splat(Status.NoConvergence), v128.load(i, FAILURE)), FAILURE);
    const left = v128.andnot(h, v128.or(solved, isLost));
    v128.store(i, left, UNSOLVED);
    v128.store(i, change, LAST_CHANGE);
    any = v128.or(any, f64x2.ne(left, splat(0)));
  }
  return !v128.any_true(any);
}

function allowForNoise(begin: usize, end: usize): void {
  placeProbe(0.5, begin, end);
  measureNoise(PROBE, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    let all = splat(0);
    for (let k = i; k < work; k += ROW) all = add(all, noiseShare(v128.load(i, UNSOLVED), k));
    v128.store(i, all, ROUNDING_CHANGE);
  }
}

/** Fails the lanes whose step holds a pole, or overflows. For a step that was not solved, twice Euler's tells which. */
export function failUnsound(steps: usize, begin: usize, end: usize): void {
  const rows = work;
  for (let i = begin; i < end; i += PAIR) {
    const failure = v128.load(i, FAILURE);
    const isUnsolved = f64x2.eq(failure, splat(Status.NoConvergence));
    if (v128.any_true(isUnsolved)) {
      const twice = mul(v128.load(steps + i), splat(2));
      for (let k = i; k < rows; k += ROW)
        v128.store(
          k,
          choose(isUnsolved, mul(twice, v128.load(k, START_RATES)), v128.load(k, DISPLACEMENT)),
          DISPLACEMENT,
        );
    }
    let staysFinite = i64x2.splat(-1);
    for (let k = i; k < rows; k += ROW)
      staysFinite = v128.and(
        staysFinite,
        finiteLanes(add(v128.load(k, CURRENT), v128.load(k, DISPLACEMENT))),
      );
    const isKnown = v128.or(staysFinite, f64x2.eq(failure, splat(Status.StepTooLarge)));
    v128.store(i, choose(isKnown, failure, splat(Status.NonFinite)), FAILURE);
  }
  // With variable steps the limits of the series keep a step away from poles.
  if (limits === 0 || usesSeries()) return;
  call(MotionEntry.Blocked, CURRENT, DISPLACEMENT, RESULTS, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const isKnown = v128.or(
      f64x2.eq(v128.load(steps + i), splat(0)),
      f64x2.eq(v128.load(i, FAILURE), splat(Status.StepTooLarge)),
    );
    v128.store(
      i,
      choose(v128.andnot(v128.load(i, RESULTS), isKnown), splat(Status.Singularity), v128.load(i, FAILURE)),
      FAILURE,
    );
  }
}

/** Fills the displacement, SIZES and FAILURE. */
export function solveImplicitStep(steps: usize, begin: usize, end: usize): void {
  predict(steps, begin, end);
  measureSizes(steps, begin, end);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    findDrive(iteration === 0 ? START_RATES : DRIVE, begin, end);
    respond(UNSOLVED, EXTRA_DRIVE, firstDriven(), begin, end);
    if (iteration === PATIENCE) allowForNoise(begin, end);
    improve(iteration < WIDENING_ITERATIONS, begin, end);
    if (settle(iteration, begin, end)) break;
  }
  failUnsound(steps, begin, end);
}
