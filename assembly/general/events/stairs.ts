// A table or a staircase has two switches, which move on from knot to knot with the member: src/formula/system/switches.ts.
import { ROW, Status, SystemTrait } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { copyRow, PAIR, pairOf } from "../../rows";
import { endMember } from "../members";
import { allocate, CURRENT } from "../memory";
import { branchRow, has, switches } from "../system";

/** A mask. */
const IS_OUTSIDE = memory.data(ROW, PAIR);

let newBranches: usize = 0;

export function allocateStairs(): void {
  newBranches = allocate(has(SystemTrait.Stairs) ? switches * ROW : 0);
}

/** Call it whenever a branch has changed sides. */
export function renumber(begin: usize, end: usize): void {
  if (!has(SystemTrait.Stairs)) return;
  plugin.renumber(CURRENT, newBranches, IS_OUTSIDE, begin, end);
  for (let k = 0; k < switches; k++) copyRow(newBranches + k * ROW, branchRow(k), begin, end);
}

export function failBeyondTable(lane: usize): void {
  if (!has(SystemTrait.Stairs)) return;
  plugin.renumber(CURRENT, newBranches, IS_OUTSIDE, pairOf(lane), pairOf(lane) + PAIR);
  if (load<i64>(lane, IS_OUTSIDE) !== 0) endMember(lane, Status.Singularity);
}
