// Newton's step of a plain method, h·(I − hA/2)⁻¹·b, for one member. Only a long step needs it: there h·φ₁(hA) is too
// unlike that matrix for the iteration to converge.

import * as plugin from "../../generated/entries";
import { PAIR, pairOf, read, write } from "../../rows";
import { allocate } from "../memory";
import { Delta, delta } from "../method";
import { movingEnd, rowSize, variablesEnd } from "../system";

/** `size` equations, each followed by its right-hand side. */
let matrix: usize = 0;
let size: i32 = 0;
let unitVector: usize = 0;
let product: usize = 0;

export function allocateElimination(): void {
  if (delta !== Delta.Plain) return;
  size = <i32>(movingEnd / rowSize);
  matrix = allocate(8 * size * (size + 1));
  unitVector = allocate(variablesEnd);
  product = allocate(variablesEnd);
}

function entry(row: i32, column: i32): f64 {
  return load<f64>(matrix + 8 * (row * (size + 1) + column));
}

function setEntry(row: i32, column: i32, value: f64): void {
  store<f64>(matrix + 8 * (row * (size + 1) + column), value);
}

function fillMatrix(lane: usize, h: f64, b: usize): void {
  for (let column = 0; column < size; column++) {
    for (let k = 0; k * <i32>rowSize < <i32>variablesEnd; k++)
      write(unitVector + k * rowSize, lane, k === column ? 1 : 0);
    plugin.linearRates(unitVector, product, pairOf(lane), pairOf(lane) + PAIR);
    for (let row = 0; row < size; row++)
      setEntry(row, column, (row === column ? 1 : 0) - (h / 2) * read(product + row * rowSize, lane));
    setEntry(column, size, h * read(b + column * rowSize, lane));
  }
}

/** Gauss–Jordan elimination with partial pivoting. Writes the vector `to`. */
export function eliminate(lane: usize, h: f64, b: usize, to: usize): void {
  fillMatrix(lane, h, b);
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let row = k + 1; row < size; row++) if (abs(entry(row, k)) > abs(entry(best, k))) best = row;
    const pivot = entry(best, k);
    for (let column = k; column <= size; column++) {
      const value = entry(best, column) / pivot;
      setEntry(best, column, entry(k, column));
      setEntry(k, column, value);
    }
    for (let row = 0; row < size; row++) {
      const factor = entry(row, k);
      if (row === k || factor === 0) continue;
      for (let column = k; column <= size; column++)
        setEntry(row, column, entry(row, column) - factor * entry(k, column));
    }
  }
  for (let k = 0; k < size; k++) write(to + k * rowSize, lane, entry(k, size));
}
