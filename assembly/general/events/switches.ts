// Where a step has ended at a guard that fell, the member goes on in the new branch. If each branch sends it
// straight back to the other, it sticks there, or cannot be followed.
//
// LAST_SWITCH is 0 after a step that met no switch, k + 1 after one that met switch k, and −(k + 1) once the member has
// been sent back from there. CRAWLS counts the switches since the last step that got anywhere.

import { ROW, Status } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { add, choose, magnitude, signBit, splat } from "../../math/simd";
import { LANE, PAIR, read, write } from "../../rows";
import { elapsedOf, isFinished, isInstant } from "../clock";
import { endMember, isRunning } from "../members";
import {
  allocate,
  CRAWLS,
  CURRENT,
  FALLEN,
  LAST_SWITCH,
  LOW,
  NEXT_SCALE,
  OUTCOME,
  REST,
  SCALE,
  STEPS,
  sideValues,
} from "../memory";
import { gridStep, maxSteps } from "../settings";
import { branchRow, frictions, motionEnd, rowSize, switches } from "../system";
import { observe, recordImpulse } from "./crossings";
import { isSentBack } from "./falls";
import { leaveWall, passGuard, watchPresent } from "./jumps";
import { failBeyondTable, renumber } from "./stairs";

const MAX_CRAWLS = 1000;
/** A share of a fixed step. */
const CRAWL: f64 = 1e-3;

let corrections: usize = 0;
/** By switch, a mask. */
let openBranches: usize = 0;

export function allocateSwitches(): void {
  corrections = allocate(frictions > 0 ? motionEnd : 0);
  openBranches = allocate(switches * ROW);
}

/** Such steps would not reach the end within `maxSteps`, or cut a fixed step to pieces. */
function isCrawl(lane: usize): bool {
  const h = abs(read(STEPS, lane));
  if (gridStep !== 0) return h < CRAWL * abs(gridStep);
  const span = abs(read(REST, lane));
  return h * maxSteps <= (isFinite(span) ? span : abs(elapsedOf(lane)));
}

/** The guard of a switch that cannot hold a member is then NaN. */
function stick(index: i32, lane: usize): void {
  write(branchRow(index), lane, 0);
  write(LAST_SWITCH, lane, 0);
  watchPresent(lane);
  if (isNaN(read(sideValues + index * ROW, lane))) endMember(lane, Status.Chattering);
}

function changeBranch(lane: usize, fallen: f64): void {
  const fallenGuard = <i32>abs(fallen) - 1;
  const index = fallenGuard % switches;
  const last = read(LAST_SWITCH, lane);
  const returns = isSentBack(lane);
  write(LAST_SWITCH, lane, returns ? -(index + 1) : index + 1);
  const observed = observe(CURRENT, lane);
  passGuard(fallenGuard, lane);
  if (!returns) recordImpulse(lane, observed);
  if (isFinished(lane)) leaveWall(lane);
  else failBeyondTable(lane);
  if (returns && last < 0) stick(index, lane);
  write(CRAWLS, lane, isCrawl(lane) ? read(CRAWLS, lane) + 1 : 0);
  if (read(CRAWLS, lane) > MAX_CRAWLS) endMember(lane, Status.Chattering);
  // A polynomial motion sets no scale of its own, which would otherwise grow from switch to switch.
  const scale = read(NEXT_SCALE, lane);
  // After a narrow feature the step stays short, so that its energy is anchored before any sample is due.
  const least = abs(scale) / (isInstant(read(STEPS, lane), lane) ? 4 : 1024);
  if (gridStep === 0)
    write(SCALE, lane, copysign(min(abs(scale), max(2 * abs(read(STEPS, lane)), least)), scale));
}

/** Keeps the velocity of a member that sticks exactly where it belongs. */
function holdStuck(begin: usize, end: usize): void {
  plugin.hold(CURRENT, corrections, begin, end);
  for (let k: usize = 0; k < motionEnd; k += rowSize) {
    for (let i = begin; i < end; i += PAIR) {
      const held = CURRENT + k + i;
      const correction = v128.and(v128.load(corrections + k + i), f64x2.eq(v128.load(i, OUTCOME), splat(0)));
      v128.store(held, add(v128.load(held), correction));
      v128.store(held + LOW, v128.and(v128.load(held + LOW), f64x2.eq(correction, splat(0))));
    }
  }
}

/** Call once the steps are taken. */
export function changeBranches(begin: usize, end: usize): void {
  for (let lane = begin; lane < end; lane += LANE) {
    const isUneventful =
      read(FALLEN, lane) === 0 && read(LAST_SWITCH, lane) === 0 && read(CRAWLS, lane) === 0;
    if (isUneventful || !isRunning(lane)) continue;
    if (read(FALLEN, lane) !== 0) changeBranch(lane, read(FALLEN, lane));
    else if (read(STEPS, lane) !== 0) {
      write(LAST_SWITCH, lane, 0);
      if (!isCrawl(lane)) write(CRAWLS, lane, 0);
    }
  }
  if (frictions > 0) holdStuck(begin, end);
}

/**
 * Puts each member on the side of each switch where it is: of all at the start, and else of those whose branch is NaN.
 * An outer switch's argument may need an inner one's side.
 */
export function chooseBranches(isFresh: bool, end: usize): void {
  let anyChanged = false;
  for (let k = 0; k < switches; k++) {
    for (let i: usize = 0; i < end; i += PAIR) {
      const branch = v128.load(branchRow(k) + i);
      const isOpen = isFresh ? i64x2.splat(-1) : f64x2.ne(branch, branch);
      v128.store(openBranches + k * ROW + i, isOpen);
      v128.store(branchRow(k) + i, choose(isOpen, splat(1), branch));
      anyChanged = anyChanged || v128.any_true(isOpen);
    }
  }
  for (let round = 0; anyChanged && round <= switches; round++) {
    anyChanged = false;
    renumber(0, end);
    plugin.guards(CURRENT, sideValues, 0, end);
    for (let k = 0; k < switches; k++) {
      for (let i: usize = 0; i < end; i += PAIR) {
        const branch = v128.load(branchRow(k) + i);
        const guard = v128.load(sideValues + k * ROW + i);
        // A member that is right on a switch is on its upper side.
        const isWrong = choose(
          f64x2.lt(branch, splat(0)),
          v128.not(f64x2.gt(guard, splat(0))),
          f64x2.lt(guard, splat(0)),
        );
        const flips = v128.and(
          v128.load(openBranches + k * ROW + i),
          v128.and(isWrong, f64x2.eq(magnitude(branch), splat(1))),
        );
        v128.store(branchRow(k) + i, v128.xor(branch, signBit(flips)));
        anyChanged = anyChanged || v128.any_true(flips);
      }
    }
  }
}
