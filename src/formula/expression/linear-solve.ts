// M = LDLᵀ for a symmetric matrix of expressions. Its zeros cost nothing, and the order of the pivots keeps most of them.
import { multiply } from "./derivatives.js";
import { type Algebra, type Expression, sumOf } from "./expression.js";
import { raised } from "./functions/powers.js";
import { quotient } from "./simplify.js";

/** By row: the entries that are not 0, by column. */
export type SymmetricMatrix = readonly ReadonlyMap<number, Expression>[];

/** Each takes `factor` times the row `from` off the row `to`, and the same of the columns. */
interface Elimination {
  from: number;
  to: number;
  factor: Expression;
}

export interface Pivot {
  value: Expression;
  inverse: Expression;
  /** What it is the sum of. If they cancel to rounding error, the matrix is singular. */
  terms: readonly Expression[];
}

export class Factors {
  /** D, by row. */
  readonly pivots: Pivot[] = [];
  private readonly eliminations: Elimination[] = [];
  /** The rows that are left. Each entry is the terms of a sum. */
  private readonly rows: Map<number, Map<number, readonly Expression[]>>;

  constructor(
    matrix: SymmetricMatrix,
    private readonly algebra: Algebra,
  ) {
    this.rows = new Map(
      matrix.map((row, k) => [k, new Map([...row].map(([column, entry]) => [column, [entry]]))]),
    );
    while (this.rows.size > 0) this.eliminate(this.nextPivot());
  }

  private termsAt(row: number, column: number): readonly Expression[] {
    return this.rows.get(row)?.get(column) ?? [];
  }

  private add(row: number, column: number, ...more: Expression[]): void {
    const terms = [...this.termsAt(row, column), ...more];
    this.rows.get(row)?.set(column, terms);
    this.rows.get(column)?.set(row, terms);
  }

  /** The row with the fewest entries, and of those one whose pivot is fixed, which needs no series. */
  private nextPivot(): number {
    let [best, leastCost] = [-1, Number.POSITIVE_INFINITY];
    for (const [k, row] of this.rows) {
      if (row.size <= +row.has(k)) return k;
      const diagonal = row.get(k);
      const cost = diagonal ? 2 * row.size + +diagonal.some(({ fixed }) => !fixed) : leastCost;
      if (cost < leastCost) [best, leastCost] = [k, cost];
    }
    return best >= 0 ? best : this.makePivot();
  }

  /** Where the whole diagonal is 0, as for v_x·v_y, one row and column are added to another. */
  private makePivot(): number {
    const [[to, row]] = this.rows;
    const [from] = row.keys();
    for (const [column, terms] of [...(this.rows.get(from) ?? [])])
      this.add(to, column, ...terms, ...(column === to ? terms : []));
    this.eliminations.push({ from, to, factor: this.algebra.of(-1) });
    return to;
  }

  private eliminate(from: number): void {
    const terms = this.termsAt(from, from);
    const value = sumOf([this.algebra.of(0), ...terms]);
    const inverse = quotient(this.algebra.of(1), value);
    this.pivots[from] = { value, inverse, terms };
    const column = [...(this.rows.get(from) ?? [])].flatMap(([k, own]) =>
      k === from ? [] : [[k, sumOf(own)] as const],
    );
    this.rows.delete(from);
    for (const [place, [to, entry]] of column.entries()) {
      const factor = multiply(entry, inverse);
      this.eliminations.push({ from, to, factor });
      this.rows.get(to)?.delete(from);
      for (const [other, beside] of column.slice(place))
        this.add(to, other, multiply(factor, beside.times(-1)));
    }
  }

  /** L⁻¹b */
  private reduced(b: readonly Expression[]): Expression[] {
    const w = [...b];
    for (const { from, to, factor } of this.eliminations) w[to] = w[to].minus(multiply(factor, w[from]));
    return w;
  }

  /** M⁻¹b */
  solve(b: readonly Expression[]): Expression[] {
    const u = this.reduced(b).map((w, k) => multiply(w, this.pivots[k].inverse));
    for (const { from, to, factor } of this.eliminations.toReversed())
      u[from] = u[from].minus(multiply(factor, u[to]));
    return u;
  }

  /** ½bᵀM⁻¹b, as a sum of squares. */
  halfSquare(b: readonly Expression[]): Expression {
    const two = this.algebra.graph.of(2);
    return sumOf(this.reduced(b).map((w, k) => multiply(raised(w, two), this.pivots[k].inverse.times(0.5))));
  }
}
