// The response h·φ₁(hA)·b, with A the Jacobian and φ₁(z) = (eᶻ − 1)/z. That is where ż = Az + b gets from 0 in
// the time h, so its Taylor series gives it, with no matrix but the sparse A itself.

import { MotionEntry, ROW, VECTOR, VECTORS, Vector } from "../../../src/kernel/contract";
import { add, div, magnitude, mul, splat } from "../../math/simd";
import { LANE, PAIR, read, write } from "../../rows";
import { DISPLACEMENT, RESULTS } from "../memory";
import { isPlainMethod } from "../settings";
import { call, movingEnd } from "../system";
import { eliminate } from "./elimination";
import { largestPhase } from "./spectrum";

/** 2⁻⁴⁸ of a variable's displacement. After a term that small, the next is below rounding error. */
const NEGLIGIBLE: f64 = 3.552713678800501e-15;
/** A series that needs more terms has h·|λ| near 3 for some eigenvalue λ. */
const USUAL_TERMS = 24;
/** Enough for h·|λ| up to PART_PHASE. */
const MOST_TERMS = 32;
const PART_PHASE: f64 = 2;

/** Into how many parts the step is cut; 0 until a long series has called for a look at the eigenvalues. */
export const PARTS = memory.data(ROW, PAIR);
/** The part's length, while its series goes on. */
const SPAN = memory.data(ROW, PAIR);

export const RESPONSE = VECTORS + Vector.Response * VECTOR;
const TERM = RESPONSE + VECTOR;
/** The terms that the plugin adds up in one call. */
let firstTerms: i32 = 0;

export function useResponseTerms(terms: i32): void {
  firstTerms = terms;
}

/** Ends the series of the lanes whose last term no longer counts in the displacement. Returns whether any lane goes on. */
function anyGoesOn(begin: usize, end: usize): bool {
  const rows = movingEnd;
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    let matters = splat(0);
    for (let at = i; at < rows; at += ROW) {
      const size = add(magnitude(v128.load(at, RESPONSE)), magnitude(v128.load(at, DISPLACEMENT)));
      matters = v128.or(matters, f64x2.gt(magnitude(v128.load(at, TERM)), mul(size, splat(NEGLIGIBLE))));
    }
    const span = v128.and(v128.load(i, SPAN), matters);
    v128.store(i, span, SPAN);
    any = v128.or(any, span);
  }
  return v128.any_true(any);
}

/** Adds the term of order k, which is h/k times RESULTS. */
function addTerm(k: i32, begin: usize, end: usize): void {
  for (let at: usize = 0; at < movingEnd; at += ROW) {
    for (let i = begin; i < end; i += PAIR) {
      const span = v128.load(i, SPAN);
      const part = v128.and(
        mul(mul(span, splat(1.0 / k)), v128.load(at + i, RESULTS)),
        f64x2.ne(span, splat(0)),
      );
      v128.store(at + i, part, TERM);
      v128.store(at + i, add(v128.load(at + i, RESPONSE), part), RESPONSE);
    }
  }
}

/** Goes on from the term of order `done`, up to the order `last`. Returns whether any lane needs more. */
function addTerms(done: i32, last: i32, begin: usize, end: usize): bool {
  for (let k = done + 1; anyGoesOn(begin, end); k++) {
    if (k > last) return true;
    call(MotionEntry.LinearRates, 0, TERM, RESULTS, begin, end);
    addTerm(k, begin, end);
  }
  return false;
}

/** Starts again, for the lanes that have PARTS. */
function respondInParts(steps: usize, b: usize, first: usize, begin: usize, end: usize): void {
  let most: f64 = 0;
  for (let lane = begin; lane < end; lane += LANE) {
    if (read(PARTS, lane) === 0 || read(steps, lane) === 0) continue;
    most = max(most, read(PARTS, lane));
    for (let k: usize = 0; k < movingEnd; k += ROW) write(RESPONSE + k, lane, 0);
  }
  for (let part: f64 = 0; part < most; part++) {
    call(MotionEntry.LinearRates, 0, RESPONSE, RESULTS, begin, end);
    for (let i = begin; i < end; i += PAIR) {
      const parts = v128.load(i, PARTS);
      v128.store(i, v128.and(div(v128.load(steps + i), parts), f64x2.lt(splat(part), parts)), SPAN);
      for (let k = first + i; k < movingEnd; k += ROW)
        v128.store(k, add(v128.load(k, RESULTS), v128.load(b + k)), RESULTS);
    }
    addTerm(1, begin, end);
    addTerms(1, MOST_TERMS, begin, end);
  }
}

/**
 * Fills RESPONSE for the lanes whose step is not 0. Before the row `first`, which is 0 or `momenta`, b counts as 0.
 * A lane whose step is too large fails, and its step becomes 0.
 */
export function respond(steps: usize, b: usize, first: usize, begin: usize, end: usize): void {
  let anyInParts = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    const parts = v128.load(i, PARTS);
    v128.store(i, v128.and(v128.load(steps + i), f64x2.eq(parts, splat(0))), SPAN);
    anyInParts = v128.or(anyInParts, parts);
  }
  call(first > 0 ? MotionEntry.RespondToForces : MotionEntry.Respond, SPAN, b, RESPONSE, begin, end);
  const anyLong = addTerms(firstTerms, USUAL_TERMS, begin, end);
  for (let lane = begin; anyLong && lane < end; lane += LANE) {
    if (read(SPAN, lane) === 0) continue;
    const phase = largestPhase(lane, read(steps, lane));
    if (isNaN(phase)) write(steps, lane, 0);
    else write(PARTS, lane, max(1, ceil(phase / PART_PHASE)));
  }
  if (!anyLong && !v128.any_true(anyInParts)) return;
  if (!isPlainMethod()) respondInParts(steps, b, first, begin, end);
  else
    for (let lane = begin; lane < end; lane += LANE)
      if (read(PARTS, lane) !== 0 && read(steps, lane) !== 0) eliminate(lane, read(steps, lane), b, RESPONSE);
}
