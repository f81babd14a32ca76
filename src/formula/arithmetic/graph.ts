// Straight-line arithmetic as a graph. Equal operations are one node, and trivial ones are never made.
// Only operations that IEEE 754 fixes are folded here, so that every engine compiles the same program.

import { LIST_STRIDE, PARAMETERS, PieceRow, TableBound } from "../../kernel/contract.js";
import { Families, type Family, type Link } from "./family.js";
import { reachable } from "./reachable.js";
import type { Row } from "./rows.js";

/** What a value depends on, and so how often it is computed. */
export enum Stage {
  Constant,
  Parameters,
  Start,
  Secant,
}

/** The kernel's vector functions, with the number of results of each. */
export const ROUTINES = {
  sincos: 2,
  sineRatios: 2,
  exponential: 2,
  expSecant: 2,
  logarithm: 1,
  power: 1,
  arctangent: 1,
  tableEnds: 2,
  findPiece: 1,
  readPiece: PieceRow.Count,
  boundPieces: TableBound.Count,
} as const;
export type Routine = keyof typeof ROUTINES;

export type Arithmetic =
  | "add"
  | "sub"
  | "mul"
  | "div"
  | "neg"
  | "abs"
  | "sqrt"
  | "floor"
  | "nearest"
  | "lt"
  | "eq"
  | "and"
  | "or"
  | "xor"
  | "select"
  | "least"
  | "most";
/** `spread` puts a constant in a row; `block` marks a secant as blocked where its mask is true and the guard is on. */
export type Kind = "constant" | "input" | "spread" | "block" | "result" | Arithmetic | Routine | Plural;
/** A `column` has one fixed value or input for each term of a family. */
type Plural = "column" | "gather" | "total";

/** How a total takes in its terms, and what it is with none. */
export const TOTALS = { add: 0, or: 0, least: Number.POSITIVE_INFINITY } as const;
export type Totalling = keyof typeof TOTALS;

/** What only some kinds of operation have. */
interface Details {
  row?: Row;
  /** It has a value for each of these terms. */
  family?: Family;
  /** Of a gather or a total, by argument. */
  links?: readonly Link[];
  totalling?: Totalling;
  /** Of a column, by term. */
  cells?: readonly Op[];
}

export type Store = readonly [Op, Row];

export type Operand = Op | number;

const MAX_OPERATIONS = 200_000;

export class Op {
  lastWalk = 0;

  constructor(
    readonly graph: Graph,
    /** Arguments have lower ids than their users. */
    readonly id: number,
    readonly kind: Kind,
    readonly args: readonly Op[],
    readonly stage: Stage,
    /** A constant's value, or the index of a routine's result. */
    readonly value: number,
    readonly details: Details,
  ) {}

  /** Where an input is read. */
  get row(): Row | undefined {
    return this.details.row;
  }

  get family(): Family | undefined {
    return this.details.family;
  }

  /** It does not change during a run. */
  get isFixed(): boolean {
    return this.stage <= Stage.Parameters;
  }

  is(value: number): boolean {
    return this.kind === "constant" && this.value === value;
  }

  private with(kind: Kind, operand: Operand, fold: (a: number, b: number) => number): Op {
    const other = this.graph.of(operand);
    if (this.kind === "constant" && other.kind === "constant")
      return this.graph.of(fold(this.value, other.value));
    const swaps = kind === "add" && (other.stage - this.stage || other.id - this.id) < 0;
    return this.graph.make(kind, swaps ? [other, this] : [this, other]);
  }

  add(operand: Operand): Op {
    const other = this.graph.of(operand);
    if (this.is(0)) return other;
    if (other.is(0)) return this;
    if (other.kind === "neg") return this.sub(other.args[0]);
    return this.kind === "neg" ? other.sub(this.args[0]) : this.with("add", other, (a, b) => a + b);
  }

  sub(operand: Operand): Op {
    const other = this.graph.of(operand);
    if (other.is(0)) return this;
    if (this.is(0)) return other.neg();
    return other.kind === "neg" ? this.add(other.args[0]) : this.with("sub", other, (a, b) => a - b);
  }

  neg(): Op {
    return this.mul(-1);
  }

