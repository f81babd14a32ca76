// The locally exact scheme for any system (Cieśliński, arXiv:1101.0578). With A the Jacobian of the rates F, and F̄ their
// mean over the step, the paper's δ becomes a matrix:
//
//     d = Θ·F̄(d),  Θ = 2A⁻¹ tanh(hA/2);  which is the same as  d = h·φ₁(hA)·(F̄(d) − A·d/2).
//
// The last factor is the *drive*, and h·φ₁(hA) times it the *response*. Iterating that form is Newton's method with no
// linear solve. The plain methods have d = h·F̄(d), and use h·φ₁(hA) only to get there, or at long steps elimination.

import { ROW, Status, VECTOR, VECTORS } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { add, choose, div, magnitude, mul, splat, sub } from "../../math/simd";
import { copyRow, LANE, PAIR, read, write, ZEROS } from "../../rows";
import { firstControlled, isMomentum } from "../mechanics";
import { CURRENT, DISPLACEMENT, ENERGY_CHANGE, FAILURE, SLOPES, STEP, unread, Vector } from "../memory";
import { Delta, delta, restoresEnergy, usesSeries } from "../method";
import { measureNoise, noiseShare } from "../noise";
import { eulerStep, probeAt, START_RATES } from "../probe";
import { sumEach } from "../series/coefficients";
import { hasKin, LEAST_SIZE, raiseToFloors } from "../sizes";
import { hasBranchPoints, motionEnd, movingEnd, rowAt, rowSize, switches, time } from "../system";
import { failUnsound } from "../unsound";
import {
  beginResponses,
  completeResponse,
  hasParts,
  isSummed,
  sumFirstTerms,
  sumsManyTerms,
} from "./exponential";
import { shareToTake, startsOnTip } from "./relaxation";

/** Enough to reach rounding error if each iteration gains a factor 1.5. */
const MAX_ITERATIONS = 100;
/** A step that resolves the motion needs fewer. After these, rounding error is suspected, and sizes no longer grow. */
const PATIENCE = 8;
/** 2⁻⁵² of a variable's size: rounding error. */
const SOLVED: f64 = f64.EPSILON;
/** 2⁻²⁰. Changes this small that no longer shrink are rounding errors. */
const STALLED: f64 = 9.5367431640625e-7;
/** An iteration that changes a variable by so many times its size is diverging. */
const DIVERGED: f64 = 1e6;

/** The step of each lane that is still being solved, or 0. */
const UNSOLVED = memory.data(ROW, PAIR);
/** What an iteration changed, summed as shares of the variables' sizes. */
const CHANGE = memory.data(ROW, PAIR);
const LAST_CHANGE = memory.data(ROW, PAIR);
/** The change that rounding error alone can make; 0 until it is suspected. */
const ROUNDING_CHANGE = memory.data(ROW, PAIR);

export const SOLVED_SIZES = VECTORS + Vector.SolvedSizes * VECTOR;
/** What the displacement is the response to so far, and what is to be added. */
const DRIVE = VECTORS + Vector.Drive * VECTOR;
const EXTRA_DRIVE = VECTORS + Vector.ExtraDrive * VECTOR;
const RESPONSE = VECTORS + Vector.Response * VECTOR;
/** A·d */
const PRODUCT = VECTORS + Vector.Product * VECTOR;
/** The displacement before an iteration. By then PRODUCT has been used. */
const EARLIER = PRODUCT;

/** Whether the first terms are enough for every lane, and none is NaN. */
function isPredictionSummed(move: usize, begin: usize, end: usize): bool {
  let all = i64x2.splat(-1);
  for (let k: usize = 0; k < movingEnd; k += rowSize)
    for (let at = k + begin, last = k + end; at < last; at += PAIR)
      all = v128.and(all, isSummed(at, magnitude(v128.load(move + at, DISPLACEMENT))));
  return i64x2.all_true(all);
}

