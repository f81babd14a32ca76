// What follows when a member changes sides. Other guards may jump below zero. At a wall, where V jumps by ΔV, the
// momentum gets an impulse λ·n along the normal n = ∂u/∂x of the switch's argument u:
//
//     ΔV + λ·u̇ + λ²·(n·M⁻¹n)/2 = 0,  so that  u̇₊² = u̇² − 2·ΔV·(n·M⁻¹n).
//
// If that is negative the member is reflected, and stays on its side. Either way H changes by −λ·∂u/∂t.

import { ROW, Status, SystemTrait, WallRow } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { sameSign } from "../../math/bracket";
import { ROUNDING } from "../../math/rounding";
import { PAIR, pairOf, read, write } from "../../rows";
import { momenta, work } from "../mechanics";
import { endMember } from "../members";
import { allocate, CURRENT, LOW, STEPS, sideValues } from "../memory";
import { largestStep } from "../settings";
import { LEAST_SIZE } from "../sizes";
import { branchRow, frictions, guards, has, rowSize, switches } from "../system";
import { renumber } from "./stairs";

/** Of the squared cosine between two normals. */
const PARALLEL: f64 = 1 - 1e-12;

const CHOSEN = memory.data(ROW, PAIR);

/** The rows of `WallRow`: for the wall that is met, and for any other question. */
let wall: usize = 0;
let other: usize = 0;
let wallSize: usize = 0;
/** By switch, one number: the branch before the wall. */
let oldBranches: usize = 0;
/** By guard, one number: its value where the step landed, and the same but NaN once it has been dealt with. */
let landedGuards: usize = 0;
let oldGuards: usize = 0;
/** By switch that can hold a member, one number: its argument before the change. */
let oldArguments: usize = 0;
/** The wall that has just thrown the member back, or −1. */
let reflector: i32 = -1;

export function allocateJumps(wallTerms: i32): void {
  wallSize = has(SystemTrait.Walls) ? (WallRow.Normal + 2 * wallTerms) * rowSize + momenta : 0;
  wall = allocate(wallSize);
  other = allocate(wallSize);
  oldBranches = allocate(PAIR * switches);
  landedGuards = allocate(PAIR * guards);
  oldGuards = allocate(PAIR * guards);
  oldArguments = allocate(PAIR * frictions);
}

/** Leaves the guards at the member's state in `sideValues`. */
export function watchPresent(lane: usize): void {
  plugin.guards(CURRENT, sideValues, pairOf(lane), pairOf(lane) + PAIR);
}

/** A member that sticks slips up if the first guard of its switch falls, and down if the second does. */
function leaveSide(guard: i32, lane: usize): void {
  const row = branchRow(guard % switches);
  write(row, lane, guard >= switches || read(row, lane) > 0 ? -1 : 1);
  renumber(pairOf(lane), pairOf(lane) + PAIR);
}

/** A guard that jumps below zero never falls there, so no step would end at it. That of the switch `met` is left alone. */
function followJumpedGuards(met: i32, lane: usize): void {
  for (let round = 0; round <= switches; round++) {
    watchPresent(lane);
    let guard = 0;
    for (; guard < guards; guard++) {
      const value = read(sideValues + guard * ROW, lane);
      const old = load<f64>(oldGuards + 8 * guard);
      if (guard % switches !== met && value < 0 && value !== old && !isNaN(old)) break;
    }
    if (guard === guards) return;
    leaveSide(guard, lane);
  }
}

function describe(index: i32, to: usize, lane: usize): void {
  write(CHOSEN, lane, index);
  plugin.wall(CURRENT, CHOSEN, to, pairOf(lane), pairOf(lane) + PAIR);
}

function rowOf(rows: usize, row: WallRow, lane: usize): f64 {
  return read(rows + row * rowSize, lane);
}

/** A generous bound on the rounding error of a wall's argument, after the step. */
function blurOf(rows: usize, lane: usize): f64 {
  return (
    ROUNDING *
    (rowOf(rows, WallRow.ArgumentSize, lane) + abs(rowOf(rows, WallRow.Rate, lane) * read(STEPS, lane)))
  );
}

/** Of two walls' normals. */
function dot(a: usize, b: usize, lane: usize): f64 {
  let sum: f64 = 0;
  for (let k: usize = 0; k < momenta; k += rowSize)
    sum += rowOf(a + k, WallRow.Normal, lane) * rowOf(b + k, WallRow.Normal, lane);
  return sum;
}

/** Whether the member is about to leave its side of another wall, which lies in the same place as far as rounding shows. */
function coincides(index: i32, lane: usize): bool {
  describe(index, other, lane);
  const rate = rowOf(other, WallRow.Rate, lane);
  if (!sameSign(rate * read(branchRow(index), lane), -largestStep)) return false;
  if (!(load<f64>(landedGuards + 8 * index) <= blurOf(other, lane))) return false;
  const product = dot(wall, other, lane);
  return (product / dot(wall, wall, lane)) * (product / dot(other, other, lane)) > PARALLEL;
}

function addTo(variable: usize, lane: usize, change: f64): void {
  if (change === 0) return;
  const high = read(CURRENT + variable, lane);
  const small = read(CURRENT + LOW + variable, lane) + change;
  write(CURRENT + variable, lane, high + small);
  write(CURRENT + LOW + variable, lane, high - (high + small) + small);
}

