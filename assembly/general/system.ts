// What the general engine knows of a system: its sizes, and the functions of its plugin.
// A *vector* is one row for each variable: the n coordinates, the n momenta, the work and the time. A *state* is a vector
// of high parts and then one of low parts.
import { LIST_STRIDE, MotionEntry, MotionTrait, PARAMETERS, ROW } from "../../src/kernel/contract";

// Offsets within a vector.
export let momenta: usize = 0;
export let work: usize = 0;
export let time: usize = 0;
export let variablesEnd: usize = 0;
/** The end of the variables that act on the motion or follow from it: with a force or time, all of them. */
export let movingEnd: usize = 0;

export let parameterRows: i32 = 0;
/** Arguments that a step may move only so far. From `firstPassable` on, the point where that shrinks to nothing can be passed. */
export let limits: i32 = 0;
export let firstPassable: i32 = 0;
export let switches: i32 = 0;
/** So many of the first switches have a second guard, as dry friction needs. */
export let frictions: i32 = 0;
/** Functions whose zeros are events: the guards of the switches, and then the one whose crossings are recorded. */
export let watchers: i32 = 0;

let table: i32 = 0;
let traits: i32 = 0;
let branches: usize = 0;

export function useSystem(tableIndex: i32, dimension: i32, traitFlags: i32, parameters: i32): void {
  table = tableIndex;
  traits = traitFlags;
  parameterRows = parameters;
  momenta = dimension * ROW;
  work = 2 * momenta;
  time = work + ROW;
  variablesEnd = time + ROW;
  movingEnd = has(MotionTrait.Conservative) ? work : variablesEnd;
}

export function useWatchers(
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
  watchers = switches + frictions + <i32>has(MotionTrait.Crossings);
  branches = PARAMETERS + firstBranchRow * LIST_STRIDE;
}

export function has(trait: MotionTrait): bool {
  return (traits & trait) !== 0;
}

/** +1 or −1 for the side of the switch that a member is on, and 0 while it sticks there. */
export function branchRow(index: i32): usize {
  return branches + index * LIST_STRIDE;
}

/** src/formula/motion/plugin.ts says what each entry reads and writes. */
export function call(
  entry: MotionEntry,
  state: usize,
  input: usize,
  output: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + entry, state, input, output, begin, end);
}

export function hoist(begin: usize, end: usize): void {
  call_indirect<void>(table + MotionEntry.Hoist, begin, end);
}