/** The exact step of the linearized system. */
function predict(move: usize, begin: usize, end: usize): void {
  // Steps start on switches, and at first touch the stiffness of max(x, 0)^1.5 is infinite.
  if (switches > 0 && hasBranchPoints()) {
    eulerStep(move, 1, begin, end);
    plugin.linearize(probeAt(move, 1.0 / 3, begin, end), begin, end);
  } else plugin.linearize(CURRENT, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    v128.store(i, v128.load(move + i, STEP), UNSOLVED);
    v128.store(move + i, splat(Status.Ok), FAILURE);
    v128.store(i, splat(1), LAST_CHANGE);
    v128.store(i, splat(0), ROUNDING_CHANGE);
  }
  beginResponses();
  sumFirstTerms(UNSOLVED, START_RATES, 0, move + DISPLACEMENT, begin, end);
  if (isPredictionSummed(move, begin, end)) return;
  completeResponse(move, UNSOLVED, START_RATES, 0, move + DISPLACEMENT, begin, end);
  // A step of 0 times a rate that is not finite is NaN.
  for (let i = begin; i < end; i += PAIR) {
    const moves = f64x2.ne(v128.load(i, UNSOLVED), splat(0));
    if (i64x2.all_true(moves)) continue;
    for (let k = move + i; k < move + movingEnd; k += rowSize)
      v128.store(k, v128.and(v128.load(k, DISPLACEMENT), moves), DISPLACEMENT);
  }
}

/** As for the series, a momentum's size includes its value. */
function measureSizes(move: usize, begin: usize, end: usize): void {
  let least = splat(Infinity);
  let most = splat(0);
  for (let k: usize = 0; k < motionEnd; k += rowSize) {
    const values = isMomentum(k) ? CURRENT + k : ZEROS;
    for (let i = begin; i < end; i += PAIR) {
      const way = add(
        magnitude(v128.load(move + k + i, DISPLACEMENT)),
        magnitude(mul(v128.load(move + i, STEP), v128.load(k + i, START_RATES))),
      );
      const size = add(way, add(magnitude(v128.load(values + i)), splat(LEAST_SIZE)));
      v128.store(k + i, size, SOLVED_SIZES);
      least = f64x2.pmin(least, size);
      most = f64x2.pmax(most, size);
    }
  }
  // A floor is below the rounding error of the sum of a member's sizes.
  const needsNone = f64x2.ge(least, mul(most, splat(f64.EPSILON * <f64>rowAt(motionEnd))));
  if (hasKin && !i64x2.all_true(needsNone))
    for (let i = begin; i < end; i += PAIR) raiseToFloors(SOLVED_SIZES, i);
}

/** The first variable whose drive changes from one iteration to the next. While A is fixed, that of ẋ = p/m does not. */
function firstDriven(): usize {
  return delta === Delta.AtStart ? firstControlled : 0;
}

/** For a plain method, EXTRA_DRIVE becomes the residual F̄(d) − d/h. */
function findResidual(move: usize, begin: usize, end: usize): void {
  for (let k: usize = 0; k < movingEnd; k += rowSize) {
    for (let i = begin; i < end; i += PAIR) {
      const sofar = div(v128.load(move + k + i, DISPLACEMENT), v128.load(i, UNSOLVED));
      v128.store(k + i, sub(v128.load(k + i, EXTRA_DRIVE), sofar), EXTRA_DRIVE);
    }
  }
}

/** Fills EXTRA_DRIVE, whose response improves the displacement. `before` is what that is the response to so far. */
function findDrive(move: usize, before: usize, begin: usize, end: usize): void {
  plugin.meanRates(CURRENT, move + DISPLACEMENT, EXTRA_DRIVE, begin, end);
  if (delta === Delta.Plain) {
    findResidual(move, begin, end);
    return;
  }
  if (delta === Delta.AtMiddle) plugin.linearize(probeAt(move, 0.5, begin, end), begin, end);
  plugin.linearRates(move + DISPLACEMENT, PRODUCT, begin, end);
  for (let k = firstDriven(); k < movingEnd; k += rowSize) {
    // Where A has changed, the response starts afresh.
    const old = delta === Delta.AtMiddle ? ZEROS : before + k;
    for (let i = begin; i < end; i += PAIR) {
      const whole = sub(v128.load(k + i, EXTRA_DRIVE), mul(v128.load(k + i, PRODUCT), splat(0.5)));
      v128.store(k + i, sub(whole, v128.load(old + i)), EXTRA_DRIVE);
      v128.store(k + i, whole, DRIVE);
    }
  }
}

