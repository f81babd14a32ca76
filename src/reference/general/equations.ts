// One member's equations ẏ = F(y), as plain functions. A state y has the System's rows: the motion, its integrals and the time.

import type { Op } from "../../formula/arithmetic/graph.js";
import type { Expression } from "../../formula/expression/expression.js";
import { renumberingOf } from "../../formula/lower/stairs.js";
import { StepArithmetic } from "../../formula/lower/step.js";
import { type Limit, tipsAmong } from "../../formula/system/limits.js";
import type { Outline } from "../../formula/system/outline.js";
import type { System } from "../../formula/system/system.js";
import { Interpreter } from "../interpreter.js";
import { type Bounds, boundsOf } from "./bounds.js";
import { identity, type Matrix, transposed, type Vector } from "./matrix.js";
import { Taylor } from "./taylor.js";

/** The series of the motion, and of its limits' arguments, in the share of a step. */
export interface Expansion {
  variables: readonly Vector[];
  limits: readonly Vector[];
}

type OverStep = (y: Vector, d?: Vector) => number[];

export class Equations {
  /** In a branch that does not use a limit, its argument stands still. */
  readonly limits: readonly Limit[];
  /** By row. */
  readonly symbols: readonly Expression[];
  private readonly formulas: readonly Expression[];
  private readonly slopes: readonly Expression[];
  /** H as it was written, and its change from y to y + d with no cancellation. */
  readonly energy: OverStep;
  /** Such changes in the present branches: that of H, and that of V if H = Σp²/2m + V. */
  readonly energyChanges: OverStep;
  /** A mask: the way from y to y + d holds a pole, or leaves the domain. */
  readonly blocked: OverStep;
  /** By guard. */
  readonly bounds: readonly Bounds[];
  /** The mask of lower/stairs.ts, and then its branches. */
  private readonly renumbering: OverStep;
  private readonly trustedRadii: OverStep;
  private readonly interpreter: Interpreter;
  private readonly taylor: Taylor;

  constructor(
    readonly system: System,
    readonly outline: Outline,
    tables?: Float64Array,
  ) {
    const zero = system.algebra.of(0);
    const { written: energy = zero, hamiltonian = zero, gradient, separable } = system.energy ?? {};
    const potential = separable?.potential ?? hamiltonian;
    const arithmetic = new StepArithmetic(system);
    const { termOf, valueAt, high, displacement, rows, limits } = arithmetic;
    this.limits = limits.map((limit) => {
      const { argument, isUsed } = limit;
      return isUsed ? { ...limit, argument: system.algebra.choice(isUsed, argument, 0) } : limit;
    });
    this.symbols = rows.map(({ symbol }) => symbol);
    this.formulas = rows.map(({ rate }) => rate);
    this.slopes = this.symbols.map((symbol) => gradient?.get(symbol) ?? zero);
    this.interpreter = new Interpreter(system.algebra.graph, tables);
    this.taylor = new Taylor(this.interpreter, this.symbols, tipsAmong(limits));
    const overStep = (outputs: Op[]): OverStep => {
      const run = this.interpreter.functionOf([...high, ...displacement], outputs);
      return (y, d = y.map(() => 0)) => run([...y, ...d]);
    };
    this.energy = overStep([valueAt(energy), termOf(energy).secant]);
    this.energyChanges = overStep([termOf(hamiltonian).secant, termOf(potential).secant]);
    this.blocked = overStep([arithmetic.blocked()]);
    this.bounds = boundsOf(system.guards, this.symbols, this.interpreter);
    const { isOutside, branches } = renumberingOf(arithmetic);
    this.renumbering = overStep([isOutside, ...branches]);
    this.trustedRadii = overStep(limits.map(({ argument, radius }) => radius(valueAt(argument))));
  }

  /** The variables before the integrals. */
  get motionSize(): number {
    return 2 * this.outline.coordinates + this.outline.firstOrder;
  }

  /** The motion may pass points at which it has no series. */
  get hasBranchPoints(): boolean {
    return this.limits.some(({ isPassable }) => isPassable);
  }

  useParameters(values: Vector): void {
    for (const [row, { input }] of this.system.parameters.entries())
      this.interpreter.values[input.id] = values[row];
  }

  /** +1 or −1 for the side of a switch's argument, or 0 while the member sticks to it. */
  branchOf(index: number): number {
    return this.interpreter.values[this.system.switches[index].branch.id];
  }

  useBranch(index: number, branch: number): void {
    this.interpreter.values[this.system.switches[index].branch.id] = branch;
  }

  /** Moves each stair's switches on to the ends of the member's cell. */
  renumber(y: Vector): void {
    if (!this.outline.hasStairs) return;
    for (const [index, branch] of this.renumbering(y).slice(1).entries()) this.useBranch(index, branch);
  }

  isBeyondTable(y: Vector): boolean {
    return this.outline.hasStairs && this.renumbering(y)[0] !== 0;
  }

  valuesOf(expressions: readonly Expression[], y: Vector): number[] {
    this.taylor.begin(y.map((value) => [value]));
    return expressions.map((expression) => this.taylor.seriesOf(expression, 0)[0]);
  }

  rates(y: Vector): number[] {
    return this.valuesOf(this.formulas, y);
  }

  /** ∂H by each variable. */
  gradient(y: Vector): number[] {
    return this.valuesOf(this.slopes, y);
  }

  /** The size of the terms of each expression. Its rounding error is about ε times that. */
  sizesOf(expressions: readonly Expression[], y: Vector): number[] {
    this.taylor.begin(y.map((value) => [value]));
    return expressions.map((expression) => this.taylor.sizeOf(expression));
  }

  /** Those of the rates. */
  termSizes(y: Vector): number[] {
    return this.sizesOf(this.formulas, y);
  }

  /** How far each limit's argument may move; 0 once rounding error could hide its zero. */
  radii(y: Vector): number[] {
    this.taylor.begin(y.map((value) => [value]));
    return this.trustedRadii(y).map((radius, k) =>
      radius > 64 * Number.EPSILON * this.taylor.sizeOf(this.limits[k].argument) ? radius : 0,
    );
  }

  /** Column j is the term of order 1 in F(y + s·eⱼ). An infinite stiffness, as at first touch, is left out. */
  jacobian(y: Vector): Matrix {
    const columns = identity(y.length).map((unit) => {
      this.taylor.begin(y.map((value, k) => [value, unit[k]]));
      return this.formulas.map((rate) => this.taylor.seriesOf(rate, 1)[1]);
    });
    return transposed(columns).map((row) => row.map((slope) => (Number.isFinite(slope) ? slope : 0)));
  }

  /** The series of y(t + s·h) in s. Since ẏ = F(y), the order k of F gives the order k + 1 of y. */
  expand(y: Vector, h: number, order: number): Expansion {
    const { taylor } = this;
    const variables = y.map((value) => [value]);
    taylor.begin(variables);
    for (let k = 0; k < order; k++)
      for (const [i, rate] of this.formulas.entries())
        variables[i].push((h * taylor.seriesOf(rate, k)[k]) / (k + 1));
    return {
      variables,
      limits: this.limits.map(({ argument }) => taylor.seriesOf(argument, order)),
    };
  }
}
