// The corrector, equation (5) of the paper: Newton's method on F(d) = d − (δ/m)(p − δG(d)/2), then p₊ = p − δG.
// Energy is kept for any δ, provided that F and the update use the very same rounded δG.
// Each stage is a loop of its own: the processor overlaps more members in short loops than in one long one.
import {
  DISPLACEMENT,
  END_CUBIC,
  END_QUADRATIC,
  P,
  P_LOW,
  ROW,
  SECANT,
  SLOPE_EXCESS,
  Trait,
  X,
  X_LOW,
} from "../../src/kernel/contract";
import { add, div, largerLane, magnitude, mul, mulAdd, splat, square, sub } from "../math/simd";
import { curvedSecant, hasTrait, secant } from "../potentials/potential";
import { CORRECTION, DELTA, HALF_INVERSE_MASS, LANE, PAIR, read, write } from "../rows";
import { solveSafely } from "./safeguard";
import { kickedHigh, kickedLow, newHigh, newLow } from "./update";

// Bounds on Newton's correction as a share t of d. It leaves an error of κt², where κ = d·F″/2 measures the step's nonlinearity.
/** 2⁻²⁴: a predictor this good means that κ is about 2⁻¹² or less. */
export const AFTER_PREDICTOR: f64 = 1.0 / 16777216;
/** 2⁻¹³: up to here the first correction is finished with G's terms in t² and t³, as in Halley's method. */
const WITH_CURVATURE: f64 = 1.0 / 8192;
/** 2⁻³⁰: enough for any κ that a solvable step has. */
const AFTER_ITERATION: f64 = 1.0 / 1073741824;
/** 2⁻⁴⁴: a correction may cross a kink, and is then itself the error. */
const AT_KINKS: f64 = 1.0 / 17592186044416;
const MAX_ITERATIONS = 8;
/**
 * 2⁻³⁶ of d, by which a new guess aims off. Where x or p passes 0 the update rounds to an ulp of the step, and a last
 * correction of about that size would be rounded off with a steady sign. This one is far above an ulp, and far below
 * AFTER_ITERATION.
 */
const AIM_OFF: f64 = 1.0 / 68719476736;
/** On a parabola the correction grows by 2/(1 + √(1 − 4s)), whose series converges up to s = 1/4. This is half that. */
const MILD_BEND: f64 = 1.0 / 8;

/** 2⁻¹⁰: a bound on |F|/|d|, needed because right next to a pole F′ is so large that any correction looks small. */
const NEXT_TO_POLES: f64 = 1.0 / 1024;
/** (2⁻³²)². CUBIC_SHARE is more where a step ends in a steep wall, and G's term in t⁴ then counts too. */
const LARGEST_CUBIC_SHARE: f64 = 1.0 / 4294967296 / 4294967296;

/** A mask: the lane has left Newton's iteration with a solution. */
const SOLVED = memory.data(ROW, PAIR);
/** δ/2m. */
const HALF_MOBILITY = memory.data(ROW, PAIR);
/** δG. */
const KICK = memory.data(ROW, PAIR);
/** δ·d times the slope of G. The correction t takes t times this off the kick δG. */
const KICK_SLOPE = memory.data(ROW, PAIR);
/** d·F′. */
const DIVISOR = memory.data(ROW, PAIR);
/** How much smaller KICK_SLOPE is along G's chord over the correction than along its tangent. */
const BEND = memory.data(ROW, PAIR);
/** The share s of d·F′ that BEND takes away. */
const BEND_SHARE = memory.data(ROW, PAIR);
/** The square of the share of t that the term in t³ makes. */
const CUBIC_SHARE = memory.data(ROW, PAIR);

/** Whether the last solve had a large correction, so that the next secant had better come with the curvature. */
export let wasCurved: bool = false;

/** A mask: the correction t needs G's curvature. */
export function isLarge(t: v128): v128 {
  return f64x2.gt(square(t), splat(AFTER_PREDICTOR * AFTER_PREDICTOR));
}

/** F(d), with `kick` = δG and `halfMobility` = δ/2m. */
export function residual(d: v128, p: v128, halfMobility: v128, kick: v128): v128 {
  return sub(d, mul(halfMobility, sub(add(p, p), kick)));
}

/** d·F′, with `excess` = δ·SLOPE_EXCESS. It is kept off zero for a member at rest. */
export function newtonDivisor(d: v128, halfMobility: v128, excess: v128): v128 {
  return mulAdd(halfMobility, excess, add(d, splat(f64.MIN_NORMAL_VALUE)));
}