/**
 * Takes the response into the displacement, leaves the change in its place, and fills CHANGE. With `widens`, a size grows
 * to hold its displacement: the prediction misses a variable that only a nonlinear term sets in motion.
 */
function improve(move: usize, widens: bool, begin: usize, end: usize): void {
  const isAfresh = i64x2.splat(delta === Delta.AtMiddle ? -1 : 0);
  const first = firstDriven();
  for (let k: usize = 0; k < movingEnd; k += rowSize) {
    const counts = k >= first && k < motionEnd;
    const soFar = k === first ? ZEROS : CHANGE;
    for (let i = begin; i < end; i += PAIR) {
      const d = v128.load(move + k + i, DISPLACEMENT);
      const change = v128.and(
        sub(v128.load(k + i, RESPONSE), v128.and(d, isAfresh)),
        f64x2.ne(v128.load(i, UNSOLVED), splat(0)),
      );
      v128.store(move + k + i, add(d, change), DISPLACEMENT);
      v128.store(k + i, change, RESPONSE);
      if (widens)
        v128.store(
          k + i,
          f64x2.pmax(v128.load(k + i, SOLVED_SIZES), magnitude(add(d, change))),
          SOLVED_SIZES,
        );
      if (counts)
        v128.store(
          i,
          add(v128.load(soFar + i), div(magnitude(change), v128.load(k + i, SOLVED_SIZES))),
          CHANGE,
        );
    }
  }
}

/** Adds the response at `at`, and returns the size of the sum. */
function addResponse(move: usize, at: usize): v128 {
  const d = v128.load(move + at, DISPLACEMENT);
  const sum = add(d, v128.load(at, RESPONSE));
  v128.store(at, d, EARLIER);
  v128.store(move + at, sum, DISPLACEMENT);
  return magnitude(sum);
}

/**
 * `improve` with the same bits, for the usual response: its first terms are enough, and no size has to grow. That of a
 * finished lane is then 0. Otherwise this leaves the displacement as it was, and returns false.
 */
function improveQuickly(move: usize, begin: usize, end: usize): bool {
  const first = firstDriven();
  let all = i64x2.splat(-1);
  for (let k: usize = 0; k < movingEnd; k += rowSize) {
    const last = k + end;
    if (k >= motionEnd) {
      for (let at = k + begin; at < last; at += PAIR)
        all = v128.and(all, isSummed(at, addResponse(move, at)));
      continue;
    }
    if (k < first) {
      for (let at = k + begin; at < last; at += PAIR) {
        const length = addResponse(move, at);
        all = v128.and(all, v128.and(isSummed(at, length), f64x2.le(length, v128.load(at, SOLVED_SIZES))));
      }
      continue;
    }
    const soFar = (k === first ? ZEROS : CHANGE) - k;
    for (let at = k + begin; at < last; at += PAIR) {
      const size = v128.load(at, SOLVED_SIZES);
      v128.store(CHANGE - k + at, add(v128.load(soFar + at), div(magnitude(v128.load(at, RESPONSE)), size)));
      const length = addResponse(move, at);
      all = v128.and(all, v128.and(isSummed(at, length), f64x2.le(length, size)));
    }
  }
  if (i64x2.all_true(all)) return true;
  for (let k: usize = 0; k < movingEnd; k += rowSize)
    copyRow(EARLIER + k, move + DISPLACEMENT + k, begin, end);
  return false;
}

/** Fails the unsolved lanes that diverge, or with `isLastChance` all of them. Returns whether none is left. */
function dropLost(move: usize, isLastChance: bool, begin: usize, end: usize): bool {
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(i, UNSOLVED);
    const goesOn = f64x2.lt(v128.load(i, CHANGE), splat(isLastChance ? 0 : DIVERGED));
    const fails = v128.andnot(f64x2.ne(h, splat(0)), goesOn);
    v128.store(move + i, choose(fails, splat(Status.NoConvergence), v128.load(move + i, FAILURE)), FAILURE);
    v128.store(i, v128.and(h, goesOn), UNSOLVED);
    any = v128.or(any, v128.and(h, goesOn));
  }
  return !v128.any_true(f64x2.ne(any, splat(0)));
}

