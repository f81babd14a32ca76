// Tables: functions that are a cubic on each of their pieces. A *cell* is a piece's number, which for a periodic table goes
// on through all its turns. Each routine takes the table's number as its first row, and that is the same in all lanes.
import { PieceRow, TABLE_PIECES, TABLES, TableBound, TableRow } from "../../src/kernel/contract";
import { PAIR } from "../rows";
import { add, choose, div, magnitude, mul, mulAdd, splat, sub } from "./simd";

const PIECE = 8 * PieceRow.Count;

// Of the table in use.
let header: usize = 0;
let pieces: usize = 0;

/** Of all the tables. A walk along V may need a few strides for each. */
export function tablePieces(): i32 {
  return load<i32>(TABLE_PIECES);
}

function useTable(row: usize): void {
  header = load<usize>(TABLES) + <i32>load<f64>(row) * 8 * TableRow.Count;
  pieces = load<usize>(TABLES) + 8 * <i32>load<f64>(header, 8 * TableRow.Pieces);
}

function ofTable(row: TableRow): v128 {
  return v128.load64_splat(header + 8 * row);
}

/** Of its period, for a value in the unit `turn`. 0 if it does not repeat. */
function turnsIn(value: v128, turn: TableRow): v128 {
  return load<f64>(header, 8 * TableRow.Period) > 0 ? f64x2.floor(div(value, ofTable(turn))) : splat(0);
}

/** NaN gives 0. */
function withinPieces(index: v128): v128 {
  return f64x2.pmin(f64x2.pmax(splat(0), index), sub(ofTable(TableRow.PieceCount), splat(1)));
}

/** Each lane's piece, in its low 32 bits. Adding 2⁵² puts a whole number there. */
function addressesOf(index: v128): v128 {
  return i32x4.add(add(mul(index, splat(PIECE)), splat(4503599627370496)), i32x4.splat(<i32>pieces));
}

function rowOf(addresses: v128, row: PieceRow): v128 {
  const first = v128.load64_zero(i32x4.extract_lane(addresses, 0) + 8 * row);
  return v128.load64_lane(i32x4.extract_lane(addresses, 2) + 8 * row, first, 1);
}

/** The number of the last piece that begins at or before the place. */
function bisect(place: f64): f64 {
  let low = 0;
  for (let high = <i32>load<f64>(header, 8 * TableRow.PieceCount) - 1; low < high; ) {
    const middle = (low + high + 1) >> 1;
    if (place < load<f64>(pieces + middle * PIECE, 8 * PieceRow.From)) high = middle - 1;
    else low = middle;
  }
  return low;
}

function cellsOf(u: v128): v128 {
  const turns = turnsIn(sub(u, ofTable(TableRow.First)), TableRow.Period);
  const place = sub(u, mul(turns, ofTable(TableRow.Period)));
  // Where the knots are even, this guess is right. A table that does not repeat has a piece before its first knot.
  const ahead = v128.and(f64x2.eq(ofTable(TableRow.Period), splat(0)), splat(1));
  let index = withinPieces(
    f64x2.floor(mulAdd(sub(place, ofTable(TableRow.First)), ofTable(TableRow.Density), ahead)),
  );
  const guessed = addressesOf(index);
  if (
    !i64x2.all_true(
      v128.and(f64x2.ge(place, rowOf(guessed, PieceRow.From)), f64x2.lt(place, rowOf(guessed, PieceRow.To))),
    )
  )
    index = f64x2(bisect(f64x2.extract_lane(place, 0)), bisect(f64x2.extract_lane(place, 1)));
  return mulAdd(turns, ofTable(TableRow.PieceCount), index);
}

function piecesIn(cells: v128, turns: v128): v128 {
  return addressesOf(withinPieces(sub(cells, mul(turns, ofTable(TableRow.PieceCount)))));
}

export function tableEnds(table: usize, firsts: usize, lasts: usize, begin: usize, end: usize): void {
  useTable(table + begin);
  for (let i = begin; i < end; i += PAIR) {
    v128.store(firsts + i, ofTable(TableRow.First));
    v128.store(lasts + i, ofTable(TableRow.Last));
  }
}

export function findPiece(table: usize, argument: usize, cells: usize, begin: usize, end: usize): void {
  inline.always(useTable(table + begin));
  for (let i = begin; i < end; i += PAIR) v128.store(cells + i, cellsOf(v128.load(argument + i)));
}

