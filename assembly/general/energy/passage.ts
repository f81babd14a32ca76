// Close to a pole the kinetic energy dwarfs H, and each step's rounding error is a share of that. So there, and on the
// way out, the energy is held against the start after every step. Where that error exceeds H itself, it is a collision.

import { ROW, Status, SystemTrait } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { pairsEnd } from "../../lanes";
import { add, magnitude, mul, splat, sub } from "../../math/simd";
import { copyRow, LANE, PAIR, read, write, ZEROS } from "../../rows";
import { isMomentum, mechanicalEnd, momenta } from "../mechanics";
import { endMember } from "../members";
import { CURRENT, DISPLACEMENT, ELAPSED, SIDE, SLOPES, START_ENERGY, STEP } from "../memory";
import { gridStep } from "../settings";
import { firstPassable, has, rowSize, variablesEnd } from "../system";
import { loadStart } from "./start";

/** A passage is deep once Σ|p·ẋ| is this many times START_ENERGY, so that a step's rounding costs two digits of that. */
const DEEP: f64 = 64;
/** 2⁻⁶⁰ of the time elapsed. A motion that merely started with no energy takes no such step. */
const COLLISION_STEP: f64 = 8.673617379884035e-19;

/** A mask. */
export const IS_DEEP = memory.data(ROW, PAIR);
const LESS_KINETIC = memory.data(ROW, PAIR);

export function watchesPassages(): bool {
  return firstPassable > 0 && gridStep === 0 && has(SystemTrait.Conserved);
}

/** Fills START_ENERGY with |H| plus the kinetic energy, which is what H loses on a side step to rest. */
export function measureStarts(): void {
  copyRow(ZEROS, IS_DEEP, 0, pairsEnd);
  if (!watchesPassages()) return;
  const start = loadStart(0, pairsEnd);
  for (let k: usize = 0; k < variablesEnd; k += rowSize)
    for (let at = k; at < k + pairsEnd; at += PAIR)
      v128.store(at, isMomentum(k) ? sub(splat(0), v128.load(start + at)) : splat(0), SIDE + DISPLACEMENT);
  plugin.energy(start, SIDE + DISPLACEMENT, START_ENERGY, LESS_KINETIC, 0, pairsEnd);
  for (let i: usize = 0; i < pairsEnd; i += PAIR)
    v128.store(
      i,
      add(magnitude(v128.load(i, START_ENERGY)), magnitude(v128.load(i, LESS_KINETIC))),
      START_ENERGY,
    );
}

function failIfColliding(move: usize, lane: usize, kinetic: f64): void {
  const h = abs(read(move + STEP, lane));
  if (h === 0 || h > COLLISION_STEP * abs(read(ELAPSED, lane))) return;
  if (!(kinetic * f64.EPSILON > read(START_ENERGY, lane))) return;
  endMember(lane, Status.Singularity);
  write(move + STEP, lane, 0);
}

/** Fills IS_DEEP. */
export function findDeep(move: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    let kinetic = splat(0);
    for (let k = momenta + i; k < mechanicalEnd; k += rowSize)
      kinetic = add(kinetic, magnitude(mul(v128.load(k, CURRENT), v128.load(move + k, SLOPES))));
    const isDeep = f64x2.gt(kinetic, mul(v128.load(i, START_ENERGY), splat(DEEP)));
    v128.store(i, isDeep, IS_DEEP);
    if (!v128.any_true(isDeep)) continue;
    failIfColliding(move, i, f64x2.extract_lane(kinetic, 0));
    failIfColliding(move, i + LANE, f64x2.extract_lane(kinetic, 1));
  }
}
