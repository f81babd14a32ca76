// A System's expressions as arithmetic, over a step from a state along a displacement.

import { ROW, VECTOR } from "../../kernel/contract.js";
import { type Graph, type Op, Stage } from "../arithmetic/graph.js";
import { listAt, type Row } from "../arithmetic/rows.js";
import { UP_TO_ZERO } from "../arithmetic/rule.js";
import { type Term, variable } from "../arithmetic/term.js";
import type { Expression } from "../expression/expression.js";
import { type Limit, limitsOf, tipsAmong } from "../system/limits.js";
import { rowsOf, type System, type Variable } from "../system/system.js";
import { sizeReader } from "./sizes.js";
import { termReader } from "./terms.js";

type Reader = (expression: Expression) => Term;

export class StepArithmetic {
  readonly graph: Graph;
  readonly rows: readonly Variable[];
  readonly rowOf: (symbol: Expression) => number;
  readonly limits: readonly Limit[];
  private readonly tips: ReadonlySet<Expression>;
  /** The inputs, by row: a state's two parts, and the displacement. */
  readonly high: Op[];
  readonly low: Op[];
  readonly displacement: Op[];
  readonly termOf: Reader;
  readonly valueAt = (expression: Expression): Op => this.termOf(expression).start[0];
  readonly sizeOf: (expression: Expression) => Op;

  /** `rowSize` is the bytes from one variable to the next in a vector. */
  constructor(
    readonly system: System,
    readonly rowSize: number = ROW,
  ) {
    this.graph = system.algebra.graph;
    this.rows = rowsOf(system);
    const places = new Map(this.rows.map(({ symbol }, row) => [symbol, row]));
    this.rowOf = (symbol) => places.get(symbol) as number;
    this.limits = limitsOf(system.formulas);
    this.tips = tipsAmong(this.limits);
    this.high = this.vector("state", Stage.Start);
    this.low = this.vector("state", Stage.Start, VECTOR);
    this.displacement = this.vector("displacement", Stage.Secant);
    this.termOf = this.readerWith(0);
    this.sizeOf = sizeReader(this.termOf);
  }

  /** The rows of a vector that is an entry's argument. */
  vector(base: string, stage: Stage, offset = 0): Op[] {
    return this.rowsAt(base, offset).map((row) => this.graph.input(row, stage));
  }

  rowsAt(base: string, offset = 0): Row[] {
    return listAt(
      { base, offset },
      this.rows.map(({ family }) => family),
      this.rowSize,
    );
  }

  private readerOf(termAt: (row: number) => Term): Reader {
    return termReader(new Map(this.rows.map(({ symbol }, row) => [symbol, termAt(row)])), this.tips);
  }

  private readerWith(derivatives: number): Reader {
    const one = this.graph.of(1);
    return this.readerOf((k) => variable(this.high[k], this.low[k], this.displacement[k], one, derivatives));
  }

  /** Values at a share of the way. */
  along(share: number): (expression: Expression) => Op {
    const zero = this.graph.of(0);
    const termOf = this.readerOf((k) => {
      const [high, move] = [this.high[k], this.displacement[k].mul(share).add(this.low[k])];
      return variable(high.add(move), high.sub(high.add(move)).add(move), zero, zero, 0);
    });
    return (expression) => {
      const term = this.termOf(expression);
      return term.isLinear ? term.start[0].add(term.secant.mul(share)) : termOf(expression).start[0];
    };
  }

  /** How far a limit's argument may move. It is not positive once rounding error could hide a zero. */
  radiusOf({ argument, radius, isUsed }: Limit): Op {
    const noise = radius === UP_TO_ZERO.radius ? this.sizeOf(argument).mul(16 * Number.EPSILON) : 0;
    const trusted = radius(this.valueAt(argument)).sub(noise);
    return isUsed?.select(trusted, Number.POSITIVE_INFINITY) ?? trusted;
  }

  /** At a branch point a slope may be infinite or undefined. It only guides a correction, which can do without it. */
  finite(slope: Op): Op {
    const mayBeSteep = !slope.isFixed && this.limits.some(({ isPassable }) => isPassable);
    return mayBeSteep ? slope.sub(slope).eq(0).select(slope, 0) : slope;
  }

  /** A mask: the step holds a pole, or leaves the domain. */
  blocked(): Op {
    if (this.limits.length === 0) return this.graph.of(0);
    const termOf = this.readerWith(1);
    return this.system.formulas.reduce(
      (mask, part) => mask.or(termOf(part).blocked.overAll("or")),
      this.graph.of(0),
    );
  }
}
