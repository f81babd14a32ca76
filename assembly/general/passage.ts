// Close to a pole the kinetic energy dwarfs H, and each step's rounding error is a share of that. So there, and on the
// way out, the energy is held against the start after every step. Where that error exceeds H itself, it is a collision.

import { Column, MotionEntry, MotionTrait, ROW, Status } from "../../src/kernel/contract";
import { pairsEnd } from "../lanes";
import { add, magnitude, mul, splat, sub } from "../math/simd";
import { copyRow, LANE, PAIR, read, write, ZEROS } from "../rows";
import { loadState } from "./energy";
import { SLOPES } from "./gradient";
import { endMember } from "./members";
import { CURRENT, DISPLACEMENT, ELAPSED, RESULTS, SIDE, START_ENERGY, STEPS } from "./memory";
import { gridStep } from "./settings";
import { call, firstPassable, has, momenta, variablesEnd, work } from "./system";

/** Of p·ẋ over the energies at the start. */
const DEEP: f64 = 64;
/** 2⁻⁶⁰ of the time elapsed. A motion that merely started with no energy takes no such step. */
const COLLISION_STEP: f64 = 8.673617379884035e-19;

/** A mask. */
export const IS_DEEP = memory.data(ROW, PAIR);

export function watchesPassages(): bool {
  return firstPassable > 0 && gridStep === 0 && has(MotionTrait.Conservative);
}

/** Fills START_ENERGY with |H| plus the kinetic energy. The members must be in the lanes of their slots. */
export function measureStarts(): void {
  copyRow(ZEROS, IS_DEEP, 0, pairsEnd);
  if (!watchesPassages()) return;
  loadState(SIDE, Column.StartX, Column.StartP);
  for (let k: usize = 0; k < variablesEnd; k += ROW)
    for (let i: usize = 0; i < pairsEnd; i += PAIR)
      v128.store(k + i, k < momenta ? splat(0) : sub(splat(0), v128.load(k + i, SIDE)), DISPLACEMENT);
  call(MotionEntry.Energy, SIDE, DISPLACEMENT, RESULTS, 0, pairsEnd);
  for (let i: usize = 0; i < pairsEnd; i += PAIR)
    v128.store(
      i,
      add(magnitude(v128.load(i, RESULTS)), magnitude(v128.load(i, RESULTS + ROW))),
      START_ENERGY,
    );
}

function failIfColliding(lane: usize, kinetic: f64): void {
  const h = abs(read(STEPS, lane));
  if (h === 0 || h > COLLISION_STEP * abs(read(ELAPSED, lane))) return;
  if (!(kinetic * f64.EPSILON > read(START_ENERGY, lane))) return;
  endMember(lane, Status.Singularity);
  write(STEPS, lane, 0);
}

/** Fills IS_DEEP. */
export function findDeep(begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    let kinetic = splat(0);
    for (let k = momenta + i; k < work; k += ROW)
      kinetic = add(kinetic, magnitude(mul(v128.load(k, CURRENT), v128.load(k, SLOPES))));
    const isDeep = f64x2.gt(kinetic, mul(v128.load(i, START_ENERGY), splat(DEEP)));
    v128.store(i, isDeep, IS_DEEP);
    if (!v128.any_true(isDeep)) continue;
    failIfColliding(i, f64x2.extract_lane(kinetic, 0));
    failIfColliding(i + LANE, f64x2.extract_lane(kinetic, 1));
  }
}
