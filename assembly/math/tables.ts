// Tables: functions that are a cubic on each of their pieces. A *cell* is a piece's number, which for a periodic table goes
// on through all its turns. Each routine takes the table's number, for each lane, as its first row.
import { PieceRow, TABLE_PIECES, TABLES, TableBound, TableRow } from "../../src/kernel/contract";
import { LANE, PAIR, read, write } from "../rows";

const PIECE = 8 * PieceRow.Count;

/** Of all the tables. A walk along V may need a few strides for each. */
export function tablePieces(): i32 {
  return load<i32>(TABLE_PIECES);
}

function headerOf(tables: usize, lane: usize): usize {
  return load<usize>(TABLES) + <usize>read(tables, lane) * 8 * TableRow.Count;
}

function entryOf(record: usize, row: i32): f64 {
  return load<f64>(record + 8 * row);
}

function pieceOf(header: usize, index: i32): usize {
  return load<usize>(TABLES) + 8 * <usize>entryOf(header, TableRow.Pieces) + index * PIECE;
}

/** NaN gives 0. */
function withinPieces(header: usize, index: f64): i32 {
  return index > 0 ? <i32>min(index, entryOf(header, TableRow.PieceCount) - 1) : 0;
}

function cellOf(header: usize, u: f64): f64 {
  const period = entryOf(header, TableRow.Period);
  const first = entryOf(header, TableRow.First);
  const count = entryOf(header, TableRow.PieceCount);
  const turns = period > 0 ? floor((u - first) / period) : 0;
  const place = u - turns * period;
  let index = withinPieces(
    header,
    (place - first) * entryOf(header, TableRow.Density) + (period > 0 ? 0 : 1),
  );
  // Where the knots are even, the guess is right.
  for (let low = 0, high = <i32>count - 1; low < high; index = (low + high) >> 1) {
    if (place < entryOf(pieceOf(header, index), PieceRow.From)) high = max(index - 1, low);
    else if (place >= entryOf(pieceOf(header, index), PieceRow.To)) low = min(index + 1, high);
    else break;
  }
  return turns * count + index;
}

/** How far the last piece that `locate` gave lies from where it is stored. */
let shift: f64 = 0;

function locate(header: usize, cell: f64): usize {
  const period = entryOf(header, TableRow.Period);
  const count = entryOf(header, TableRow.PieceCount);
  const turns = period > 0 ? floor(cell / count) : 0;
  shift = turns * period;
  return pieceOf(header, withinPieces(header, cell - turns * count));
}

export function tableEnds(tables: usize, firsts: usize, lasts: usize, begin: usize, end: usize): void {
  for (let lane = begin; lane < end; lane += LANE) {
    write(firsts, lane, entryOf(headerOf(tables, lane), TableRow.First));
    write(lasts, lane, entryOf(headerOf(tables, lane), TableRow.Last));
  }
}

export function findPiece(tables: usize, argument: usize, cells: usize, begin: usize, end: usize): void {
  for (let lane = begin; lane < end; lane += LANE)
    write(cells, lane, inline.always(cellOf(headerOf(tables, lane), read(argument, lane))));
}

function bothOf(first: usize, second: usize, row: PieceRow): v128 {
  return v128.load64_lane(second + 8 * row, v128.load64_zero(first + 8 * row), 1);
}

