// The potential's derivatives at a point along the step.
import { PROBE_FRAME, X } from "../../src/kernel/contract";
import { mul, splat } from "../math/simd";
import { prepare } from "../potentials/potential";
import { PAIR, PROBE_STATE } from "../rows";
import { moveBy } from "./update";

/** Prepares PROBE_FRAME at x + factor·offset, with `offset` a row. */
export function probeAt(from: usize, offset: usize, factor: f64, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    moveBy(from + i + X, PROBE_STATE + i + X, mul(v128.load(offset + i), splat(factor)), splat(0));
  }
  prepare(PROBE_STATE, PROBE_FRAME, begin, end);
}
