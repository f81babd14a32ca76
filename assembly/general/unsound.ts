// Steps that hold a pole, or overflow.
import { ROW, Status } from "../../src/kernel/contract";
import * as plugin from "../generated/entries";
import { add, choose, finiteLanes, mul, splat } from "../math/simd";
import { PAIR } from "../rows";
import { CURRENT, DISPLACEMENT, FAILURE, STEP } from "./memory";
import { usesSeries } from "./method";
import { START_RATES } from "./probe";
import { limits, motionEnd, rowSize } from "./system";

/** A mask. */
const IS_BLOCKED = memory.data(ROW, PAIR);

function failBlocked(move: usize, begin: usize, end: usize): void {
  plugin.blocked(CURRENT, move + DISPLACEMENT, IS_BLOCKED, begin, end);
  for (let i = begin; i < end; i += PAIR) {
    const failure = v128.load(move + i, FAILURE);
    const isKnown = v128.or(
      f64x2.eq(v128.load(move + i, STEP), splat(0)),
      f64x2.eq(failure, splat(Status.StepTooLarge)),
    );
    v128.store(
      move + i,
      choose(v128.andnot(v128.load(i, IS_BLOCKED), isKnown), splat(Status.Singularity), failure),
      FAILURE,
    );
  }
}

/** Whether no lane has failed, and all stay finite. */
function areAllSound(move: usize, begin: usize, end: usize): bool {
  let all = i64x2.splat(-1);
  for (let i = begin; i < end; i += PAIR)
    all = v128.and(all, f64x2.eq(v128.load(move + i, FAILURE), splat(Status.Ok)));
  for (let k: usize = 0; k < motionEnd; k += rowSize)
    for (let at = k + begin, last = k + end; at < last; at += PAIR)
      all = v128.and(all, finiteLanes(add(v128.load(at, CURRENT), v128.load(move + at, DISPLACEMENT))));
  return i64x2.all_true(all);
}

/** For a step that was not solved, twice Euler's tells whether it overflows. */
function failOverflowed(move: usize, begin: usize, end: usize): void {
  const rows = motionEnd;
  for (let i = begin; i < end; i += PAIR) {
    const failure = v128.load(move + i, FAILURE);
    const isUnsolved = f64x2.eq(failure, splat(Status.NoConvergence));
    if (v128.any_true(isUnsolved)) {
      const twice = mul(v128.load(move + i, STEP), splat(2));
      for (let k = i; k < rows; k += rowSize) {
        const euler = mul(twice, v128.load(k, START_RATES));
        v128.store(move + k, choose(isUnsolved, euler, v128.load(move + k, DISPLACEMENT)), DISPLACEMENT);
      }
    }
    let staysFinite = i64x2.splat(-1);
    for (let k = i; k < rows; k += rowSize)
      staysFinite = v128.and(
        staysFinite,
        finiteLanes(add(v128.load(k, CURRENT), v128.load(move + k, DISPLACEMENT))),
      );
    const isKnown = v128.or(staysFinite, f64x2.eq(failure, splat(Status.StepTooLarge)));
    v128.store(move + i, choose(isKnown, failure, splat(Status.NonFinite)), FAILURE);
  }
}

/** Gives such lanes of a move their FAILURE. */
export function failUnsound(move: usize, begin: usize, end: usize): void {
  if (!areAllSound(move, begin, end)) failOverflowed(move, begin, end);
  // With variable steps the limits of the series keep a step away from poles.
  if (limits > 0 && !usesSeries()) failBlocked(move, begin, end);
}
