// The one search for switches, crossings and barriers. A plugin bounds each function of a list, and its rate, over a piece
// of a step's path. A piece is halved until those bounds prove of each function that it keeps clear of its floor, or that
// it only rises or only falls. Then the values at the piece's ends show all that happens within it.
import { BoundRow, List, ROW } from "../../src/kernel/contract";
import * as plugin from "../generated/entries";
import { sameSign } from "../math/bracket";
import { ROUNDING } from "../math/rounding";
import { splat } from "../math/simd";
import { PAIR, pairOf, read, ZEROS } from "../rows";
import { functions, functionsIn, hoistObservers, variablesIn } from "./lists";
import { allocateNodes, endNode, innerNode, placeEndNodes, shareOf, spareNode, startNode } from "./nodes";

/** What is known of a function over a piece. */
export enum Verdict {
  Clear,
  Monotone,
  /** It is within rounding error of its floor. */
  Flat,
  /** Nothing, though the piece is as short as can be. There is a pole or a jump, as a rule. */
  Unresolved,
  Open,
}

/** Fills a node of the pair that holds `lane`. Its share of the step is there already. */
export type Locate = (node: usize, lane: usize) => void;
/** Is shown the pieces in their order, by the shares at their ends. Returns whether the search is over. */
export type Visit = (lane: usize, a: f64, b: f64) => bool;

/** 2⁻⁵⁰ of a step. */
const FINEST: f64 = 8.881784197001252e-16;
/**
 * Terms that cancel all along the path, as in sin²t + cos²t − 1, would take millions of pieces to bound to rounding error.
 * So after this many with no change of sign, 2⁻¹⁶ of the terms has to do.
 */
const PATIENCE = 256;
const COARSE_SLACK: f64 = 1.0 / 65536;
/** Nor may that do, as under a root. After this many, a piece of 2⁻¹¹ of the step is judged by its ends. */
const LAST_PATIENCE = 4096;
const COARSE_WIDTH: f64 = 1.0 / 2048;
/** 2⁻³² of a step. Zeros that are closer may be without end, as those of sin(1/x), and are no progress. */
const CROWDED: f64 = 2.3283064365386963e-10;

const BOUNDS_SIZE = BoundRow.Count * ROW;

let hasLists: bool = false;

// By function.
let stepBounds: usize = 0;
let pieceBounds: usize = 0;
let values: usize = 0;
export let floors: usize = 0;
/** One number each: the verdict on the last piece, and the width of a piece that is too short to halve. */
let verdicts: usize = 0;
let finest: usize = 0;

// What is sought.
let hasFloors: bool = false;
let hasTwoSides: bool = false;
let direction: f64 = 0;

// The search in hand.
let lane: usize = 0;
let locate: Locate = (_node: usize, _lane: usize): void => {};
let visit: Visit = (_lane: usize, _a: f64, _b: f64): bool => true;
let bounds: usize = 0;
let pieceEnd: usize = 0;
let fruitless: i32 = 0;

/** Gives out the search's rows from the address `from` on, and returns where they end. Call it after `useWatchlist`. */
export function allocateSearch(from: usize): usize {
  let mostFunctions = 0;
  let mostVariables = 0;
  for (let list = 0; list < List.Count; list++) {
    mostFunctions = max(mostFunctions, functionsIn(list));
    mostVariables = max(mostVariables, variablesIn(list));
  }
  hasLists = mostFunctions > 0;
  if (!hasLists) return from;
  stepBounds = from;
  pieceBounds = stepBounds + mostFunctions * BOUNDS_SIZE;
  values = pieceBounds + mostFunctions * BOUNDS_SIZE;
  floors = values + mostFunctions * ROW;
  verdicts = floors + mostFunctions * ROW;
  finest = verdicts + mostFunctions * PAIR;
  return allocateNodes(finest + mostFunctions * PAIR, mostVariables);
}

/** Call it when the lanes up to `end` have their members. */
export function beginSearches(end: usize): void {
  if (hasLists) placeEndNodes(end);
  hoistObservers(end);
}