  mul(operand: Operand): Op {
    const other = this.graph.of(operand);
    if (other.stage < this.stage) return other.mul(this);
    if (other.kind === "constant") return this.with("mul", other, (a, b) => a * b);
    if (this.is(0)) return this;
    if (this.is(1)) return other;
    // Factors that do not change during a run gather into one.
    if (this.isFixed && !other.isFixed && other.kind === "neg") return this.neg().mul(other.args[0]);
    if (this.isFixed && !other.isFixed && other.kind === "mul" && other.args[0].isFixed) {
      return this.mul(other.args[0]).mul(other.args[1]);
    }
    if (this.is(-1)) return other.kind === "neg" ? other.args[0] : this.graph.make("neg", [other]);
    if (this.kind === "neg" && !this.isFixed) return this.args[0].mul(other).neg();
    if (other.kind === "neg" && !other.isFixed) return this.mul(other.args[0]).neg();
    return this.graph.make(
      "mul",
      this.stage === other.stage && other.id < this.id ? [other, this] : [this, other],
    );
  }

  div(operand: Operand): Op {
    return this.graph.of(operand).is(1) ? this : this.with("div", operand, (a, b) => a / b);
  }

  inverse(): Op {
    return this.graph.of(1).div(this);
  }

  abs(): Op {
    return this.kind === "constant" ? this.graph.of(Math.abs(this.value)) : this.graph.make("abs", [this]);
  }

  sqrt(): Op {
    return this.graph.make("sqrt", [this]);
  }

  floor(): Op {
    return this.kind === "constant"
      ? this.graph.of(Math.floor(this.value))
      : this.graph.make("floor", [this]);
  }

  /** A half goes to the even side. */
  nearest(): Op {
    return this.graph.make("nearest", [this]);
  }

  // Masks. The constant 0 is false.
  lt(operand: Operand): Op {
    const other = this.graph.of(operand);
    const isNever = this.kind === "constant" && other.kind === "constant" && !(this.value < other.value);
    return isNever ? this.graph.of(0) : this.graph.make("lt", [this, other]);
  }

  gt(operand: Operand): Op {
    return this.graph.of(operand).lt(this);
  }

  eq(operand: Operand): Op {
    const other = this.graph.of(operand);
    const isNever = this.kind === "constant" && other.kind === "constant" && this.value !== other.value;
    return isNever ? this.graph.of(0) : this.graph.make("eq", [this, other]);
  }

  and(other: Op): Op {
    return this.is(0) || other.is(0) ? this.graph.of(0) : this.graph.make("and", [this, other]);
  }

  or(other: Op): Op {
    if (this.is(0) || this === other) return other;
    return other.is(0) ? this : this.graph.make("or", [this, other]);
  }

  not(): Op {
    return this.select(0, 1).gt(0);
  }

  /** True where exactly one of the two is negative. */
  opposes(other: Op): Op {
    return this.graph.make("xor", [this.lt(0), other.lt(0)]);
  }

  select(ifTrue: Operand, ifFalse: Operand): Op {
    const [a, b] = [this.graph.of(ifTrue), this.graph.of(ifFalse)];
    return this.is(0) || a === b ? b : this.graph.make("select", [a, b, this]);
  }

  max(other: Op): Op {
    return this.lt(other).select(other, this);
  }

  // The smaller and the larger of two, in one instruction. If either is NaN, they give this one.
  least(operand: Operand): Op {
    return this === operand ? this : this.with("least", operand, (a, b) => [a, b][+(b < a)]);
  }

  most(operand: Operand): Op {
    return this === operand ? this : this.with("most", operand, (a, b) => [a, b][+(a < b)]);
  }

  /** For each term of the link's family, this at the term's place. */
  gathered(link: Link): Op {
    if (!this.family) return this;
    return this.graph.make("gather", [this], link.id, Stage.Start, { family: link.from, links: [link] });
  }

  /** One value from all of its family's. */
  overAll(totalling: Totalling): Op {
    return this.family ? this.graph.total([this], [this.graph.families.toOne(this.family)], totalling) : this;
  }

  /** Calls a routine with this and `others` as arguments. */
  call(routine: Routine, ...others: Op[]): Op[] {
    const args = [this, ...others].map((op) =>
      op.kind === "constant" ? this.graph.make("spread", [op], 0, Stage.Parameters) : op,
    );
    const call = this.graph.make(routine, args);
    return Array.from({ length: ROUTINES[routine] }, (_, index) => this.graph.make("result", [call], index));
  }
}

const PLAIN: Details = {};

function keyOf(
  kind: Kind,
  args: readonly Op[],
  value: number,
  least: Stage,
  details: Details,
): string | number {
  const { row, links, totalling, cells, family } = details;
  if (row) return `${row.base} ${row.offset} ${row.stride} ${least} ${family?.id}`;
  if (cells) return `${family?.id} ${cells.map(({ id }) => id)}`;
  if (totalling) return `${totalling} ${args.map(({ id }, k) => `${id}>${links?.[k].id}`)}`;
  return args[0] ? `${kind} ${value} ${args[0].id} ${args[1]?.id} ${args[2]?.id}` : value;
}

