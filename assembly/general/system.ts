// What the general engine knows of a System. A *vector* has a row for each variable:
//
//     the motion (coordinates, momenta, first-order variables) | integrals | the time
//
// A *state* is a vector of high parts and then one of low parts.

import { Column, LIST_STRIDE, PARAMETERS, ROW, SystemTrait } from "../../src/kernel/contract";
import { columnRow } from "../columns";
import { usePlugin } from "../generated/entries";
import { LANE } from "../rows";

/** From one row of a vector to the next. A large system has rows of one pair, so that its vectors stay in the cache. */
export let rowSize: usize = ROW;

// Offsets within a vector.
export let motionEnd: usize = 0;
export let time: usize = 0;
export let variablesEnd: usize = 0;
/** The end of a displacement. It holds the time only if some rate reads that. */
export let movingEnd: usize = 0;

export let parameterRows: i32 = 0;
/** Arguments that a step may move only so far. From `firstPassable` on, the point where that shrinks to nothing can be passed. */
export let limits: i32 = 0;
export let firstPassable: i32 = 0;
export let switches: i32 = 0;
/** So many of the first switches have a second guard, as dry friction needs. */
export let frictions: i32 = 0;
export let guards: i32 = 0;

let traits: i32 = 0;
let branches: usize = 0;

export function useSystem(
  tableIndex: i32,
  motion: i32,
  integrals: i32,
  traitFlags: i32,
  parameters: i32,
  lanes: i32,
): void {
  rowSize = lanes * LANE;
  usePlugin(tableIndex);
  traits = traitFlags;
  parameterRows = parameters;
  motionEnd = motion * rowSize;
  time = motionEnd + integrals * rowSize;
  variablesEnd = time + rowSize;
  movingEnd = has(SystemTrait.Timed) ? variablesEnd : time;
}

export function useLimitsAndSwitches(
  limitCount: i32,
  passable: i32,
  switchCount: i32,
  frictionCount: i32,
  firstBranchRow: i32,
): void {
  limits = limitCount;
  firstPassable = limitCount - passable;
  switches = switchCount;
  frictions = frictionCount;
  guards = switches + frictions;
  branches = PARAMETERS + firstBranchRow * LIST_STRIDE;
}

/** The number of the row at an offset, which may include a lane's. */
export function rowAt(k: usize): usize {
  return k >> ctz(rowSize);
}

/** In a vector of columns, the row of the variable at the offset `k`. */
export function columnFor(column: Column, k: usize): usize {
  return columnRow(column) + rowAt(k) * ROW;
}

export function has(trait: SystemTrait): bool {
  return (traits & trait) !== 0;
}

/** The motion may pass points at which it has no series, such as the first touch of max(x, 0)^1.5. */
export function hasBranchPoints(): bool {
  return firstPassable < limits;
}

/** +1 or −1 for the side of the switch that a member is on, and 0 while it sticks there. */
export function branchRow(index: i32): usize {
  return branches + index * LIST_STRIDE;
}
