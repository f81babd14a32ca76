// Fails the fixed steps that leap a barrier above the member's energy.
import {
  DISPLACEMENT,
  List,
  MethodCode,
  P,
  ROW,
  SLOPE_EXCESS,
  Status,
  X,
  X_LOW,
} from "../../src/kernel/contract";
import { narrowBracket } from "../math/bracket";
import { mul, splat, square, sub } from "../math/simd";
import { method } from "../methods/step";
import { anchorAt, secantTo, slopeAt } from "../potentials/anchor";
import { reaches } from "../potentials/potential";
import { SMOOTH_SHARE } from "../potentials/trust";
import { DELTA, HALF_INVERSE_MASS, LANE, PAIR, read } from "../rows";
import { leapsBarrier, MARGIN, mayPassFeature, screenForBarriers } from "../search/barriers";
import { suspectsOf } from "../search/halving";
import { functionsIn, watch } from "../search/lists";
import { endNode, setVariable, startNode, variableIn } from "../search/nodes";
import { kineticOf, markFailed, statusOf } from "../state";

/** 2⁻²⁰ of a step. Its slopes are taken this far inside its ends, because on a kink the slope is that of either side. */
const INSIDE: f64 = 1.0 / 1048576;

const KINETIC_AT_START = memory.data(ROW, PAIR);
const KINETIC_AT_END = memory.data(ROW, PAIR);

function fillEnd(node: usize, kinetic: usize, state: usize, i: usize): void {
  const p = v128.load(state + i, P);
  setVariable(variableIn(node, 0) + i, v128.load(state + i, X), v128.load(state + i, X_LOW), splat(0));
  v128.store(kinetic + i, mul(mul(p, v128.load(i, HALF_INVERSE_MASS)), p));
}

/** For a formula that may have narrow features. `doubts` has a bit for each lane of the pair. */
function searchForBarriers(from: usize, to: usize, i: usize, doubts: i32): void {
  watch(List.Barriers);
  fillEnd(startNode, KINETIC_AT_START, from, i);
  fillEnd(endNode, KINETIC_AT_END, to, i);
  screenForBarriers(KINETIC_AT_START, KINETIC_AT_END, true, i, i + PAIR);
  for (let lane = i, suspects = doubts & suspectsOf(i); suspects; lane += LANE, suspects >>= 1)
    if (suspects & 1 && statusOf(to, lane) === Status.Ok && leapsBarrier(lane))
      markFailed(to, lane, Status.Singularity);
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

/** These methods' δ takes no notice of a hill, so a long step may land on its far side. */
function methodIgnoresHills(): bool {
  return method === MethodCode.DiscreteGradient || method === MethodCode.ModifiedDiscreteGradient;
}

/** Whether the job's steps need `failTunnelled`. */
export function mayTunnel(): bool {
  return functionsIn(List.Barriers) > 0 || methodIgnoresHills();
}

/** Checks the step from `from` to `to`. Returns whether that has overwritten START_FRAME. */
export function failTunnelled(from: usize, to: usize, begin: usize, end: usize): bool {
  if (!mayTunnel()) return false;
  const isNarrow = functionsIn(List.Barriers) > 0;
  const ignoresHills = methodIgnoresHills();
  if (isNarrow) {
    for (let i = begin; i < end; i += PAIR)
      v128.store(i, sub(v128.load(to + i, X), v128.load(from + i, X)), DISPLACEMENT);
    reaches(from, SMOOTH_SHARE, begin, end);
  }
  let hasAnchored = false;
  for (let i = begin; i < end; i += PAIR) {
    let doubts = ignoresHills ? longSteps(from, to, i) : 0;
    if (isNarrow) doubts |= i64x2.bitmask(mayPassFeature(SMOOTH_SHARE, i));
    if (isNarrow && doubts) searchForBarriers(from, to, i, doubts);
    for (let lane = i; !isNarrow && doubts; lane += LANE, doubts >>= 1) {
      hasAnchored = true;
      if (doubts & 1 && statusOf(to, lane) === Status.Ok && passesTop(from, to, lane))
        markFailed(to, lane, Status.Singularity);
    }
  }
  return hasAnchored;
}
