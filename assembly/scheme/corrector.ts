// The corrector, equation (5) of the paper: Newton's method on F(d) = d − (δ/m)(p − δG(d)/2), then p₊ = p − δG.
// Energy is kept for any δ, provided that F and the update use the very same rounded δG.
import { BEND, DISPLACEMENT, SECANT, Trait, X, X_LOW } from "../../src/kernel/contract";
import { add, div, exceeds, finiteLanes, magnitude, mul, mulAdd, splat, square, sub } from "../math/simd";
import { hasTrait, secant } from "../potentials/potential";
import { CORRECTION, DELTA, HALF_INVERSE_MASS, LANE, P, P_LOW, PAIR, read, SOLVED } from "../rows";
import { solveSafely } from "./safeguard";
import { kickedHigh, kickedLow, newHigh, newLow } from "./update";

// Bounds on Newton's correction as a share t of d. It leaves an error of κt², where κ = d·F″/2 measures the step's nonlinearity.
/** 2⁻²³: a predictor this good means that κ is about 2⁻¹¹ or less. */
export const AFTER_PREDICTOR: f64 = 1.0 / 8388608;
/** 2⁻³⁰: enough for any κ that a solvable step has. */
export const AFTER_ITERATION: f64 = 1.0 / 1073741824;
/** 2⁻⁴⁴: a correction may cross a kink, and is then itself the error. */
const AT_KINKS: f64 = 1.0 / 17592186044416;
const MAX_ITERATIONS = 8;

/** Whether the last solve needed only one iteration. A hint: it changes no bits. */
let wasEasy: bool = true;

/** F(d), with `kick` = δG and `halfMobility` = δ/2m. */
function residual(d: v128, p: v128, halfMobility: v128, kick: v128): v128 {
  return sub(d, mul(halfMobility, add(p, sub(p, kick))));
}

/** Newton's correction as a share of d: F/(d·F′), with `bend` = δ·BEND. The divisor is kept off zero for a member at rest. */
export function correctionOf(d: v128, p: v128, halfMobility: v128, kick: v128, bend: v128): v128 {
  return div(
    residual(d, p, halfMobility, kick),
    mulAdd(halfMobility, bend, add(d, splat(f64.MIN_NORMAL_VALUE))),
  );
}

export function isSmall(correctionSquared: v128, tolerance: f64): v128 {
  return f64x2.le(correctionSquared, splat(tolerance * tolerance));
}

/**
 * Works out Newton's correction without applying it. A solved lane keeps its d, so a later pass gives it the same bits
 * whatever its neighbours need. Returns whether every lane is solved.
 */
function newtonPass(from: usize, tolerance: f64, isFirst: bool, begin: usize, end: usize): bool {
  const nearPoles = hasTrait(Trait.Singularities);
  let all = i64x2.splat(-1);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const p = v128.load(from + i, P);
    const delta = v128.load(i, DELTA);
    const halfMobility = mul(delta, v128.load(i, HALF_INVERSE_MASS));
    const kick = mul(delta, v128.load(i, SECANT));
    const correction = correctionOf(d, p, halfMobility, kick, mul(delta, v128.load(i, BEND)));
    let solved = isSmall(square(correction), tolerance);
    // Right next to a pole F′ is so large that any correction looks small.
    if (nearPoles)
      solved = v128.and(
        solved,
        f64x2.le(magnitude(residual(d, p, halfMobility, kick)), mul(magnitude(d), splat(1.0 / 1024))),
      );
    if (!isFirst) solved = v128.or(solved, v128.load(i, SOLVED));
    v128.store(i, correction, CORRECTION);
    v128.store(i, solved, SOLVED);
    all = v128.and(all, solved);
  }
  return i64x2.all_true(all);
}

