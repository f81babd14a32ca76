// Tables → the numbers that the kernel and the reference look their pieces up in, as `TableRow` and `PieceRow` lay them out.
import { PieceRow, TableRow } from "../kernel/contract.js";
import { splineSlopes } from "./spline.js";

export const OUTSIDES = ["fail", "zero", "hold", "periodic"] as const;

export interface Points {
  at: Float64Array;
  values: Float64Array;
  isLinear: boolean;
  outside: (typeof OUTSIDES)[number];
}

/** Where the pieces beyond a table's ends stop. Bounds would turn an infinity into NaN. */
const FAR = 1e300;
/** A table that fails beyond its ends reaches 2⁻³⁰ of a piece further, so that a rounded end of a run is still within it. */
const SLACK = 2 ** -30;

/** Whether a cubic has a peak, a dip or an inflection from 0 to `width`. */
function turns(c1: number, c2: number, c3: number, width: number): boolean {
  const changes = (a: number, b: number): boolean => Math.sign(a) !== Math.sign(b);
  return changes(c1, c1 + width * (2 * c2 + 3 * width * c3)) || changes(c2, c2 + 3 * width * c3);
}

/** By piece: the distance to the second nearest of the pieces that are `eventful`, but no less than the pieces around it. */
function radiiOf(at: Float64Array, eventful: readonly number[]): Float64Array {
  const count = at.length - 1;
  let next = 0;
  return new Float64Array(count).map((_, k) => {
    while (eventful[next] < k) next++;
    let [nearest, second] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
    for (let place = Math.max(next - 2, 0); place < Math.min(next + 2, eventful.length); place++) {
      const gap = Math.max(at[eventful[place]] - at[k + 1], at[k] - at[eventful[place] + 1], 0);
      second = Math.min(second, Math.max(nearest, gap));
      nearest = Math.min(nearest, gap);
    }
    const widthOf = (near: number): number => at[near + 1] - at[near];
    const least = Math.min(widthOf(Math.max(k - 1, 0)), widthOf(k), widthOf(Math.min(k + 1, count - 1)));
    return count > 1 ? Math.max(second, least) : least;
  });
}

function piecesOf({ at, values, isLinear, outside }: Points): number[][] {
  const count = at.length - 1;
  const widths = at.subarray(1).map((knot, k) => knot - at[k]);
  const chords = widths.map((width, k) => (values[k + 1] - values[k]) / width);
  const slopes = isLinear ? undefined : splineSlopes(widths, chords);
  const eventful: number[] = [];
  const pieces = Array.from(widths, (width, k) => {
    const [first, last] = slopes ? [slopes[k], slopes[k + 1]] : [chords[k], chords[k]];
    const excess = (first - chords[k] + (last - chords[k])) / width;
    const [c2, c3] = [(chords[k] - first) / width - excess, excess / width];
    if (isLinear || k === 0 || k === count - 1 || turns(first, c2, c3, width)) eventful.push(k);
    return [at[k], at[k + 1], at[k], values[k], first, c2, c3, values[k + 1], 0];
  });
  for (const [k, radius] of radiiOf(at, eventful).entries()) pieces[k][PieceRow.Radius] = radius;
  if (outside === "periodic") return pieces;

  const slackAt = (knot: number, piece: number): number =>
    outside === "fail" ? SLACK * widths[piece] + 16 * Number.EPSILON * Math.abs(at[knot]) : 0;
  const [from, to] = [at[0] - slackAt(0, 0), at[count] + slackAt(count, count - 1)];
  pieces[0][PieceRow.From] = from;
  pieces[count - 1][PieceRow.To] = to;
  function beyond(knot: number, piece: number, ends: number[]): number[] {
    const value = { fail: Number.NaN, zero: 0, hold: values[knot] }[outside as "fail"];
    return [...ends, at[knot], value, 0, 0, 0, value, widths[piece]];
  }
  return [beyond(0, 0, [-FAR, from]), ...pieces, beyond(count, count - 1, [to, FAR])];
}

export function numbersOf(tables: readonly Points[]): Float64Array {
  const pieces = tables.map(piecesOf);
  let next = tables.length * TableRow.Count;
  const numbers = new Float64Array(pieces.reduce((sum, { length }) => sum + length * PieceRow.Count, next));
  for (const [k, { at, outside }] of tables.entries()) {
    const [first, last] = [at[0], at[at.length - 1]];
    const period = outside === "periodic" ? last - first : 0;
    numbers.set(
      [next, pieces[k].length, first, last, (at.length - 1) / (last - first), period],
      k * TableRow.Count,
    );
    for (const piece of pieces[k]) {
      numbers.set(piece, next);
      next += PieceRow.Count;
    }
  }
  return numbers;
}
