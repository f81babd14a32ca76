// Fails the fixed steps that leap a barrier. Only the coordinates move along the line that is searched.
import { List, ROW, Status, SystemTrait } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { splat } from "../../math/simd";
import { LANE, PAIR, pairOf, read, write } from "../../rows";
import { leapsBarrier, mayPassFeature, screenForBarriers } from "../../search/barriers";
import { suspectsOf } from "../../search/halving";
import { functionsIn, rowOf, TIME, variables, watch } from "../../search/lists";
import { endNode, moveVariable, startNode } from "../../search/nodes";
import { isCoordinate } from "../mechanics";
import { endMember, isRunning } from "../members";
import { allocate, CURRENT, DISPLACEMENT, FALLEN, LAST_SWITCH, NEXT, STEPS } from "../memory";
import { has, rowSize, switches } from "../system";
import { fillNode } from "./path";

const SHARES = memory.data(2 * ROW, PAIR);

/** By barrier. */
let kineticAtStart: usize = 0;
let kineticAtEnd: usize = 0;

export function allocateBarriers(): void {
  kineticAtStart = allocate(functionsIn(List.Barriers) * ROW);
  kineticAtEnd = allocate(functionsIn(List.Barriers) * ROW);
}

/** What lies between two switches may be narrow, whatever its formula. */
function doubtsIn(i: usize): v128 {
  const meetsSwitch = f64x2.ne(v128.or(v128.load(i, LAST_SWITCH), v128.load(i, FALLEN)), splat(0));
  return v128.or(mayPassFeature(SHARES, i), switches > 0 ? meetsSwitch : splat(0));
}

function isInDoubt(lane: usize): bool {
  return (i64x2.bitmask(doubtsIn(pairOf(lane))) & (lane === pairOf(lane) ? 1 : 2)) !== 0;
}

function searchSteps(begin: usize, end: usize): void {
  watch(List.Barriers);
  fillNode(startNode, CURRENT, 0, begin, end);
  fillNode(endNode, NEXT, 0, begin, end);
  for (let place = 0; place < variables; place++) {
    if (rowOf(place) !== TIME && isCoordinate(rowOf(place) * rowSize)) continue;
    for (let i = begin; i < end; i += PAIR) moveVariable(endNode, place, i, splat(0), splat(0));
  }
  plugin.kinetic(CURRENT, kineticAtStart, begin, end);
  plugin.kinetic(NEXT, kineticAtEnd, begin, end);
  screenForBarriers(kineticAtStart, kineticAtEnd, has(SystemTrait.Conserved), begin, end);
  for (let i = begin; i < end; i += PAIR) {
    for (let lane = i, suspects = suspectsOf(i); suspects; lane += LANE, suspects >>= 1) {
      if (
        !(suspects & 1) ||
        !isRunning(lane) ||
        read(STEPS, lane) === 0 ||
        !isInDoubt(lane) ||
        !leapsBarrier(lane)
      )
        continue;
      endMember(lane, Status.Singularity);
      write(STEPS, lane, 0);
    }
  }
}

export function failTunnelled(begin: usize, end: usize): void {
  plugin.reaches(CURRENT, NEXT + DISPLACEMENT, SHARES, begin, end);
  for (let i = begin; i < end; i += PAIR) if (v128.any_true(doubtsIn(i))) searchSteps(i, i + PAIR);
}