/** Gives the rows of `PieceRow`. */
export function readPiece(
  tables: usize,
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
  for (let i = begin; i < end; i += PAIR) {
    const a = inline.always(locate(headerOf(tables, i), read(cells, i)));
    const firstShift = shift;
    const b = inline.always(locate(headerOf(tables, i + LANE), read(cells, i + LANE)));
    const shifts = f64x2(firstShift, shift);
    v128.store(from + i, f64x2.add(bothOf(a, b, PieceRow.From), shifts));
    v128.store(to + i, f64x2.add(bothOf(a, b, PieceRow.To), shifts));
    v128.store(origin + i, f64x2.add(bothOf(a, b, PieceRow.Origin), shifts));
    v128.store(constant + i, bothOf(a, b, PieceRow.Constant));
    v128.store(linear + i, bothOf(a, b, PieceRow.Linear));
    v128.store(quadratic + i, bothOf(a, b, PieceRow.Quadratic));
    v128.store(cubic + i, bothOf(a, b, PieceRow.Cubic));
    v128.store(last + i, bothOf(a, b, PieceRow.Last));
    v128.store(radius + i, bothOf(a, b, PieceRow.Radius));
  }
}

/** The rows of `TableBound`, one number each. */
const BOUNDS = memory.data(8 * TableBound.Count, 8);

/** Widens the bounds from the row `lower` on. A NaN leaves them as they are. */
function include(lower: TableBound, value: f64): void {
  if (value < entryOf(BOUNDS, lower)) store<f64>(BOUNDS + 8 * lower, value);
  if (value > entryOf(BOUNDS, lower + 1)) store<f64>(BOUNDS + 8 * (lower + 1), value);
}

/** A cubic and its slope lie within the hulls of their Bézier points. This takes in those at s, and toward s + w. */
function includeEnd(piece: usize, s: f64, w: f64): void {
  const c1 = entryOf(piece, PieceRow.Linear);
  const c2 = entryOf(piece, PieceRow.Quadratic);
  const c3 = entryOf(piece, PieceRow.Cubic);
  const value = entryOf(piece, PieceRow.Constant) + s * (c1 + s * (c2 + s * c3));
  const slope = c1 + s * (2 * c2 + 3 * s * c3);
  include(TableBound.Lower, value);
  include(TableBound.Lower, value + (slope * w) / 3);
  include(TableBound.LeastSlope, slope);
  include(TableBound.LeastSlope, slope + (c2 + 3 * s * c3) * w);
}

/** Fills BOUNDS but for the jumps, which it returns. */
function boundBetween(header: usize, lower: f64, upper: f64): f64 {
  for (let row = 0; row < TableBound.Jumps; row++)
    store<f64>(BOUNDS + 8 * row, row & 1 ? -Infinity : Infinity);
  const period = entryOf(header, TableRow.Period);
  if (period > 0 && !(upper - lower < period)) {
    lower = entryOf(header, TableRow.First);
    upper = lower + 1.5 * period;
  }
  const first = cellOf(header, lower);
  const count = min(cellOf(header, upper) - first, 2 * entryOf(header, TableRow.PieceCount));
  let jumps: f64 = 0;
  let before: f64 = 0;
  for (let k: f64 = 0; k <= count; k++) {
    const piece = locate(header, first + k);
    const origin = entryOf(piece, PieceRow.Origin);
    const a = max(lower - shift, entryOf(piece, PieceRow.From)) - origin;
    const b = min(upper - shift, entryOf(piece, PieceRow.To)) - origin;
    includeEnd(piece, a, b - a);
    includeEnd(piece, b, a - b);
    const constant = entryOf(piece, PieceRow.Constant);
    jumps += abs(constant - (k > 0 ? before : constant));
    before = entryOf(piece, PieceRow.Last);
  }
  return jumps;
}

/** Gives the rows of `TableBound`. */
export function boundPieces(
  tables: usize,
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
  for (let lane = begin; lane < end; lane += LANE) {
    write(jumps, lane, boundBetween(headerOf(tables, lane), read(lowerEnds, lane), read(upperEnds, lane)));
    write(lower, lane, entryOf(BOUNDS, TableBound.Lower));
    write(upper, lane, entryOf(BOUNDS, TableBound.Upper));
    write(leastSlope, lane, entryOf(BOUNDS, TableBound.LeastSlope));
    write(mostSlope, lane, entryOf(BOUNDS, TableBound.MostSlope));
  }
}