/** An operation on values of a family has a value for each of its terms too. */
function inherited(args: readonly Op[]): Details {
  const family = args.find((arg) => arg.family)?.family;
  if (args.some((arg) => arg.family && arg.family !== family))
    throw new Error("An operation mixes two families");
  return family ? { family } : PLAIN;
}

export class Graph {
  private isExempt = false;
  private exempted = 0;

  readonly ops: Op[] = [];
  readonly families: Families = new Families();
  /** A constant's key is its value. */
  private readonly known = new Map<string | number, Op>();

  make(kind: Kind, args: readonly Op[], value = 0, least = Stage.Constant, details = PLAIN): Op {
    const key = keyOf(kind, args, value, least, details);
    let op = this.known.get(key);
    if (!op) {
      if (!this.isExempt && this.ops.length - this.exempted >= MAX_OPERATIONS) {
        throw new RangeError(
          `The formulas must need at most ${MAX_OPERATIONS} operations, with their derivatives; these need more. ` +
            "Terms of one shape count once, so write like terms alike",
        );
      }
      const stage = args.reduce((latest, arg) => Math.max(latest, arg.stage, Stage.Parameters), least);
      op = new Op(
        this,
        this.ops.length,
        kind,
        args,
        stage,
        value,
        details === PLAIN ? inherited(args) : details,
      );
      this.known.set(key, op);
      this.ops.push(op);
    }
    return op;
  }

  input(row: Row, stage: Stage): Op {
    return this.make("input", [], 0, stage, { row, family: row.family });
  }

  /** One operation that is each of `cells` for its term. Those that are not fixed must be alike but for their inputs. */
  column(family: Family, cells: readonly Op[]): Op {
    const [first] = cells;
    if (cells.every((cell) => cell === first)) return first;
    if (first.isFixed || first.row)
      return this.make("column", [], 0, Math.max(first.stage, Stage.Parameters), { family, cells });
    const argumentAt = (k: number): Op[] => cells.map(({ args }) => args[k]);
    return this.make(
      first.kind,
      first.args.map((_, k) => this.column(family, argumentAt(k))),
      first.value,
    );
  }

  /** At each place, the total of the terms that their links take there. All the links lead to one family. */
  total(terms: readonly Op[], links: readonly Link[], totalling: Totalling = "add"): Op {
    const counts = (_: unknown, k: number): boolean => !terms[k].is(TOTALS[totalling]);
    if (!terms.some(counts)) return this.of(TOTALS[totalling]);
    const details = { family: links[0].to, links: links.filter(counts), totalling };
    return this.make("total", terms.filter(counts), 0, Stage.Start, details);
  }

  parameter(index: number, stage: Stage = Stage.Parameters): Op {
    return this.input({ base: "memory", offset: PARAMETERS + index * LIST_STRIDE }, stage);
  }

  of(operand: Operand): Op {
    if (typeof operand !== "number") return operand;
    // Adding 0 turns −0 into 0.
    return this.known.get(operand) ?? this.make("constant", [], operand + 0);
  }

  /** Bounds take a fixed multiple of a formula's own operations, and do not count against its limit. */
  exempt<Value>(build: () => Value): Value {
    const before = this.ops.length;
    this.isExempt = true;
    const value = build();
    this.isExempt = false;
    this.exempted += this.ops.length - before;
    return value;
  }
}

export function totalOf(graph: Graph, terms: readonly Op[]): Op {
  return terms.reduce((total, term) => total.add(term), graph.of(0));
}

/**
 * The values of `stage` that `roots` take from it, directly or through later stages. What is fixed for each term of a
 * family is worked out where it is needed, so the search goes on behind it.
 */
export function takenFrom(stage: Stage, roots: readonly Op[]): Op[] {
  const isTaken = (op: Op): boolean => op.stage <= stage && !(op.isFixed && op.family);
  return reachable(roots, isTaken).filter(
    (op) => op.stage === stage && isTaken(op) && !op.row && !op.details.cells,
  );
}

export function isCall(op: Op): boolean {
  return op.kind in ROUTINES;
}

/** What a routine is given the addresses of: its arguments, and then its results. A sine may lack its low part. */
export function operandsOfCall(call: Op): (Op | undefined)[] {
  const results = Array.from({ length: ROUTINES[call.kind as Routine] }, (_, index) =>
    call.graph.make("result", [call], index),
  );
  const noLowPart = call.kind === "sincos" && call.args.length === 1 ? [undefined] : [];
  return [...call.args, ...noLowPart, ...results];
}
