// The rules of a table. Its numbers are in the kernel, so one plugin serves all tables of a form.
import { PieceRow, TableBound } from "../../../kernel/contract.js";
import type { Op } from "../../arithmetic/graph.js";
import type { Range } from "../../arithmetic/interval.js";
import type { Applied, Span } from "../../arithmetic/rule.js";
import type { TableForm } from "../../text/names.js";
import { type Expression, type FunctionRules, type Pieces, sumOf } from "../expression.js";
import { quotient } from "../simplify.js";
import { derivativeOf, jetOf, secantOf } from "./polynomial.js";
import { raised } from "./powers.js";
import { sin } from "./trigonometric.js";

/** The rows of `PieceRow`. */
type Piece = readonly Op[];

class Table implements Pieces {
  readonly hasJumps: boolean;
  readonly needsLandings: boolean;
  readonly isOutside?: (cell: Op) => Op;

  constructor(
    readonly form: TableForm,
    readonly index: number,
  ) {
    this.hasJumps = form.hasJump;
    this.needsLandings = form.hasJump || form.isLinear;
    if (form.isBounded)
      this.isOutside = (cell) => {
        const value = this.pieceIn(cell)[PieceRow.Constant];
        return value.eq(value).not();
      };
  }

  cellOf(u: Op): Op {
    return u.graph.of(this.index).call("findPiece", u)[0];
  }

  pieceIn(cell: Op): Piece {
    return cell.graph.of(this.index).call("readPiece", cell);
  }

  endsOf(cell: Op): [Op, Op] {
    const piece = this.pieceIn(cell);
    return [piece[PieceRow.From], piece[PieceRow.To]];
  }

  /** Those of a derivative, from order 0 up. */
  coefficientsOf(piece: Piece, order = 0): Op[] {
    if (order > 0) return derivativeOf(this.coefficientsOf(piece, order - 1));
    return piece.slice(PieceRow.Constant, 1 + (this.form.isLinear ? PieceRow.Linear : PieceRow.Cubic));
  }

  within(u: Expression, held: (read: (cell: Op) => Op) => Expression): Expression {
    const s = u.plus(held((cell) => this.pieceIn(cell)[PieceRow.Origin].neg()));
    return sumOf(
      Array.from({ length: this.form.isLinear ? 2 : 4 }, (_, k) =>
        held((cell) => this.pieceIn(cell)[PieceRow.Constant + k]).times(raised(s, u.algebra.graph.of(k))),
      ),
    );
  }

  jumpsOf(u: Expression): Expression[] {
    if (!this.hasJumps) return [];
    const { algebra } = u;
    const [first, last] = algebra.graph.of(this.index).call("tableEnds");
    if (!this.form.isPeriodic) return [u.minus(first), u.minus(last)];
    return [
      quotient(u.minus(first), algebra.of(last.sub(first)))
        .times(Math.PI)
        .call(sin),
    ];
  }
}

/** The secant is exact across any number of knots: a part of the first piece, the rise between knots, a part of the last. */
function overStep(
  table: Table,
  order: number,
  { start, low, end, rise, isCurved, needsSlopes }: Span,
): Applied {
  const cells = [start, end].map((u) => table.cellOf(u));
  const [a, b] = cells.map((cell) => table.pieceIn(cell));
  const [ofA, ofB] = [a, b].map((piece) => table.coefficientsOf(piece, order));
  const distanceTo = (place: Op): Op => place.sub(start).sub(low);
  const inA = distanceTo(a[PieceRow.Origin]).neg();
  const inB = isCurved ? end.sub(b[PieceRow.Origin]) : rise.sub(distanceTo(b[PieceRow.Origin]));
  const [stays, rises] = [cells[0].eq(cells[1]).or(rise.eq(0)), cells[0].lt(cells[1])];
  const first = stays.select(rise, distanceTo(rises.select(a[PieceRow.To], a[PieceRow.From])));
  const last = rise.sub(distanceTo(rises.select(b[PieceRow.From], b[PieceRow.To])));
  const between = rises.select(
    b[PieceRow.Constant].sub(a[PieceRow.Last]),
    b[PieceRow.Last].sub(a[PieceRow.Constant]),
  );
  const withinA = secantOf(ofA, inA, inA.add(first));
  const across = withinA
    .mul(first)
    .add(between)
    .add(secantOf(ofB, inB.sub(last), inB).mul(last));
  const [atStart, atEnd] = [jetOf(ofA, inA, needsSlopes), jetOf(ofB, inB, needsSlopes)];
  return {
    start: atStart,
    end: atEnd,
    secant: stays.select(withinA, (order === 0 ? across : atEnd[0].sub(atStart[0])).div(rise)),
  };
}

/** Of the table, or of its slope. Nothing asks for the bounds of a higher derivative. */
function rangeOf(table: Table, order: number, lower: Op, upper: Op): Range {
  const bounds = lower.graph.of(table.index).call("boundPieces", lower, upper);
  const [least, most] = bounds.slice(order === 0 ? TableBound.Lower : TableBound.LeastSlope);
  const jumps = bounds[TableBound.Jumps];
  return {
    lower: least,
    upper: most,
    isBroken: jumps.eq(0).not(),
    mayLeaveDomain: jumps.eq(jumps).not(),
    isUndefined: least.gt(most),
  };
}

function rulesOf(table: Table, order: number): FunctionRules {
  return {
    name: `table ${table.index} ${order}`,
    derivative: (u) => u.call(rulesOf(table, order + 1)),
    overStep: (span) => overStep(table, order, span),
    range: ({ lower, upper }) => rangeOf(table, order, lower, upper),
  };
}

export function tableRules(form: TableForm, index: number): FunctionRules {
  const table = new Table(form, index);
  const { isOutside } = table;
  return {
    ...rulesOf(table, 0),
    pieces: table,
    hasKink: form.isLinear || !form.isBounded,
    guard: isOutside && ((u) => isOutside(table.cellOf(u.end[0]))),
    trusted: {
      radius(u) {
        const piece = table.pieceIn(table.cellOf(u));
        return u.sub(piece[PieceRow.From]).least(piece[PieceRow.To].sub(u)).most(piece[PieceRow.Radius]);
      },
    },
  };
}