/** Newton's correction t = F/(d·F′), into CORRECTION. Returns the largest t² that is not NaN. */
function findCorrections(from: usize, begin: usize, end: usize): f64 {
  let most = splat(0);
  let least = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const delta = v128.load(i, DELTA);
    const halfMobility = mul(delta, v128.load(i, HALF_INVERSE_MASS));
    const excess = mul(delta, v128.load(i, SLOPE_EXCESS));
    const divisor = newtonDivisor(d, halfMobility, excess);
    const kick = mul(delta, v128.load(i, SECANT));
    const t = div(residual(d, v128.load(from + i, P), halfMobility, kick), divisor);
    v128.store(i, halfMobility, HALF_MOBILITY);
    v128.store(i, kick, KICK);
    v128.store(i, t, CORRECTION);
    v128.store(i, excess, KICK_SLOPE);
    v128.store(i, divisor, DIVISOR);
    most = f64x2.pmax(most, t);
    least = f64x2.pmin(least, t);
  }
  return largerLane(f64x2.pmax(square(most), square(least)));
}

/** G at the corrected d has t²·d²G″/2 − t³·d³G‴/6 beyond its tangent. Returns whether no CUBIC_SHARE is too large. */
function findCurvature(begin: usize, end: usize): bool {
  let largest = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const t = v128.load(i, CORRECTION);
    const toShare = div(v128.load(i, HALF_MOBILITY), v128.load(i, DIVISOR));
    const weight = mul(t, v128.load(i, DELTA));
    // d²G″/2 and δt²·d³G‴/6, from d·G = V(x + d) − V(x).
    const second = sub(mul(d, v128.load(i, END_QUADRATIC)), v128.load(i, SLOPE_EXCESS));
    const third = mul(mul(weight, t), sub(mul(square(d), v128.load(i, END_CUBIC)), second));
    const bend = sub(mul(weight, second), third);
    const cubicShare = square(mul(third, toShare));
    v128.store(i, bend, BEND);
    v128.store(i, mul(bend, toShare), BEND_SHARE);
    v128.store(i, cubicShare, CUBIC_SHARE);
    largest = f64x2.pmax(largest, cubicShare);
  }
  return largerLane(largest) <= LARGEST_CUBIC_SHARE;
}

/** A mask: F is within 2⁻¹² of d or, since d is small near a turning point, of the part of d that the force makes. */
function hasSmallResidual(error: v128, d: v128, t: v128, i: usize): v128 {
  const push = mul(v128.load(i, HALF_MOBILITY), v128.load(i, KICK));
  const isSmall = f64x2.le(
    magnitude(error),
    mul(f64x2.pmax(magnitude(d), magnitude(push)), splat(2 * WITH_CURVATURE)),
  );
  return v128.and(isSmall, f64x2.le(square(t), splat(1.0 / 64)));
}

/** Marks in SOLVED the lanes that their correction finishes; `isFirst` clears the others. Returns whether all are solved. */
function markSolved(tolerance: f64, isFirst: bool, begin: usize, end: usize): bool {
  const nearPoles = hasTrait(Trait.Singularities);
  const withCurvature = isFirst && wasCurved;
  const limit = splat(tolerance * tolerance);
  let all = i64x2.splat(-1);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const t = v128.load(i, CORRECTION);
    const error = mul(t, v128.load(i, DIVISOR));
    let solved = f64x2.le(square(t), limit);
    if (nearPoles)
      solved = v128.and(solved, f64x2.le(magnitude(error), mul(magnitude(d), splat(NEXT_TO_POLES))));
    else if (withCurvature) solved = v128.or(solved, hasSmallResidual(error, d, t, i));
    if (withCurvature) {
      const isSteep = f64x2.gt(v128.load(i, CUBIC_SHARE), splat(LARGEST_CUBIC_SHARE));
      solved = v128.andnot(solved, v128.and(isSteep, isLarge(t)));
    }
    if (!isFirst) solved = v128.or(solved, v128.load(i, SOLVED));
    v128.store(i, solved, SOLVED);
    all = v128.and(all, solved);
  }
  return i64x2.all_true(all);
}

/** The correction along G's chord, from that along its tangent: t·(1 + s + 2s²), as the bend grows with it. */
function bentCorrection(t: v128, share: v128): v128 {
  return mulAdd(mul(t, share), add(add(share, share), splat(1)), t);
}

/** A solved lane keeps its d, so that its bits do not depend on how many iterations its neighbours need. */
function improveGuesses(knowsBend: bool, begin: usize, end: usize): void {
  const offset = splat(hasTrait(Trait.Kinks) ? 0 : AIM_OFF);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    let t = v128.load(i, CORRECTION);
    // After a wild correction Newton may be heading for a root that is not the motion's. NaN ends its run.
    const isWild = f64x2.gt(square(t), splat(0.25));
    if (knowsBend) {
      const share = v128.load(i, BEND_SHARE);
      const isMild = f64x2.le(square(share), splat(MILD_BEND * MILD_BEND));
      t = bentCorrection(t, v128.and(share, v128.and(isLarge(t), isMild)));
    }
    v128.store(
      i,
      sub(d, v128.andnot(v128.or(mul(add(t, offset), d), isWild), v128.load(i, SOLVED))),
      DISPLACEMENT,
    );
  }
}

