// Which member is in which lane. Running members fill the first lanes: when one leaves, the last takes its place, so that
// finished and failed members cost nothing.
import { IS_LONE, LIST_STRIDE, PARAMETERS, ROW, VECTOR } from "../src/kernel/contract";
import { LANE, PAIR, pairOf, read, write } from "./rows";

/** 64-bit integers. */
const SLOT = memory.data(ROW, PAIR);

/** The offset after the last running member's lane, and after its pair. */
export let lanesEnd: usize = 0;
export let pairsEnd: usize = 0;
/** Whether every member is still in the lane of its slot. */
export let isInSlotOrder: bool = true;

// What moves with a member: an engine's block of rows, the general engine's state, and the first rows of the parameter list.
let blockBegin: usize = 0;
let blockEnd: usize = 0;
let stateBegin: usize = 0;
let stateEnd: usize = 0;
let stateRowSize: usize = 0;
let parametersEnd: usize = 0;

/** Takes the first `members` lanes, which hold the slots of the same offset. */
export function openLanes(
  members: i32,
  block: usize,
  blockSize: usize,
  parameters: i32,
  state: usize = 0,
  stateSize: usize = 0,
  rowSize: usize = ROW,
): void {
  stateRowSize = rowSize;
  stateBegin = state;
  stateEnd = state + stateSize;
  blockBegin = block;
  blockEnd = block + blockSize;
  parametersEnd = PARAMETERS + parameters * LIST_STRIDE;
  lanesEnd = members * LANE;
  isInSlotOrder = true;
  for (let i: usize = 0; i < lanesEnd; i += PAIR) v128.store(i, i64x2(i, i + LANE), SLOT);
}

/** The offset in the columns of the member that is in `lane`. */
export function slotOf(lane: usize): usize {
  return load<usize>(lane, SLOT);
}

function copyLane(from: usize, to: usize): void {
  store<u64>(to, slotOf(from), SLOT);
  for (let row = blockBegin; row < blockEnd; row += ROW) write(row, to, read(row, from));
  for (let row = stateBegin; row < stateEnd; row += stateRowSize) {
    write(row, to, read(row, from));
    write(row + VECTOR, to, read(row + VECTOR, from));
  }
  for (let row: usize = PARAMETERS; row < parametersEnd; row += LIST_STRIDE) write(row, to, read(row, from));
}

/** Frees a lane. Sweep from the last lane down, so that the one moved in has been seen. */
export function vacate(lane: usize): void {
  lanesEnd -= LANE;
  isInSlotOrder = false;
  if (lane < lanesEnd) copyLane(lanesEnd, lane);
}

/** Pairs an odd member out with a copy of itself. Call it after opening or freeing lanes. */
export function padLastPair(): void {
  pairsEnd = pairOf(lanesEnd + LANE);
  store<i32>(IS_LONE, lanesEnd === LANE);
  if (pairsEnd > lanesEnd) copyLane(lanesEnd - LANE, lanesEnd);
}
