// From rest on the tip of a cone, the force turns with the displacement however short that is, and an implicit step may not
// converge. The member then leaves by one explicit instant, and crosses its first fixed step in pieces that double.
import { Status } from "../../src/kernel/contract";
import { pairOf, read, write } from "../rows";
import { elapsedOf } from "./clock";
import { endStepAtSide } from "./events/path";
import { CURRENT, GRID_STEPS, LOW, NEXT, STEPS } from "./memory";
import { START_RATES } from "./probe";
import { sideStep } from "./reach";
import { isOnBranchPoint } from "./series/limits";
import { rowSize, time, variablesEnd } from "./system";

function takeInstant(lane: usize): bool {
  const h = read(STEPS, lane) * f64.EPSILON;
  let isSound = true;
  for (let at = lane; at < variablesEnd; at += rowSize) {
    const change = at < time ? h * read(START_RATES, at) : 0;
    write(NEXT, at, read(CURRENT, at) + change);
    write(NEXT + LOW, at, read(CURRENT + LOW, at));
    isSound = isSound && isFinite(change);
  }
  write(STEPS, lane, h);
  return isSound;
}

/** For a fixed step that has failed. Returns whether a shorter one has taken its place. */
export function departInPieces(lane: usize): bool {
  if (read(GRID_STEPS, lane) !== 0) return false;
  const elapsed = elapsedOf(lane);
  if (elapsed === 0)
    return (
      (i64x2.bitmask(isOnBranchPoint(pairOf(lane))) & (lane === pairOf(lane) ? 1 : 2)) !== 0 &&
      takeInstant(lane)
    );
  for (let h = elapsed; abs(h) > abs(elapsed) / 64; h /= 2) {
    if (abs(h) >= abs(read(STEPS, lane)) || sideStep(lane, h) !== Status.Ok) continue;
    endStepAtSide(lane);
    return true;
  }
  return false;
}
