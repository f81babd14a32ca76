// The response h·φ₁(hA)·b, with A the Jacobian and φ₁(z) = (eᶻ − 1)/z. That is where ż = Az + b gets from 0 in
// the time h, so its Taylor series gives it, with no matrix but the sparse A itself.

import { ROW, VECTOR, VECTORS } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { add, div, magnitude, mul, splat } from "../../math/simd";
import { copyRow, LANE, PAIR, read, write, ZEROS } from "../../rows";
import { allocate, DISPLACEMENT, Vector } from "../memory";
import { Delta, delta } from "../method";
import { movingEnd, rowSize, variablesEnd } from "../system";
import { eliminate } from "./elimination";
import { allocateRelaxation } from "./relaxation";
import { largestPhase } from "./spectrum";

/** 2⁻⁴⁸ of a variable's displacement. After a term that small, the next is below rounding error. */
const NEGLIGIBLE: f64 = 3.552713678800501e-15;
/** A series that needs more terms has h·|λ| near 3 for some eigenvalue λ. */
const USUAL_TERMS = 24;
/** Enough for h·|λ| up to PART_PHASE. */
const MOST_TERMS = 32;
const PART_PHASE: f64 = 2;

/** Into how many parts the step is cut; 0 until a long series has called for a look at the eigenvalues. */
const PARTS = memory.data(ROW, PAIR);
/** The part's length, while its series goes on. */
const SPAN = memory.data(ROW, PAIR);

/** The last term so far, and A times it. */
const TERM = VECTORS + Vector.Term * VECTOR;
let product: usize = 0;
/** The terms that the plugin adds up in one call. */
let firstTerms: i32 = 0;
/** Whether PARTS has been filled in this step. */
export let hasParts: bool = false;

export function allocateResponses(terms: i32): void {
  firstTerms = terms;
  product = allocate(variablesEnd);
  allocateRelaxation();
}

/** Whether `sumFirstTerms` can be enough. For a large system it gives only one. */
export function sumsManyTerms(): bool {
  return firstTerms > 1;
}

/** Call it for each new step. */
export function beginResponses(): void {
  hasParts = false;
}

/** A mask: at `at`, the series may end with its last term, given the size of the displacement that it leads to. */
export function isSummed(at: usize, size: v128): v128 {
  // That size is at most twice the one that `anyGoesOn` goes by.
  return f64x2.le(magnitude(v128.load(at, TERM)), mul(size, splat(NEGLIGIBLE / 2)));
}

/** Ends the series of the lanes whose last term no longer counts in the displacement. Returns whether any lane goes on. */
function anyGoesOn(move: usize, response: usize, begin: usize, end: usize): bool {
  const rows = movingEnd;
  let any = splat(0);
  for (let i = begin; i < end; i += PAIR) {
    let matters = splat(0);
    for (let at = i; at < rows; at += rowSize) {
      const size = f64x2.pmax(
        magnitude(v128.load(move + at, DISPLACEMENT)),
        magnitude(v128.load(response + at)),
      );
      matters = v128.or(matters, f64x2.gt(magnitude(v128.load(at, TERM)), mul(size, splat(NEGLIGIBLE))));
    }
    const span = v128.and(v128.load(i, SPAN), matters);
    v128.store(i, span, SPAN);
    any = v128.or(any, span);
  }
  return v128.any_true(any);
}

/** Adds the term of order k, which is h/k times `product`. */
function addTerm(k: i32, response: usize, begin: usize, end: usize): void {
  const share = splat(1.0 / k);
  for (let at: usize = 0; at < movingEnd; at += rowSize) {
    for (let i = begin; i < end; i += PAIR) {
      const span = v128.load(i, SPAN);
      const part = v128.and(mul(mul(span, share), v128.load(product + at + i)), f64x2.ne(span, splat(0)));
      v128.store(at + i, part, TERM);
      v128.store(response + at + i, add(v128.load(response + at + i), part));
    }
  }
}

/** Goes on from the term of order `done`, up to the order `last`. Returns whether any lane needs more. */
function addTerms(move: usize, response: usize, done: i32, last: i32, begin: usize, end: usize): bool {
  for (let k = done + 1; anyGoesOn(move, response, begin, end); k++) {
    if (k > last) return true;
    plugin.linearRates(TERM, product, begin, end);
    addTerm(k, response, begin, end);
  }
  return false;
}

/** Fills PARTS for the lanes whose series still goes on. */
function cutIntoParts(move: usize, steps: usize, begin: usize, end: usize): void {
  if (!hasParts) copyRow(ZEROS, PARTS, begin, end);
  hasParts = true;
  for (let lane = begin; lane < end; lane += LANE) {
    if (read(SPAN, lane) === 0) continue;
    const phase = largestPhase(move, lane, read(steps, lane));
    if (isNaN(phase)) write(steps, lane, 0);
    else write(PARTS, lane, max(1, ceil(phase / PART_PHASE)));
  }
}

/** Starts again, for the lanes that have PARTS. */
function respondInParts(
  move: usize,
  steps: usize,
  b: usize,
  first: usize,
  response: usize,
  begin: usize,
  end: usize,
): void {
  let most: f64 = 0;
  for (let lane = begin; lane < end; lane += LANE) {
    if (read(PARTS, lane) === 0 || read(steps, lane) === 0) continue;
    most = max(most, read(PARTS, lane));
    for (let k: usize = 0; k < movingEnd; k += rowSize) write(response + k, lane, 0);
  }
  for (let part: f64 = 0; part < most; part++) {
    plugin.linearRates(response, product, begin, end);
    for (let i = begin; i < end; i += PAIR) {
      const parts = v128.load(i, PARTS);
      v128.store(i, v128.and(div(v128.load(steps + i), parts), f64x2.lt(splat(part), parts)), SPAN);
      for (let k = first + i; k < movingEnd; k += rowSize)
        v128.store(product + k, add(v128.load(product + k), v128.load(b + k)));
    }
    addTerm(1, response, begin, end);
    addTerms(move, response, 1, MOST_TERMS, begin, end);
  }
}

/**
 * Fills `response` with its first terms, for the lanes whose step is not 0. Before the row `first`, which is 0 or
 * `firstControlled`, b counts as 0.
 */
export function sumFirstTerms(
  steps: usize,
  b: usize,
  first: usize,
  response: usize,
  begin: usize,
  end: usize,
): void {
  for (let i = begin; hasParts && i < end; i += PAIR)
    v128.store(i, v128.and(v128.load(steps + i), f64x2.eq(v128.load(i, PARTS), splat(0))), SPAN);
  const spans = hasParts ? SPAN : steps;
  if (first > 0) plugin.respondToForces(spans, b, response, TERM, begin, end);
  else plugin.respond(spans, b, response, TERM, begin, end);
}

/**
 * Adds whatever more a lane needs. `response` may be the move's displacement itself. A lane whose step is too large fails
 * in `move`, and its step becomes 0.
 */
export function completeResponse(
  move: usize,
  steps: usize,
  b: usize,
  first: usize,
  response: usize,
  begin: usize,
  end: usize,
): void {
  if (!hasParts) copyRow(steps, SPAN, begin, end);
  if (addTerms(move, response, firstTerms, USUAL_TERMS, begin, end)) cutIntoParts(move, steps, begin, end);
  if (!hasParts) return;
  if (delta !== Delta.Plain) respondInParts(move, steps, b, first, response, begin, end);
  else
    for (let lane = begin; lane < end; lane += LANE)
      if (read(PARTS, lane) !== 0 && read(steps, lane) !== 0) eliminate(lane, read(steps, lane), b, response);
}
