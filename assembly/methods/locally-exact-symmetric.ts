// Order 4, time-reversible: δ from V″ at the middle of the step. δ and d depend on each other, so each round takes V″ at
// the middle of a guess of d, and extrapolates δ to the middle of the d that Newton's method is about to find. At small
// steps one round leaves δ right to rounding error.
import {
  CURVATURE,
  DISPLACEMENT,
  P,
  PROBE_FRAME,
  ROW,
  SECANT,
  SLOPE_EXCESS,
  START_FRAME,
  Status,
  THIRD,
  Trait,
  X,
  X_LOW,
} from "../../src/kernel/contract";
import { add, choose, div, magnitude, mul, mulAdd, splat, square, sub } from "../math/simd";
import { hasTrait } from "../potentials/potential";
import { DELTA, HALF_INVERSE_MASS, INVERSE_MASS, LANE, PAIR, PHASE_SQUARED, STATE, STEP } from "../rows";
import { finishStep, firstSecant, newtonDivisor, residual } from "../scheme/corrector";
import { deltaFrom } from "../scheme/delta";
import { probeAt } from "../scheme/probe";
import { markFailed } from "../state";
import { predictLocallyExact } from "./locally-exact";

/** The d at whose middle V″ was taken, and the δ that it gives. */
const GUESS = memory.data(ROW, PAIR);
const MIDDLE_DELTA = memory.data(ROW, PAIR);
/** The rate at which the middle's δ changes with d, over V‴. */
const RESPONSE = memory.data(ROW, PAIR);
/** Newton's correction of the guess, as a share of it, with δ following the middle. */
const EXPECTED_CORRECTION = memory.data(ROW, PAIR);
/** The error of the extrapolated δ, if that correction comes true. */
const UNCERTAINTY = memory.data(ROW, PAIR);
const LAST_MOVE = memory.data(ROW, PAIR);
const MOVE_LIMIT = memory.data(ROW, PAIR);
/** A mask: the lane has its result, which is kept in SETTLED_STATE while its neighbours go on. */
const SETTLED = memory.data(ROW, PAIR);
const SETTLED_STATE = memory.data(STATE, PAIR);
/** 2⁻¹⁰ of d. Further from the guess, V″ may do what its derivatives there do not show. */
const LONGEST_EXTRAPOLATION: f64 = 1.0 / 1024;
/** Room to bisect down to rounding error at a jump of V″. */
const MAX_ROUNDS = 200;

/** A mask: a change of δ of this size is rounding error. */
function isNegligible(change: v128, i: usize): v128 {
  return f64x2.le(change, mul(magnitude(v128.load(i, DELTA)), splat(2 * f64.EPSILON)));
}

/** The locally exact step, made longer by the share h²V‴d/24m, as δ is by taking V″ at the middle. */
function firstGuess(from: usize, to: usize, begin: usize, end: usize): void {
  predictLocallyExact(from, to, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const delta = v128.load(i, DELTA);
    const weight = mul(square(delta), mul(v128.load(i, INVERSE_MASS), splat(1.0 / 24)));
    const share = mul(weight, mul(v128.load(i, START_FRAME + THIRD), d));
    const guess = mulAdd(v128.and(share, f64x2.lt(square(share), splat(1.0 / 16))), d, d);
    // Where the step is too large already, probing at the start keeps that as the cause.
    v128.store(i, v128.and(guess, f64x2.eq(delta, delta)), DISPLACEMENT);
    v128.store(i, splat(0), LAST_MOVE);
    v128.store(i, splat(Infinity), MOVE_LIMIT);
    v128.store(i, splat(0), SETTLED);
  }
}

/** Fills RESPONSE and EXPECTED_CORRECTION. The latter is NaN where δ and d depend on each other too strongly. */
function expectCorrection(from: usize, to: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = v128.load(to + i, STEP);
    const w = v128.load(i, PHASE_SQUARED);
    const halfInverseMass = v128.load(i, HALF_INVERSE_MASS);
    // The derivative of δ/h = 1 + w/12 + w²/120 + 17w³/20160 + …
    const byW = mulAdd(w, mulAdd(w, splat(17.0 / 6720), splat(1.0 / 60)), splat(1.0 / 12));
    const response = mul(mul(mul(mul(h, halfInverseMass), h), h), byW);
    const d = v128.load(i, DISPLACEMENT);
    const p = v128.load(from + i, P);
    const delta = v128.load(i, MIDDLE_DELTA);
    const halfMobility = mul(delta, halfInverseMass);
    const kick = mul(delta, v128.load(i, SECANT));
    // A longer d changes δ, which moves the end at its velocity. That takes this much off F′.
    const velocity = mul(sub(p, kick), v128.load(i, INVERSE_MASS));
    const feedback = mul(mul(response, v128.load(i, PROBE_FRAME + THIRD)), velocity);
    const divisor = newtonDivisor(d, halfMobility, mul(delta, v128.load(i, SLOPE_EXCESS)));
    const t = div(residual(d, p, halfMobility, kick), sub(divisor, mul(feedback, d)));
    v128.store(i, d, GUESS);
    v128.store(i, response, RESPONSE);
    v128.store(i, v128.or(t, f64x2.gt(square(feedback), splat(1.0 / 16))), EXPECTED_CORRECTION);
  }
}

