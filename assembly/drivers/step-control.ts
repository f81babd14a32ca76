// The size of a variable step. Two steps of h are compared with one of 2h, and the gap is measured against the
// distance that they cover in phase space, with p turned into a length by h/m. So no unit, and no origin of x, enters.
import { Column, CURVATURE, P, ROW, START_FRAME, Status, Trait, VALUE, X } from "../../src/kernel/contract";
import { readColumn } from "../columns";
import { lanesEnd, pairsEnd, slotOf } from "../lanes";
import { sameSign } from "../math/bracket";
import { power } from "../math/power";
import { ROUNDING } from "../math/rounding";
import { hasTrait, prepare, steepening, value } from "../potentials/potential";
import { isTrusted } from "../potentials/trust";
import { CHECK_STATE, HALFWAY_STATE, INVERSE_MASS, LANE, PAIR, pairOf, read, STEP, write } from "../rows";
import { ENDED_AT_JUMP } from "../scheme/safeguard";
import { distance, kineticOf, statusOf } from "../state";
import { current, next } from "../tile";
import { gapAroundTurn } from "./turning-check";

/** Allowed error over estimated error; 0 after a failed step. */
const HEADROOM = memory.data(ROW, PAIR);
const EXPONENT = memory.data(ROW, PAIR);
const GROWTH = memory.data(ROW, PAIR);

const HALFWAY_CURVATURE = memory.data(ROW, PAIR);

/** 2⁻⁴⁴ of the time elapsed: a step this short may cross a jump. */
const BRIEF: f64 = 1.0 / 17592186044416;
const SAFETY: f64 = 0.85;
const MOST_GROWTH: f64 = 2;
const MOST_SHRINKING: f64 = 0.25;

/** The first failure among a lane's three trial steps. */
export function trialStatus(lane: usize): Status {
  if (statusOf(HALFWAY_STATE, lane) !== Status.Ok) return statusOf(HALFWAY_STATE, lane);
  return statusOf(next, lane) !== Status.Ok ? statusOf(next, lane) : statusOf(CHECK_STATE, lane);
}

/** How far a step goes past its start before it turns, by the parabola and with a margin; 0 if it does not turn. */
function overshoot(from: usize, to: usize, lane: usize): f64 {
  const p = read(from + P, lane);
  if (!sameSign(p, -read(to + P, lane))) return 0;
  return 0.75 * read(to + STEP, lane) * read(INVERSE_MASS, lane) * p * (p / (p - read(to + P, lane)));
}

/** No error estimate sees a barrier that lies between the points of a trial. */
function seesAllOnItsWay(lane: usize): bool {
  const x = read(current + X, lane);
  const halfway = read(HALFWAY_STATE + X, lane) - x;
  const firstTurn = overshoot(current, HALFWAY_STATE, lane);
  const secondTurn = halfway + overshoot(HALFWAY_STATE, next, lane);
  const end = read(next + X, lane) - x;
  return (
    isTrusted(lane, x, max(max(max(halfway, end), max(firstTurn, secondTurn)), 0)) &&
    isTrusted(lane, x, min(min(min(halfway, end), min(firstTurn, secondTurn)), 0))
  );
}

function energyOf(state: usize, lane: usize): f64 {
  value(state, pairOf(lane), pairOf(lane) + PAIR);
  return kineticOf(state, lane) + read(VALUE, lane);
}

/** A step may end within rounding error of a jump, and the next one find itself on the other side without having paid for it. */
function skipsJump(lane: usize): bool {
  const before = energyOf(current, lane);
  const allowed = (kineticOf(current, lane) + kineticOf(next, lane)) / 1048576 + ROUNDING * abs(before);
  return abs(energyOf(next, lane) - before) > allowed;
}

function headroom(lane: usize, tolerance: f64): f64 {
  if (trialStatus(lane) !== Status.Ok) return 0;
  const h = read(CHECK_STATE + STEP, lane);
  // Steps that end at a jump agree with each other, however late they are.
  const span = abs(readColumn(Column.Rest, slotOf(lane)));
  const clock = isFinite(span) ? span : max(abs(readColumn(Column.Elapsed, slotOf(lane))), 1);
  if (read(ENDED_AT_JUMP, lane) !== 0 && abs(h) > BRIEF * clock) return 0;
  const mobility = h * read(INVERSE_MASS, lane);
  const covered =
    distance(current, HALFWAY_STATE, lane, mobility) + distance(HALFWAY_STATE, next, lane, mobility);
  // Rounding x changes the force by ε·x·V″. No step is short enough to get under that.
  const forceNoise = abs(read(current + X, lane)) * min(1, abs(h * mobility * read(HALFWAY_CURVATURE, lane)));
  const allowed = tolerance * covered + 4 * f64.EPSILON * (covered + forceNoise) + 4 * f64.MIN_VALUE;
  let gap = distance(CHECK_STATE, next, lane, mobility);
  if (hasTrait(Trait.Kinks) && gap <= allowed) {
    gap = max(
      gap,
      gapAroundTurn(current, HALFWAY_STATE, lane, mobility) +
        gapAroundTurn(HALFWAY_STATE, next, lane, mobility),
    );
  }
  // At a jump the error is a fixed share of any step, so the step is made too brief to matter.
  if (hasTrait(Trait.Jumps) && abs(h) <= BRIEF * abs(readColumn(Column.Elapsed, slotOf(lane))))
    gap = min(gap, allowed / 256);
  if (gap <= allowed && hasTrait(Trait.Limits) && !seesAllOnItsWay(lane)) return 0;
  // Steps get short on the way to a jump, and only a short one is at all likely to end so near it.
  if (
    hasTrait(Trait.Jumps) &&
    abs(h) <= sqrt(BRIEF) * abs(readColumn(Column.Elapsed, slotOf(lane))) &&
    skipsJump(lane)
  )
    return 0;
  const ratio = allowed / gap;
  return isNaN(ratio) ? 0 : ratio;
}

/** Call with START_FRAME at the halfway state, where it is left. */
export function judgeTrials(order: i32, tolerance: f64): void {
  memory.copy(HALFWAY_CURVATURE, START_FRAME + CURVATURE, pairsEnd);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    write(HEADROOM, lane, headroom(lane, tolerance));
    write(EXPONENT, lane, 1.0 / order);
  }
  if (hasTrait(Trait.Kinks)) prepare(HALFWAY_STATE, START_FRAME, 0, pairsEnd);
  power(HEADROOM, EXPONENT, GROWTH, 0, pairsEnd);
}

export function isAccepted(lane: usize): bool {
  return read(HEADROOM, lane) >= 1;
}

/** The time in which the motion prepared in START_FRAME turns by a radian, or its force grows by a factor e. */
export function localTimeScale(state: usize, lane: usize, timeDirection: f64): f64 {
  const inverseMass = read(INVERSE_MASS, lane);
  const velocity = read(state + P, lane) * inverseMass * timeDirection;
  const frequency = sqrt(abs(read(START_FRAME + CURVATURE, lane) * inverseMass));
  const approach = steepening(lane, copysign(1, velocity)) * abs(velocity);
  const rate = max(approach, frequency);
  return rate > 0 && isFinite(rate) ? 1 / rate : Infinity;
}

/** The size to try next. The local scale keeps it short enough that no swing or barrier goes unseen. */
export function proposedStep(lane: usize): f64 {
  const h = read(next + STEP, lane);
  const byError = abs(h) * min(SAFETY * read(GROWTH, lane), MOST_GROWTH);
  return max(min(byError, localTimeScale(HALFWAY_STATE, lane, copysign(1, h))), abs(h) * MOST_SHRINKING);
}
