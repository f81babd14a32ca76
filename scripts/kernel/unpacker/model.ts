// The chance of each turn. Every context has a weight for the present fork, and their sum is the log-odds of a 1. After the
// turn each weight moves so as to lessen the error: far at first, and less as its errors add up to an *age*.
import { afterByte, afterOp, afterOps, afterPair, byRole } from "./contexts";
import { CHANCE_BITS } from "./contract";
import { CHANCES, WEIGHTS } from "./memory";

/** Log-odds are looked up in steps of 1/32, and there are this many steps each way. */
const STEPS = 320;
const ODDS_PER_STEP: f32 = 1.0317434;
const LEAST_ODDS: f32 = 0.0000454;
/** A weight counts in 2⁻²⁰ of a step. Its lowest bits are too small to matter, and hold its age. */
const STEP_BITS = 20;
const AGE_MASK = 1023;
/** A weight moves by the error times FIRST_RATE less its age, so MOST_AGE must be the smaller. */
const FIRST_RATE = 416;
const MOST_AGE = 360;
const AGEING_SHIFT = 18;
/** Many turns are foreseen so well that there is nothing to learn. */
const LEAST_ERROR = 500;

export function tabulateChances(): void {
  for (let k = 0, odds = LEAST_ODDS; k <= 2 * STEPS; k++, odds *= ODDS_PER_STEP)
    store<i32>(4 * k, <i32>((odds / (1 + odds)) * <f32>(1 << CHANCE_BITS)), CHANCES);
}

function weightAt(slot: i32, fork: i32): i32 {
  return load<i32>(slot + 4 * fork, WEIGHTS);
}

/** It is never 0 or certain. */
export function chanceOfOne(fork: i32): i32 {
  const ofBytes = weightAt(afterByte, fork) + weightAt(afterPair, fork);
  const sum = ofBytes + weightAt(afterOp, fork) + weightAt(afterOps, fork) + weightAt(byRole, fork);
  return load<i32>(4 * min(max((sum >> STEP_BITS) + STEPS, 0), 2 * STEPS), CHANCES);
}

function correct(slot: i32, fork: i32, error: i32, ageing: i32): void {
  const weight = weightAt(slot, fork);
  const age = weight & AGE_MASK;
  const move = (error * (FIRST_RATE - age)) & ~AGE_MASK;
  store<i32>(slot + 4 * fork, weight + move + (((MOST_AGE - age) * ageing) >> AGEING_SHIFT), WEIGHTS);
}

/** The error is the turn less its chance. */
export function learn(fork: i32, error: i32): void {
  if (abs(error) < LEAST_ERROR) return;
  const ageing = (error >> 8) * (error >> 8);
  // Calls here would make unpacking several times slower.
  inline.always(correct(afterByte, fork, error, ageing));
  inline.always(correct(afterPair, fork, error, ageing));
  inline.always(correct(afterOp, fork, error, ageing));
  inline.always(correct(afterOps, fork, error, ageing));
  inline.always(correct(byRole, fork, error, ageing));
}