/** Bounds the functions over whole steps, to see where one may fall below its row in `floors`, or else below 0. */
export function screenForFalls(usesFloors: bool, begin: usize, end: usize): void {
  hasFloors = usesFloors;
  hasTwoSides = false;
  direction = -1;
  plugin.enclose(startNode, endNode, stepBounds, begin, end);
}

/** The same for zeros from either side: rising ones if `wanted` is positive, falling ones if it is negative, and else all. */
export function screenForZeros(wanted: f64, begin: usize, end: usize): void {
  screenForFalls(false, begin, end);
  hasTwoSides = true;
  direction = wanted;
}

function floorRow(index: i32): usize {
  return hasFloors ? floors + index * ROW : ZEROS;
}

/** A mask: both numbers are on a side of the floor where a function may stay. */
function areAside(a: v128, b: v128, floor: v128): v128 {
  const above = v128.and(f64x2.gt(a, floor), f64x2.gt(b, floor));
  return hasTwoSides ? v128.or(above, v128.and(f64x2.lt(a, floor), f64x2.lt(b, floor))) : above;
}

/** Which lanes of a pair must be searched, as two bits. */
export function suspectsOf(i: usize): i32 {
  let isQuiet = i64x2.splat(-1);
  for (let at = stepBounds + i, k = 0; k < functions; k++, at += BOUNDS_SIZE) {
    const floor = v128.load(floorRow(k) + i);
    const last = v128.load(at, BoundRow.AtTo * ROW);
    // The bounds hold only where there is a value.
    const isClear = v128.and(
      areAside(v128.load(at, BoundRow.Lower * ROW), v128.load(at, BoundRow.Upper * ROW), floor),
      f64x2.eq(last, last),
    );
    if (i64x2.all_true(isClear)) continue;
    const endsAside = areAside(
      v128.load(at, BoundRow.AtFrom * ROW),
      v128.load(at, BoundRow.AtTo * ROW),
      floor,
    );
    let rises = f64x2.ge(v128.load(at, BoundRow.LeastRate * ROW), splat(0));
    let falls = f64x2.le(v128.load(at, BoundRow.MostRate * ROW), splat(0));
    if (direction >= 0) rises = v128.and(rises, endsAside);
    if (direction <= 0) falls = v128.and(falls, endsAside);
    isQuiet = v128.and(isQuiet, v128.or(isClear, v128.or(rises, falls)));
  }
  return i64x2.bitmask(v128.not(isQuiet));
}

export function boundsOverStep(index: i32, row: BoundRow, i: usize): v128 {
  return v128.load(stepBounds + index * BOUNDS_SIZE + row * ROW + i);
}

export function boundOverStep(index: i32, row: BoundRow, ofLane: usize): f64 {
  return read(stepBounds + index * BOUNDS_SIZE + row * ROW, ofLane);
}

/** Over the piece that is being visited. */
export function boundOf(index: i32, row: BoundRow): f64 {
  return read(bounds + index * BOUNDS_SIZE + row * ROW, lane);
}

export function verdictOn(index: i32): Verdict {
  return load<Verdict>(verdicts + index * PAIR);
}

function place(node: usize, share: f64): usize {
  v128.store(node + pairOf(lane), splat(share));
  locate(node, lane);
  return node;
}

export function valueAtNode(index: i32, node: usize, ofLane: usize): f64 {
  plugin.valuesAt(node, values, pairOf(ofLane), pairOf(ofLane) + PAIR);
  return read(values + index * ROW, ofLane);
}

/** The size of a function's terms. */
export function sizeAtNode(index: i32, node: usize, ofLane: usize): f64 {
  plugin.sizesAt(node, values, pairOf(ofLane), pairOf(ofLane) + PAIR);
  return read(values + index * ROW, ofLane);
}

/** The rounding error of a function at the end of the piece that is being visited. */
export function roundingOf(index: i32): f64 {
  return ROUNDING * sizeAtNode(index, pieceEnd, lane);
}

