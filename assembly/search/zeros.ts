// Where on the path a function is zero, within a piece over which it changes sign.
import { far, farValue, narrowBracket, near, nearValue } from "../math/bracket";
import { valueOnPath } from "./halving";

let sought: i32 = 0;
let inPlaceOfZero: f64 = 0;

function valueAt(share: f64): f64 {
  const value = valueOnPath(sought, share);
  return value === 0 ? inPlaceOfZero : value;
}

/** Narrows the piece down to `floor`, and leaves that bracket. A function such as max(x, 0) is met where it first is zero. */
export function zeroOnPath(index: i32, a: f64, atA: f64, b: f64, atB: f64, floor: f64): f64 {
  sought = index;
  inPlaceOfZero = atB === 0 ? -copysign(f64.MIN_NORMAL_VALUE, atA) : 0;
  return narrowBracket(valueAt, a, atA, b, atB === 0 ? inPlaceOfZero : atB, floor);
}

/** 2⁻²⁰ of a piece. After so short a move the zero is known to about twice the digits. */
const CLOSE: f64 = 1.0 / 1048576;
/** 2⁻²⁶ of a piece. The chord of such a bracket gives the zero to rounding error, and the slope to half the digits. */
export const BRACKET: f64 = 1.4901161193847656e-8;

/** At the last zero that `approachZero` found. */
export let slopeAtZero: f64 = 0;

/** A quicker way to most of the digits: Newton's method, with the slope of a parabola through the last three values. */
export function approachZero(index: i32, a: f64, atA: f64, b: f64, atB: f64): f64 {
  const startsAtA = abs(atA) < abs(atB);
  let last = startsAtA ? a : b;
  let atLast = startsAtA ? atA : atB;
  let older = startsAtA ? b : a;
  let chord = (atB - atA) / (b - a);
  let share = last - atLast / chord;
  for (let round = 0; round < 8 && share > a && share < b; round++) {
    const value = valueOnPath(index, share);
    const newChord = (value - atLast) / (share - last);
    slopeAtZero = newChord + (newChord - chord) * ((share - last) / (share - older));
    const move = -value / slopeAtZero;
    // A move is short also where the chord is far too steep, as it is across an exponential.
    const isLocal = abs(newChord - chord) < abs(newChord) / 16;
    if (isLocal && abs(move) < CLOSE * (b - a) && share + move > a && share + move < b) return share + move;
    older = last;
    last = share;
    atLast = value;
    chord = newChord;
    share += move;
  }
  const zero = zeroOnPath(index, a, atA, b, atB, BRACKET * (b - a));
  slopeAtZero = (farValue - nearValue) / (far - near);
  return zero;
}
