// Polynomials in Estrin's form, whose short dependency chains matter to a lone trajectory.
// `table` holds the coefficients, lowest first, each in both lanes.
import { add, mul, mulAdd, square } from "./simd";

export function entry(table: usize, index: usize): v128 {
  return v128.load(table + 16 * index);
}

export function twoTerms(t: v128, table: usize): v128 {
  return mulAdd(t, entry(table, 1), entry(table, 0));
}

export function threeTerms(t: v128, table: usize): v128 {
  return mulAdd(t, twoTerms(t, table + 16), entry(table, 0));
}

export function fourTerms(t: v128, table: usize): v128 {
  return mulAdd(square(t), twoTerms(t, table + 32), twoTerms(t, table));
}

export function sixTerms(t: v128, table: usize): v128 {
  return mulAdd(square(square(t)), twoTerms(t, table + 64), fourTerms(t, table));
}

export function sevenTerms(t: v128, table: usize): v128 {
  return mulAdd(
    square(square(t)),
    mulAdd(square(t), entry(table, 6), twoTerms(t, table + 64)),
    fourTerms(t, table),
  );
}

export function eightTerms(t: v128, table: usize): v128 {
  return mulAdd(square(square(t)), fourTerms(t, table + 64), fourTerms(t, table));
}

/** `eightTerms` where the mask holds, and elsewhere the very bits of `sixTerms`. */
export function sixOrEightTerms(t: v128, table: usize, isLong: v128): v128 {
  const top = add(v128.and(mul(square(t), twoTerms(t, table + 96)), isLong), twoTerms(t, table + 64));
  return mulAdd(square(square(t)), top, fourTerms(t, table));
}

export function twelveTerms(t: v128, table: usize): v128 {
  return mulAdd(square(square(square(t))), fourTerms(t, table + 128), eightTerms(t, table));
}
