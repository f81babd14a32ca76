// Where on the path a function is zero, within a piece over which it changes sign.
import { narrowBracket } from "../math/bracket";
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