/** For a visitor. */
export function valueOnPath(index: i32, share: f64): f64 {
  return valueAtNode(index, place(spareNode(lane), share), lane);
}

/** Rounding error, by the terms at the piece's ends. A function that starts on its floor has none yet, and may grow as s². */
function slackOf(index: i32, from: usize, to: usize): f64 {
  const startsOnFloor =
    from === startNode && !hasTwoSides && boundOf(index, BoundRow.AtFrom) <= read(floorRow(index), lane);
  const here = sizeAtNode(index, to, lane);
  const size = startsOnFloor
    ? max(here, min(here / shareOf(to, lane) / shareOf(to, lane), sizeAtNode(index, endNode, lane)))
    : min(here, sizeAtNode(index, from, lane));
  return isFinite(size) ? size * (fruitless < PATIENCE ? ROUNDING : COARSE_SLACK) : 0;
}

function changesSign(index: i32): bool {
  return sameSign(boundOf(index, BoundRow.AtFrom), -boundOf(index, BoundRow.AtTo));
}

function judge(index: i32, from: usize, to: usize): Verdict {
  const floor = read(floorRow(index), lane);
  const below = floor - boundOf(index, BoundRow.Lower);
  const above = boundOf(index, BoundRow.Upper) - floor;
  const hasValue = hasTwoSides || !isNaN(boundOf(index, BoundRow.AtTo));
  if (hasValue && (below < 0 || (hasTwoSides && above < 0))) return Verdict.Clear;
  const leastRate = boundOf(index, BoundRow.LeastRate);
  if (leastRate >= 0 || boundOf(index, BoundRow.MostRate) <= 0) return Verdict.Monotone;
  const width = shareOf(to, lane) - shareOf(from, lane);
  // The sizes cost more than a few halvings.
  if (width < 1.0 / 8 && !isNaN(leastRate) && max(below, above) <= slackOf(index, from, to))
    return Verdict.Flat;
  const mustDo = fruitless >= LAST_PATIENCE && width <= COARSE_WIDTH && !changesSign(index);
  return mustDo || width <= load<f64>(finest + index * PAIR) ? Verdict.Unresolved : Verdict.Open;
}

function isSettled(from: usize, to: usize): bool {
  for (let k = 0; k < functions; k++) {
    store<Verdict>(verdicts + k * PAIR, judge(k, from, to));
    if (verdictOn(k) === Verdict.Open) return false;
  }
  return true;
}

/** A function that no halving resolves, all along a stretch, gets ever longer pieces, so that the search comes to an end. */
function noteProgress(width: f64): void {
  fruitless++;
  for (let k = 0; k < functions; k++) {
    const at = finest + k * PAIR;
    const isAtFinest = verdictOn(k) === Verdict.Unresolved && width <= load<f64>(at);
    store<f64>(at, isAtFinest ? 2 * load<f64>(at) : FINEST);
    if (verdictOn(k) === Verdict.Monotone && changesSign(k) && width > CROWDED) fruitless = 0;
  }
}

function searchPiece(from: usize, to: usize, halvings: i32): bool {
  bounds = halvings === 0 ? stepBounds : pieceBounds;
  if (halvings > 0) plugin.enclose(from, to, bounds, pairOf(lane), pairOf(lane) + PAIR);
  const a = shareOf(from, lane);
  const b = shareOf(to, lane);
  if (isSettled(from, to)) {
    noteProgress(b - a);
    pieceEnd = to;
    return visit(lane, a, b);
  }
  const middle = place(innerNode(halvings, pairOf(lane)), (a + b) / 2);
  return searchPiece(from, middle, halvings + 1) || searchPiece(middle, to, halvings + 1);
}

/** Searches a step that has been screened. Returns whether the visitor ended the search. */
export function search(ofLane: usize, path: Locate, visitor: Visit): bool {
  lane = ofLane;
  locate = path;
  visit = visitor;
  fruitless = 0;
  for (let k = 0; k < functions; k++) store<f64>(finest + k * PAIR, FINEST);
  return searchPiece(startNode, endNode, 0);
}