/** Gives the rows of `PieceRow`. */
export function readPiece(
  table: usize,
  cells: usize,
  from: usize,
  to: usize,
  origin: usize,
  constant: usize,
  linear: usize,
  quadratic: usize,
  cubic: usize,
  last: usize,
  radius: usize,
  begin: usize,
  end: usize,
): void {
  inline.always(useTable(table + begin));
  for (let i = begin; i < end; i += PAIR) {
    const turns = turnsIn(v128.load(cells + i), TableRow.PieceCount);
    const piece = piecesIn(v128.load(cells + i), turns);
    const shifts = mul(turns, ofTable(TableRow.Period));
    v128.store(from + i, add(rowOf(piece, PieceRow.From), shifts));
    v128.store(to + i, add(rowOf(piece, PieceRow.To), shifts));
    v128.store(origin + i, add(rowOf(piece, PieceRow.Origin), shifts));
    v128.store(constant + i, rowOf(piece, PieceRow.Constant));
    v128.store(linear + i, rowOf(piece, PieceRow.Linear));
    v128.store(quadratic + i, rowOf(piece, PieceRow.Quadratic));
    v128.store(cubic + i, rowOf(piece, PieceRow.Cubic));
    v128.store(last + i, rowOf(piece, PieceRow.Last));
    v128.store(radius + i, rowOf(piece, PieceRow.Radius));
  }
}

/** The rows of `TableBound`, for one pair. */
const BOUNDS = memory.data(PAIR * TableBound.Count, PAIR);

/** Widens the bounds from the row `lower` on. A NaN leaves them as they are. */
function include(lower: TableBound, a: v128, b: v128): void {
  const at = BOUNDS + lower * PAIR;
  v128.store(at, f64x2.pmin(f64x2.pmin(v128.load(at), a), b));
  v128.store(at, f64x2.pmax(f64x2.pmax(v128.load(at, PAIR), a), b), PAIR);
}

/** A cubic and its slope lie within the hulls of their Bézier points. This takes in those at s, and toward s + w. */
function includeEnd(piece: v128, s: v128, w: v128): void {
  const c1 = rowOf(piece, PieceRow.Linear);
  const c2 = rowOf(piece, PieceRow.Quadratic);
  const cubic = mul(s, rowOf(piece, PieceRow.Cubic));
  const value = mulAdd(s, mulAdd(s, add(c2, cubic), c1), rowOf(piece, PieceRow.Constant));
  const bend = mulAdd(cubic, splat(3), c2);
  const slope = mulAdd(s, add(c2, bend), c1);
  include(TableBound.Lower, value, mulAdd(slope, mul(w, splat(1.0 / 3)), value));
  include(TableBound.LeastSlope, slope, mulAdd(bend, w, slope));
}

/** Fills BOUNDS but for the jumps, which it returns. A lane that has fewer pieces takes its last one again. */
function boundBetween(from: v128, to: v128): v128 {
  for (let row = 0; row < TableBound.Jumps; row++)
    v128.store(row * PAIR, splat(row & 1 ? -Infinity : Infinity), BOUNDS);
  const period = ofTable(TableRow.Period);
  const isShort = v128.or(f64x2.lt(sub(to, from), period), f64x2.eq(period, splat(0)));
  const lower = v128.and(from, isShort);
  const upper = choose(isShort, to, add(period, period));
  const first = cellsOf(lower);
  const count = f64x2.pmin(mul(ofTable(TableRow.PieceCount), splat(2)), sub(cellsOf(upper), first));
  let jumps = splat(0);
  let before = splat(0);
  for (let k = splat(0); ; k = add(k, splat(1))) {
    const cells = add(first, f64x2.pmin(k, count));
    const turns = turnsIn(cells, TableRow.PieceCount);
    const piece = piecesIn(cells, turns);
    const a = sub(
      f64x2.pmax(sub(lower, mul(turns, period)), rowOf(piece, PieceRow.From)),
      rowOf(piece, PieceRow.Origin),
    );
    const b = sub(
      f64x2.pmin(sub(upper, mul(turns, period)), rowOf(piece, PieceRow.To)),
      rowOf(piece, PieceRow.Origin),
    );
    includeEnd(piece, a, sub(b, a));
    includeEnd(piece, b, sub(a, b));
    const constant = rowOf(piece, PieceRow.Constant);
    const isNext = v128.and(f64x2.gt(k, splat(0)), f64x2.le(k, count));
    jumps = add(jumps, magnitude(sub(constant, choose(isNext, before, constant))));
    before = rowOf(piece, PieceRow.Last);
    if (!v128.any_true(f64x2.lt(k, count))) break;
  }
  return jumps;
}

/** Gives the rows of `TableBound`. */
export function boundPieces(
  table: usize,
  lowerEnds: usize,
  upperEnds: usize,
  lower: usize,
  upper: usize,
  leastSlope: usize,
  mostSlope: usize,
  jumps: usize,
  begin: usize,
  end: usize,
): void {
  useTable(table + begin);
  for (let i = begin; i < end; i += PAIR) {
    v128.store(jumps + i, boundBetween(v128.load(lowerEnds + i), v128.load(upperEnds + i)));
    v128.store(lower + i, v128.load(BOUNDS, TableBound.Lower * PAIR));
    v128.store(upper + i, v128.load(BOUNDS, TableBound.Upper * PAIR));
    v128.store(leastSlope + i, v128.load(BOUNDS, TableBound.LeastSlope * PAIR));
    v128.store(mostSlope + i, v128.load(BOUNDS, TableBound.MostSlope * PAIR));
  }
}