/** Gives the impulse for a jump of V by `rise`. Returns whether the member gets through. */
function strike(index: i32, rise: f64, lane: usize): bool {
  const rate = rowOf(wall, WallRow.Rate, lane);
  const mobility = rowOf(wall, WallRow.Mobility, lane);
  if (!isFinite(rise + rate + mobility) || (mobility === 0 && has(SystemTrait.Conserved))) {
    endMember(lane, Status.Singularity);
    return false;
  }
  if (mobility === 0) {
    addTo(work, lane, rise);
    return true;
  }
  const squared = rate * rate - 2 * mobility * rise;
  const passes = squared > 0;
  const onward = -load<f64>(oldBranches + 8 * index) * largestStep;
  const after = passes ? copysign(sqrt(squared), onward) : copysign(rate, -onward);
  const impulse = passes && sameSign(rate, after) ? (-2 * rise) / (rate + after) : (after - rate) / mobility;
  for (let k: usize = 0; k < momenta; k += rowSize)
    addTo(momenta + k, lane, impulse * rowOf(wall + k, WallRow.Normal, lane));
  if (work) addTo(work, lane, -impulse * rowOf(wall, WallRow.Drift, lane));
  return passes;
}

/**
 * A step lands just within a wall. Call this for a member that ends there, after `passGuard`: it goes just outside, where
 * a new run can start from. Done at every bounce, that would add up in the energy.
 */
export function leaveWall(lane: usize): void {
  if (reflector < 0) return;
  const gap = blurOf(wall, lane) + LEAST_SIZE - load<f64>(landedGuards + 8 * reflector);
  const shift = (gap * read(branchRow(reflector), lane)) / dot(wall, wall, lane);
  for (let k: usize = 0; k < momenta; k += rowSize)
    addTo(k, lane, shift * rowOf(wall + k, WallRow.Normal, lane));
  reflector = -1;
}

/** From the rows `wall` to the rows `other`. It is 0 if rounding error could make it. */
function riseOfPotential(lane: usize): f64 {
  let rise: f64 = 0;
  let noise: f64 = 0;
  for (let k = momenta + WallRow.Normal * rowSize; k < wallSize; k += 2 * rowSize) {
    if (read(other + k, lane) === read(wall + k, lane)) continue;
    rise += read(other + k, lane) - read(wall + k, lane);
    noise += ROUNDING * min(read(other + k + rowSize, lane), read(wall + k + rowSize, lane));
  }
  return abs(rise) <= (isFinite(noise) ? noise : 0) ? 0 : rise;
}

function meetWall(index: i32, lane: usize): void {
  for (let k = 0; k < switches; k++) store<f64>(oldBranches + 8 * k, read(branchRow(k), lane));
  // Walls in one place are one wall. Between them there would be a barrier of no width.
  for (let k = 0; k < switches; k++) {
    if (k !== index && !coincides(k, lane)) continue;
    leaveSide(k, lane);
    store<f64>(oldGuards + 8 * k, NaN);
  }
  followJumpedGuards(index, lane);
  describe(index, other, lane);
  const rise = riseOfPotential(lane);
  if (rise === 0) return;
  const passes = strike(index, rise, lane);
  if (!passes) reflector = index;
  for (let k = 0; k < switches; k++) {
    if (!passes) write(branchRow(k), lane, load<f64>(oldBranches + 8 * k));
    // The impulse may have torn loose what was stuck. If not, it will stick again.
    if (k < frictions && read(branchRow(k), lane) === 0) write(branchRow(k), lane, 1);
  }
}

/** The argument of a switch that the member sticks to, which its guards do not show. Else NaN. */
function heldArgument(index: i32, lane: usize): f64 {
  if (read(branchRow(index), lane) !== 0) return NaN;
  write(branchRow(index), lane, 1);
  watchPresent(lane);
  write(branchRow(index), lane, 0);
  return read(sideValues + index * ROW, lane);
}

/** Takes the member past a guard that has fallen. */
export function passGuard(guard: i32, lane: usize): void {
  const index = guard % switches;
  reflector = -1;
  // Read at the state itself, so that only a jump can change them.
  watchPresent(lane);
  for (let k = 0; k < guards; k++) store<f64>(landedGuards + 8 * k, read(sideValues + k * ROW, lane));
  memory.copy(oldGuards, landedGuards, 8 * guards);
  for (let k = 0; k < frictions; k++) store<f64>(oldArguments + 8 * k, heldArgument(k, lane));
  if (has(SystemTrait.Walls)) describe(index, wall, lane);
  if (has(SystemTrait.Walls) && rowOf(wall, WallRow.IsWall, lane) !== 0) meetWall(index, lane);
  else leaveSide(guard, lane);
  // A belt whose speed jumps leaves its load behind.
  for (let k = 0; k < frictions; k++) {
    const argument = heldArgument(k, lane);
    if (abs(argument - load<f64>(oldArguments + 8 * k)) > 0) write(branchRow(k), lane, copysign(1, argument));
  }
  renumber(pairOf(lane), pairOf(lane) + PAIR);
  followJumpedGuards(index, lane);
}