/** Takes the lanes that are solved, or lost, out of UNSOLVED. Returns whether none is left. */
function dropFinished(move: usize, isLastChance: bool, begin: usize, end: usize): bool {
  let any = splat(0);
  let anyLost = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const change = v128.load(i, CHANGE);
    const previous = v128.load(i, LAST_CHANGE);
    // The next change would be smaller again by the same factor.
    const converged = f64x2.le(mul(change, f64x2.pmin(change, previous)), mul(previous, splat(SOLVED)));
    const stalled = v128.and(f64x2.ge(change, previous), f64x2.le(change, splat(STALLED)));
    const solved = v128.or(v128.or(converged, stalled), f64x2.le(change, v128.load(i, ROUNDING_CHANGE)));
    const h = v128.load(i, UNSOLVED);
    const isLost = v128.not(f64x2.lt(change, splat(DIVERGED)));
    const left = v128.andnot(h, v128.andnot(solved, isLost));
    v128.store(i, left, UNSOLVED);
    v128.store(i, change, LAST_CHANGE);
    any = v128.or(any, left);
    anyLost = v128.or(anyLost, isLost);
  }
  if (isLastChance || v128.any_true(anyLost)) return dropLost(move, isLastChance, begin, end);
  return !v128.any_true(f64x2.ne(any, splat(0)));
}

function allowForNoise(move: usize, begin: usize, end: usize): void {
  const noise = measureNoise(probeAt(move, 0.5, begin, end), begin, end);
  for (let i = begin; i < end; i += PAIR) {
    let all = splat(0);
    for (let k = i; k < motionEnd; k += rowSize)
      all = add(all, noiseShare(noise, SOLVED_SIZES, v128.load(i, UNSOLVED), k));
    v128.store(i, all, ROUNDING_CHANGE);
  }
}

/** After `improve`, gives back a part of the change, for the lanes that start on a tip. */
function relax(move: usize, isFirst: bool, begin: usize, end: usize): void {
  for (let lane = begin; lane < end; lane += LANE) {
    if (read(UNSOLVED, lane) === 0 || !startsOnTip(lane)) continue;
    const back = 1 - shareToTake(lane, RESPONSE, SOLVED_SIZES, isFirst);
    for (let at = lane; at < movingEnd; at += rowSize) {
      write(move + DISPLACEMENT, at, read(move + DISPLACEMENT, at) - back * read(RESPONSE, at));
      write(DRIVE, at, read(DRIVE, at) - back * read(EXTRA_DRIVE, at));
    }
    // These changes do not fall by a steady factor, so no more than a half is counted on.
    write(LAST_CHANGE, lane, 2 * read(CHANGE, lane));
  }
}

/** One iteration. Returns whether it leaves no lane unsolved. */
function iterate(move: usize, iteration: i32, begin: usize, end: usize): bool {
  findDrive(move, iteration === 0 ? START_RATES : DRIVE, begin, end);
  sumFirstTerms(UNSOLVED, EXTRA_DRIVE, firstDriven(), RESPONSE, begin, end);
  const mayBeUsual = delta !== Delta.AtMiddle && iteration < PATIENCE && sumsManyTerms() && !hasParts;
  if (!(mayBeUsual && improveQuickly(move, begin, end))) {
    completeResponse(move, UNSOLVED, EXTRA_DRIVE, firstDriven(), RESPONSE, begin, end);
    if (iteration === PATIENCE) allowForNoise(move, begin, end);
    improve(move, iteration < PATIENCE, begin, end);
    // The last iterations are plain, so that one that has stalled is still seen.
    if (iteration >= PATIENCE && iteration < MAX_ITERATIONS - PATIENCE)
      relax(move, iteration === PATIENCE, begin, end);
  }
  return dropFinished(move, iteration === MAX_ITERATIONS - 1, begin, end);
}

export function solveImplicitStep(move: usize, begin: usize, end: usize): void {
  predict(move, begin, end);
  measureSizes(move, begin, end);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++)
    if (iterate(move, iteration, begin, end)) break;
  failUnsound(move, begin, end);
  // A method that is exact for the motion, and so takes long steps, is not exact for an integral.
  if (usesSeries()) sumEach(move + STEP, motionEnd, time, move + DISPLACEMENT, unread, begin, end);
  if (restoresEnergy)
    plugin.stepEnd(CURRENT, move + DISPLACEMENT, move + ENERGY_CHANGE, move + SLOPES, unread, begin, end);
}