/** Applies the corrections of the unsolved lanes. Returns whether any of them still has a guess. */
function improveGuesses(begin: usize, end: usize): bool {
  let hopeful = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const solved = v128.load(i, SOLVED);
    const correction = v128.andnot(v128.load(i, CORRECTION), solved);
    // After a wild correction Newton may be heading for a root that is not the motion's. NaN ends its run.
    const guess = v128.or(sub(d, mul(correction, d)), exceeds(correction, 0.5));
    v128.store(i, guess, DISPLACEMENT);
    hopeful = v128.or(hopeful, v128.andnot(f64x2.eq(guess, guess), solved));
  }
  return v128.any_true(hopeful);
}

/** A lane leaves the iteration when it is solved, when its guess is NaN, or after MAX_ITERATIONS. */
function iterate(from: usize, tolerance: f64, begin: usize, end: usize): bool {
  for (let iteration = 1; iteration < MAX_ITERATIONS; iteration++) {
    while (i64x2.all_true(v128.load(begin, SOLVED))) begin += PAIR;
    while (i64x2.all_true(v128.load(end - PAIR, SOLVED))) end -= PAIR;
    if (!improveGuesses(begin, end)) return false;
    secant(from, true, begin, end);
    if (newtonPass(from, tolerance, false, begin, end)) return true;
  }
  return false;
}

/**
 * Writes the new state, with the last correction in its low parts. If `inOneGo`, the correction is worked out on the
 * way. Returns a mask of halves of the lanes in which it was small enough, and nothing is NaN or has overflowed.
 */
function commit(from: usize, to: usize, inOneGo: bool, tolerance: f64, begin: usize, end: usize): v128 {
  let lowParts = splat(0);
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const delta = v128.load(i, DELTA);
    const x = v128.load(from + i, X);
    const p = v128.load(from + i, P);
    const kick = mul(delta, v128.load(i, SECANT));
    const bend = mul(delta, v128.load(i, BEND));
    const correction = inOneGo
      ? correctionOf(d, p, mul(delta, v128.load(i, HALF_INVERSE_MASS)), kick, bend)
      : v128.load(i, CORRECTION);
    const xSmall = sub(v128.load(from + i, X_LOW), mul(correction, d));
    const pSmall = mulAdd(correction, bend, v128.load(from + i, P_LOW));
    const xLow = newLow(x, d, xSmall);
    const pLow = kickedLow(p, kick, pSmall);
    v128.store(to + i, newHigh(x, d, xSmall), X);
    v128.store(to + i, xLow, X_LOW);
    v128.store(to + i, kickedHigh(p, kick, pSmall), P);
    v128.store(to + i, pLow, P_LOW);
    lowParts = add(lowParts, add(xLow, pLow));
    if (inOneGo) largest = f64x2.pmax(largest, square(correction));
  }
  return v128.and(finiteLanes(lowParts), isSmall(largest, tolerance));
}

function rescueUnsolved(from: usize, to: usize, begin: usize, end: usize): void {
  for (let lane = begin; lane < end; lane += LANE) {
    const isSound =
      load<i64>(lane, SOLVED) !== 0 && isFinite(read(to + X_LOW, lane) + read(to + P_LOW, lane));
    if (!isSound) solveSafely(from, to, lane);
  }
}

/** Takes the step with the δ in DELTA from the guess in DISPLACEMENT. */
export function correct(from: usize, to: usize, firstTolerance: f64, begin: usize, end: usize): void {
  const kinked = hasTrait(Trait.Kinks);
  const tolerance = kinked ? AT_KINKS : firstTolerance;
  secant(from, true, begin, end);
  if (
    wasEasy &&
    !hasTrait(Trait.Singularities) &&
    i64x2.all_true(commit(from, to, true, tolerance, begin, end))
  )
    return;
  wasEasy = newtonPass(from, tolerance, true, begin, end);
  const solved = wasEasy || iterate(from, kinked ? AT_KINKS : AFTER_ITERATION, begin, end);
  if (!i64x2.all_true(commit(from, to, false, tolerance, begin, end)) || !solved)
    rescueUnsolved(from, to, begin, end);
}