/** Moves DELTA to its value at the middle of the corrected guess, or toward it as far as MOVE_LIMIT lets it. */
function moveDelta(isFirst: bool, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const t = v128.load(i, EXPECTED_CORRECTION);
    const third = v128.load(i, PROBE_FRAME + THIRD);
    // The terms in V‴ and V⁗, with V⁗ from the change of V‴ since the start.
    const weight = mul(mul(v128.load(i, RESPONSE), v128.load(i, GUESS)), t);
    const linear = mul(weight, third);
    const quadratic = mul(weight, mul(mul(sub(third, v128.load(i, START_FRAME + THIRD)), splat(0.5)), t));
    const change = sub(quadratic, linear);

    const delta = v128.load(i, DELTA);
    const gap = sub(v128.load(i, MIDDLE_DELTA), delta);
    const isMild = f64x2.lt(magnitude(change), magnitude(isFirst ? mul(delta, splat(1.0 / 16)) : gap));
    let move = add(gap, v128.and(change, isMild));
    if (isFirst) {
      // A predictor that overshoots into a wall says nothing about the step.
      move = v128.and(move, f64x2.lt(magnitude(move), magnitude(delta)));
    } else {
      move = f64x2.pmax(f64x2.pmin(move, v128.load(i, MOVE_LIMIT)), f64x2.neg(v128.load(i, MOVE_LIMIT)));
      v128.store(i, move, LAST_MOVE);
    }
    v128.store(i, add(delta, move), DELTA);

    // V⁗ is taken as good to an eighth, and RESPONSE lacks a share w³/244.
    const w = v128.load(i, PHASE_SQUARED);
    const ofTerms = add(magnitude(quadratic), magnitude(mul(linear, mul(mul(square(w), w), splat(1.0 / 8)))));
    v128.store(i, mulAdd(ofTerms, splat(1.0 / 8), magnitude(sub(add(gap, change), move))), UNCERTAINTY);
  }
}

/**
 * Settles the lanes that failed, and those whose step went as expected. Returns whether all are settled. The step's d
 * is left as the next guess.
 */
function settleExtrapolated(from: usize, to: usize, begin: usize, end: usize): bool {
  const isSmooth = i64x2.splat(hasTrait(Trait.Kinks) ? 0 : -1);
  let all = i64x2.splat(-1);
  for (let i = begin; i < end; i += PAIR) {
    const x = v128.load(to + i, X);
    const d = add(sub(x, v128.load(from + i, X)), sub(v128.load(to + i, X_LOW), v128.load(from + i, X_LOW)));
    const guess = v128.load(i, GUESS);
    const surprise = mulAdd(v128.load(i, EXPECTED_CORRECTION), guess, sub(d, guess));
    const rate = mul(v128.load(i, RESPONSE), v128.load(i, PROBE_FRAME + THIRD));
    const isExact = isNegligible(add(magnitude(mul(rate, surprise)), v128.load(i, UNCERTAINTY)), i);
    const isNear = f64x2.le(magnitude(sub(d, guess)), magnitude(mul(guess, splat(LONGEST_EXTRAPOLATION))));
    const isDone = v128.or(v128.and(v128.and(isExact, isNear), isSmooth), f64x2.ne(x, x));
    const settled = v128.or(v128.load(i, SETTLED), isDone);
    v128.store(i, d, DISPLACEMENT);
    v128.store(i, settled, SETTLED);
    all = v128.and(all, settled);
  }
  return i64x2.all_true(all);
}

/** Settles the lanes whose δ is that of their middle. Returns whether all are settled. */
function settleProbed(begin: usize, end: usize): bool {
  let all = i64x2.splat(-1);
  for (let i = begin; i < end; i += PAIR) {
    const wanted = sub(v128.load(i, MIDDLE_DELTA), v128.load(i, DELTA));
    // Each reversal halves the largest move, which turns a cycle around a jump of V″ into bisection.
    const last = v128.load(i, LAST_MOVE);
    const reversed = f64x2.lt(mul(wanted, last), splat(0));
    const limit = choose(reversed, mul(magnitude(last), splat(0.5)), v128.load(i, MOVE_LIMIT));
    const settled = v128.or(v128.load(i, SETTLED), isNegligible(f64x2.pmin(magnitude(wanted), limit), i));
    v128.store(i, limit, MOVE_LIMIT);
    v128.store(i, settled, SETTLED);
    all = v128.and(all, settled);
  }
  return i64x2.all_true(all);
}

/** Copies the settled lanes of a state's x and p. */
function copySettled(from: usize, to: usize, begin: usize, end: usize): void {
  for (let row: usize = 0; row < <usize>STEP; row += ROW) {
    for (let i = begin; i < end; i += PAIR)
      v128.store(
        to + row + i,
        choose(v128.load(i, SETTLED), v128.load(from + row + i), v128.load(to + row + i)),
      );
  }
}

export function symmetricStep(from: usize, to: usize, begin: usize, end: usize): void {
  firstGuess(from, to, begin, end);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    probeAt(from, DISPLACEMENT, 0.5, begin, end);
    deltaFrom(PROBE_FRAME + CURVATURE, to, MIDDLE_DELTA, begin, end);
    if (round > 0) {
      if (settleProbed(begin, end)) return;
      copySettled(to, SETTLED_STATE, begin, end);
    }
    firstSecant(from, begin, end);
    expectCorrection(from, to, begin, end);
    moveDelta(round === 0, begin, end);
    finishStep(from, to, begin, end);
    if (round > 0) copySettled(SETTLED_STATE, to, begin, end);
    if (settleExtrapolated(from, to, begin, end)) return;
  }
  for (let lane = begin; lane < end; lane += LANE) {
    if (load<i64>(lane, SETTLED) === 0) markFailed(to, lane, Status.NoConvergence);
  }
}
