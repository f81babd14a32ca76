// Looks up a table's pieces, in the numbers of src/tables/pieces.ts. A *cell* is a piece's number, through all its periods.
import { PieceRow, TableBound, TableRow } from "../kernel/contract.js";

export class Tables {
  constructor(private readonly numbers: Float64Array = new Float64Array()) {}

  header(table: number): Float64Array {
    return this.numbers.subarray(table * TableRow.Count);
  }

  /** The rows of `PieceRow`. */
  piece(table: number, cell: number): number[] {
    const header = this.header(table);
    const [count, period] = [header[TableRow.PieceCount], header[TableRow.Period]];
    const turns = period > 0 ? Math.floor(cell / count) : 0;
    const first =
      header[TableRow.Pieces] + PieceRow.Count * Math.min(Math.max(cell - turns * count, 0), count - 1);
    return Array.from(
      { length: PieceRow.Count },
      (_, row) => this.numbers[first + row] + (row <= PieceRow.Origin ? turns * period : 0),
    );
  }

  cellOf(table: number, u: number): number {
    const header = this.header(table);
    const [count, period] = [header[TableRow.PieceCount], header[TableRow.Period]];
    const turns = period > 0 ? Math.floor((u - header[TableRow.First]) / period) : 0;
    let [low, high] = [0, count - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (u - turns * period < this.piece(table, middle)[PieceRow.From]) high = middle - 1;
      else low = middle;
    }
    return turns * count + low;
  }

  /** The rows of `TableBound`, from the Bézier points of each piece and of its slope. */
  bounds(table: number, from: number, to: number): number[] {
    const header = this.header(table);
    const period = header[TableRow.Period];
    if (period > 0 && !(to - from < period)) return this.boundsOfPieces(table, 0, 2 * period);
    return this.boundsOfPieces(table, from, to);
  }

  private boundsOfPieces(table: number, lower: number, upper: number): number[] {
    const bounds = [Infinity, -Infinity, Infinity, -Infinity, 0];
    const include = (row: TableBound, values: number[]): void => {
      const known = values.filter((value) => !Number.isNaN(value));
      bounds.splice(row, 2, Math.min(bounds[row], ...known), Math.max(bounds[row + 1], ...known));
    };
    let before: number | undefined;
    for (let cell = this.cellOf(table, lower); cell <= this.cellOf(table, upper); cell++) {
      const [from, to, origin, c0, c1, c2, c3, last] = this.piece(table, cell);
      const [a, b] = [Math.max(lower, from) - origin, Math.min(upper, to) - origin];
      const valueAt = (s: number): number => c0 + s * (c1 + s * (c2 + s * c3));
      const slopeAt = (s: number): number => c1 + s * (2 * c2 + 3 * s * c3);
      const third = (b - a) / 3;
      include(TableBound.Lower, [
        valueAt(a),
        valueAt(a) + third * slopeAt(a),
        valueAt(b) - third * slopeAt(b),
        valueAt(b),
      ]);
      include(TableBound.LeastSlope, [slopeAt(a), slopeAt(a) + (c2 + 3 * a * c3) * (b - a), slopeAt(b)]);
      bounds[TableBound.Jumps] += Math.abs(c0 - (before ?? c0));
      before = last;
    }
    return bounds;
  }
}
