// H at the start, and its change since.
import { Column, DISPLACEMENT, SECANT, START_FRAME, VALUE, X, X_LOW } from "../../src/kernel/contract";
import { prepare, secant, value } from "../potentials/potential";
import { DRIVER_ROWS, INVERSE_MASS, LANE, read, readColumn, SIDE_STATE, write, writeColumn } from "../rows";
import { momentum, position } from "../state";
import { current, fillLanes, lanesEnd, pairsEnd, slotOf } from "../tile";

const FINAL_VALUE = DRIVER_ROWS;

/** Needs the parameter rows in slot order, as for `admit`. */
export function measureEnergy(members: i32): void {
  fillLanes(members);
  for (let lane: usize = 0; lane < pairsEnd; lane += LANE) {
    const startX = readColumn(Column.StartX, slotOf(lane));
    write(SIDE_STATE + X, lane, startX);
    write(SIDE_STATE + X_LOW, lane, 0);
    // The error reported is that of the rounded state, which is what the caller gets.
    write(current + X, lane, position(current, lane));
    write(current + X_LOW, lane, 0);
    write(DISPLACEMENT, lane, read(current + X, lane) - startX);
  }
  value(current, 0, pairsEnd);
  memory.copy(FINAL_VALUE, VALUE, pairsEnd);
  value(SIDE_STATE, 0, pairsEnd);
  prepare(SIDE_STATE, START_FRAME, 0, pairsEnd);
  secant(SIDE_STATE, false, 0, pairsEnd);
  for (let lane: usize = 0; lane < lanesEnd; lane += LANE) {
    const before = read(VALUE, lane);
    const after = read(FINAL_VALUE, lane);
    // The secant keeps the digits that subtraction loses, but over a long way it may lose more of its own.
    const bySecant = read(SECANT, lane) * read(DISPLACEMENT, lane);
    const agrees =
      isFinite(after) && abs(bySecant - (after - before)) <= 4 * f64.EPSILON * (abs(before) + abs(after));
    const startP = readColumn(Column.StartP, lane);
    const p = momentum(current, lane);
    const halfInverseMass = read(INVERSE_MASS, lane) / 2;
    writeColumn(Column.Energy, lane, startP * halfInverseMass * startP + before);
    writeColumn(
      Column.EnergyError,
      lane,
      (p - startP) * halfInverseMass * (p + startP) + (agrees ? bySecant : after - before),
    );
  }
}
