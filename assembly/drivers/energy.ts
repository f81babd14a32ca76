// H at the start, and its change from there to the state that the caller gets.
import { Column, DISPLACEMENT, ROW, SECANT, START_FRAME, VALUE, X, X_LOW } from "../../src/kernel/contract";
import { columnRow } from "../columns";
import { lanesEnd, pairsEnd, slotOf } from "../lanes";
import { energyChange } from "../math/energy-change";
import { splat, sub } from "../math/simd";
import { prepare, secant, value } from "../potentials/potential";
import { HALF_INVERSE_MASS, LANE, PAIR, read, SIDE_STATE, write } from "../rows";
import { current, fillLanes } from "../tile";

const FINAL_VALUE = memory.data(ROW, PAIR);

function pairFrom(column: usize, i: usize): v128 {
  return f64x2(read(column, slotOf(i)), read(column, slotOf(i + LANE)));
}

/** Needs the parameter rows in slot order, as for `admit`. */
export function measureEnergy(members: i32): void {
  fillLanes(members);
  const startXs = columnRow(Column.StartX);
  const endXs = columnRow(Column.EndX);
  for (let i: usize = 0; i < pairsEnd; i += PAIR) {
    const startX = pairFrom(startXs, i);
    const endX = pairFrom(endXs, i);
    v128.store(i, startX, SIDE_STATE + X);
    v128.store(i, splat(0), SIDE_STATE + X_LOW);
    v128.store(current + i, endX, X);
    v128.store(current + i, splat(0), X_LOW);
    v128.store(i, sub(endX, startX), DISPLACEMENT);
  }
  value(current, 0, pairsEnd);
  memory.copy(FINAL_VALUE, VALUE, pairsEnd);
  value(SIDE_STATE, 0, pairsEnd);
  prepare(SIDE_STATE, START_FRAME, 0, pairsEnd);
  secant(SIDE_STATE, false, 0, pairsEnd);
  const startPs = columnRow(Column.StartP);
  const endPs = columnRow(Column.EndP);
  const energies = columnRow(Column.Energy);
  const errors = columnRow(Column.EnergyError);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    const before = read(VALUE, lane);
    const bySecant = read(SECANT, lane) * read(DISPLACEMENT, lane);
    const rise = inline.always(energyChange(before, read(FINAL_VALUE, lane), bySecant));
    const startP = read(startPs, lane);
    const p = read(endPs, lane);
    const halfInverseMass = read(HALF_INVERSE_MASS, lane);
    write(energies, lane, startP * halfInverseMass * startP + before);
    write(errors, lane, (p - startP) * halfInverseMass * (p + startP) + rise);
  }
}