/** Takes the large corrections along G's chord. A lane that has iterated since `findCurvature` has a small one. */
function bendCorrections(begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const t = v128.load(i, CORRECTION);
    const share = v128.and(v128.load(i, BEND_SHARE), isLarge(t));
    const bend = v128.and(v128.load(i, BEND), isLarge(t));
    v128.store(i, bentCorrection(t, share), CORRECTION);
    v128.store(i, sub(sub(v128.load(i, KICK_SLOPE), bend), mul(bend, share)), KICK_SLOPE);
  }
}

/** Writes the state at the corrected d. Returns whether it is finite. */
function commit(from: usize, to: usize, begin: usize, end: usize): bool {
  // A product with 0 is 0 unless a factor is not finite. Sums would do, but the adders are the busy units here.
  let xCheck = splat(0);
  let pCheck = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const t = v128.load(i, CORRECTION);
    const x = v128.load(from + i, X);
    const p = v128.load(from + i, P);
    const kick = v128.load(i, KICK);
    const xSmall = sub(v128.load(from + i, X_LOW), mul(t, d));
    const pSmall = mulAdd(t, v128.load(i, KICK_SLOPE), v128.load(from + i, P_LOW));
    const xLow = newLow(x, d, xSmall);
    const pLow = kickedLow(p, kick, pSmall);
    v128.store(to + i, newHigh(x, d, xSmall), X);
    v128.store(to + i, xLow, X_LOW);
    v128.store(to + i, kickedHigh(p, kick, pSmall), P);
    v128.store(to + i, pLow, P_LOW);
    xCheck = mul(xCheck, xLow);
    pCheck = mul(pCheck, pLow);
  }
  return i64x2.all_true(f64x2.eq(xCheck, pCheck));
}

/** Newton's iteration, on the pairs from the first unsolved one to the last. Returns whether it solves them all. */
function iterate(from: usize, begin: usize, end: usize): bool {
  for (let iteration = 1; iteration < MAX_ITERATIONS; iteration++) {
    while (i64x2.all_true(v128.load(begin, SOLVED))) begin += PAIR;
    while (i64x2.all_true(v128.load(end - PAIR, SOLVED))) end -= PAIR;
    improveGuesses(iteration === 1 && wasCurved, begin, end);
    secant(from, true, begin, end);
    findCorrections(from, begin, end);
    if (markSolved(hasTrait(Trait.Kinks) ? AT_KINKS : AFTER_ITERATION, false, begin, end)) return true;
  }
  return false;
}

/** The secant over the guess in DISPLACEMENT, which `finishStep` starts from. */
export function firstSecant(from: usize, begin: usize, end: usize): void {
  if (wasCurved && !hasTrait(Trait.Kinks)) inline.always(curvedSecant(from, begin, end));
  else secant(from, true, begin, end);
}

/** Takes the step with the δ in DELTA. A lane that Newton's iteration does not solve goes to the safeguarded solve. */
export function finishStep(from: usize, to: usize, begin: usize, end: usize): void {
  const isSmooth = !hasTrait(Trait.Kinks);
  const nearPoles = hasTrait(Trait.Singularities);
  const largest = findCorrections(from, begin, end);
  const isCurved = isSmooth && largest > AFTER_PREDICTOR * AFTER_PREDICTOR;
  if (isCurved && !wasCurved) curvedSecant(from, begin, end);
  wasCurved = isCurved;
  const isGentle = !isCurved || findCurvature(begin, end);
  const tolerance = !isSmooth ? AT_KINKS : nearPoles ? WITH_CURVATURE / 2 : WITH_CURVATURE;
  // Most steps need no look at each lane.
  const allPass = isGentle && !nearPoles && largest <= tolerance * tolerance;
  const solved = allPass || markSolved(tolerance, true, begin, end) || iterate(from, begin, end);
  if (isCurved) bendCorrections(begin, end);
  if (commit(from, to, begin, end) && solved) return;
  for (let lane = begin; lane < end; lane += LANE) {
    // A correction that is NaN shows in the state.
    const isSound = isFinite(read(to + X_LOW, lane) + read(to + P_LOW, lane));
    if (isSound && (solved || load<i64>(lane, SOLVED) !== 0)) continue;
    solveSafely(from, to, lane);
    // SECANT, SLOPE_EXCESS and CORRECTION do not describe this step.
    write(DISPLACEMENT, lane, NaN);
  }
}

/** Takes the step with the δ in DELTA from the guess in DISPLACEMENT. */
export function correct(from: usize, to: usize, begin: usize, end: usize): void {
  inline.always(firstSecant(from, begin, end));
  finishStep(from, to, begin, end);
}
