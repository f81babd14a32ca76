// Fails the fixed steps that leap a barrier above the member's energy.
import { List, MethodCode, P, ROW, SLOPE_EXCESS, Status, X, X_LOW } from "../../src/kernel/contract";
import { narrowBracket } from "../math/bracket";
import { mul, splat, square, sub } from "../math/simd";
import { method } from "../methods/step";
import { anchorAt, secantTo, slopeAt } from "../potentials/anchor";
import { DELTA, HALF_INVERSE_MASS, LANE, PAIR, read } from "../rows";
import { leapsBarrier, MARGIN, screenForBarriers } from "../search/barriers";
import { suspectsOf } from "../search/halving";
import { functionsIn, watch } from "../search/lists";
import { endNode, setVariable, startNode } from "../search/nodes";
import { markFailed, statusOf } from "../state";

/** 2⁻²⁰ of a step. Its slopes are taken this far inside its ends, because on a kink the slope is that of either side. */
const INSIDE: f64 = 1.0 / 1048576;

const KINETIC_AT_START = memory.data(ROW, PAIR);
const KINETIC_AT_END = memory.data(ROW, PAIR);

function fillEnd(node: usize, kinetic: usize, state: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    setVariable(node, 0, i, v128.load(state + i, X), v128.load(state + i, X_LOW), splat(0));
    v128.store(
      kinetic + i,
      mul(mul(v128.load(state + i, P), v128.load(i, HALF_INVERSE_MASS)), v128.load(state + i, P)),
    );
  }
}

/** For a formula that may have narrow features. */
function searchForBarriers(from: usize, to: usize, begin: usize, end: usize): void {
  watch(List.Barriers);
  fillEnd(startNode, KINETIC_AT_START, from, begin, end);
  fillEnd(endNode, KINETIC_AT_END, to, begin, end);
  screenForBarriers(KINETIC_AT_START, KINETIC_AT_END, begin, end);
  for (let i = begin; i < end; i += PAIR)
    for (let lane = i, suspects = suspectsOf(i); suspects; lane += LANE, suspects >>= 1)
      if (suspects & 1 && statusOf(to, lane) === Status.Ok && leapsBarrier(lane))
        markFailed(to, lane, Status.Singularity);
}

function kineticOf(state: usize, lane: usize): f64 {
  return read(state + P, lane) * read(HALF_INVERSE_MASS, lane) * read(state + P, lane);
}

/** For a broad hill, whose top the slopes at the step's ends show. */
function passesTop(from: usize, to: usize, lane: usize): bool {
  const d = read(to + X, lane) - read(from + X, lane);
  anchorAt(read(from + X, lane), 0, PAIR, lane);
  const a = d * INSIDE;
  const atA = slopeAt(a);
  const atB = atA * d > 0 ? slopeAt(d - a) : 0;
  if (!(atB * d < 0)) return false;
  const place = narrowBracket(slopeAt, a, atA, d - a, atB, abs(d) * MARGIN);
  const rise = secantTo(d) * d;
  const energy = max(kineticOf(from, lane), kineticOf(to, lane) + rise);
  return secantTo(place) * place - energy > MARGIN * (kineticOf(from, lane) + abs(rise));
}

/**
 * A bit for each lane of a pair: the force changes enough within the step to move its end by a sixteenth of d. A hill
 * above the energy changes it by more.
 */
function longSteps(from: usize, to: usize, i: usize): i32 {
  const shift = mul(
    mul(square(v128.load(i, DELTA)), v128.load(i, HALF_INVERSE_MASS)),
    v128.load(i, SLOPE_EXCESS),
  );
  const d = sub(v128.load(to + i, X), v128.load(from + i, X));
  return i64x2.bitmask(f64x2.gt(mul(square(shift), splat(256)), square(d)));
}

/** Checks the step from `from` to `to`. Returns whether that has overwritten START_FRAME. */
export function failTunnelled(from: usize, to: usize, begin: usize, end: usize): bool {
  if (functionsIn(List.Barriers) > 0) {
    searchForBarriers(from, to, begin, end);
    return false;
  }
  // Only these methods' δ takes no notice of a hill, so that a long step may land on its far side.
  if (method !== MethodCode.DiscreteGradient && method !== MethodCode.ModifiedDiscreteGradient) return false;
  let anySuspect = false;
  for (let i = begin; i < end; i += PAIR) {
    for (let lane = i, suspects = longSteps(from, to, i); suspects; lane += LANE, suspects >>= 1) {
      anySuspect = true;
      if (suspects & 1 && statusOf(to, lane) === Status.Ok && passesTop(from, to, lane))
        markFailed(to, lane, Status.Singularity);
    }
  }
  return anySuspect;
}
