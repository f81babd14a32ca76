// The pendulum's V′ and V″ are a rotating vector, and a step's secant has all but turned it to the step's end. With
// small steps it is carried on from there, which spares a sine, and is worked out afresh every eighth step so that
// rounding errors do not pile up. Which steps those are depends on a member's own history alone.
import {
  CURVATURE,
  DISPLACEMENT,
  PARAMETERS,
  PROBE_FRAME,
  SECANT,
  SLOPE,
  SLOPE_EXCESS,
  START_FRAME,
  THIRD,
} from "../../../src/kernel/contract";
import { pairsEnd } from "../../lanes";
import { add, choose, mul, mulAdd, splat, square, sub } from "../../math/simd";
import {
  CARRIED_CURVATURE,
  CARRIED_SLOPE,
  CARRY_LIMIT,
  CORRECTION,
  INVERSE_MASS,
  LANE,
  PAIR,
  read,
  write,
} from "../../rows";
import { isLarge, wasCurved } from "../../scheme/corrector";
import { prepare } from "./functions";

export const REFRESH_EVERY = 8;
/** Carrying makes the random walk of the energy three to four times as wide, so it is kept to steps where that is small. */
const LARGEST_PHASE_SQUARED: f64 = 1.0 / 512;
const LARGEST_ARC_SQUARED: f64 = 1.0 / 16;

/** 2⁻²⁸: the fourth power of a correction is left out. */
const LARGEST_CORRECTION_SQUARED: f64 = 1.0 / 268435456;

let anyMayCarry: bool = false;

function isRefreshStep(step: f64): bool {
  return <i64>step % REFRESH_EVERY === 0;
}

/** `back` is Newton's last correction, as a length. */
export function mayCarry(d: v128, back: v128, i: usize): v128 {
  const isSmall = f64x2.le(square(back), splat(LARGEST_CORRECTION_SQUARED));
  return v128.and(f64x2.le(square(d), v128.load(i, CARRY_LIMIT)), isSmall);
}

// V′ and V″ at x + d − back, from those at x + d. The small parts are summed first, so that each is rounded once.
export function carriedSlope(secant: v128, excess: v128, back: v128, endCurvature: v128): v128 {
  return add(secant, sub(excess, mul(back, endCurvature)));
}

export function carriedCurvature(curvature: v128, rise: v128, back: v128, endSlope: v128): v128 {
  return add(curvature, sub(mul(back, endSlope), rise));
}

export function setForce(i: usize, slope: v128, curvature: v128): void {
  v128.store(i, slope, START_FRAME + SLOPE);
  v128.store(i, curvature, START_FRAME + CURVATURE);
  v128.store(i, sub(splat(0), slope), START_FRAME + THIRD);
}

/** Keeps START_FRAME's force safe from side steps, and lets it travel with its member. */
export function putAside(): void {
  memory.copy(CARRIED_SLOPE, START_FRAME + SLOPE, pairsEnd);
  memory.copy(CARRIED_CURVATURE, START_FRAME + CURVATURE, pairsEnd);
}

export function takeBack(): void {
  for (let i: usize = 0; i < pairsEnd; i += PAIR)
    setForce(i, v128.load(i, CARRIED_SLOPE), v128.load(i, CARRIED_CURVATURE));
}

/** A run that goes on has its force put aside already. */
export function begin(state: usize, dt: f64, isFresh: bool): void {
  anyMayCarry = false;
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    const isSmall = abs(read(PARAMETERS, lane) * read(INVERSE_MASS, lane) * dt * dt) <= LARGEST_PHASE_SQUARED;
    write(CARRY_LIMIT, lane, isSmall ? LARGEST_ARC_SQUARED : -1);
    anyMayCarry = anyMayCarry || isSmall;
  }
  if (!isFresh) return;
  prepare(state, START_FRAME, 0, pairsEnd);
  putAside();
}

function refreshOthers(state: usize): void {
  prepare(state, PROBE_FRAME, 0, pairsEnd);
  for (let i: usize = 0; i < pairsEnd; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const carried = mayCarry(d, mul(v128.load(i, CORRECTION), d), i);
    const slope = choose(carried, v128.load(i, START_FRAME + SLOPE), v128.load(i, PROBE_FRAME + SLOPE));
    setForce(
      i,
      slope,
      choose(carried, v128.load(i, START_FRAME + CURVATURE), v128.load(i, PROBE_FRAME + CURVATURE)),
    );
  }
}

/** Prepares START_FRAME for `state`, which step number `step` has just reached. */
export function moveOn(state: usize, step: f64): void {
  const end = pairsEnd;
  if (!anyMayCarry || isRefreshStep(step)) {
    prepare(state, START_FRAME, 0, end);
    return;
  }
  const isCurved = wasCurved;
  let all = i64x2.splat(-1);
  for (let i: usize = 0; i < end; i += PAIR) {
    const d = v128.load(i, DISPLACEMENT);
    const curvature = v128.load(i, START_FRAME + CURVATURE);
    const secant = v128.load(i, SECANT);
    let back = mul(v128.load(i, CORRECTION), d);
    let excess = v128.load(i, SLOPE_EXCESS);
    let rise = mul(secant, d);
    const endSlope = add(secant, excess);
    const endCurvature = sub(curvature, rise);
    all = v128.and(all, mayCarry(d, back, i));
    if (isCurved) {
      // Turning back by a large correction takes 1 − cos and sin of it.
      const versine = v128.and(mul(square(back), splat(0.5)), isLarge(v128.load(i, CORRECTION)));
      back = sub(back, mul(versine, mul(back, splat(1.0 / 3))));
      excess = sub(excess, mul(versine, endSlope));
      rise = mulAdd(versine, endCurvature, rise);
    }
    setForce(
      i,
      carriedSlope(secant, excess, back, endCurvature),
      carriedCurvature(curvature, rise, back, endSlope),
    );
  }
  if (!i64x2.all_true(all)) refreshOthers(state);
}
