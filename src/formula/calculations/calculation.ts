// Formulas that need no stepping: the starts, and what is read from a state. They are straight-line arithmetic on given numbers.
import type { Op } from "../arithmetic/graph.js";
import { constant } from "../arithmetic/term.js";
import type { Algebra, Expression } from "../expression/expression.js";
import { termReader } from "../lower/terms.js";
import { FormulaReader, type ParameterRow } from "../system/formula-reader.js";
import type { Scope } from "../text/names.js";

export interface Calculation {
  /** In the order of their rows. */
  inputs: readonly ParameterRow[];
  outputs: readonly Op[];
}

/** The same for all, or by the place in the outputs. */
export type Input = number | ((index: number) => number);

/** Fills each of `outputs` as far as it goes. The kernel has one such function, and the reference its own. */
export type Calculate = (
  calculation: Calculation,
  inputs: readonly Input[],
  outputs: readonly Float64Array[],
  tables: Float64Array | undefined,
) => void;

export class Calculator {
  readonly formulas: FormulaReader;
  readonly algebra: Algebra;
  private readonly values = new Map<Expression, () => Op>();
  private readonly termOf = termReader({
    get: (variable) => constant((this.values.get(variable) as () => Op)()),
  });

  constructor(scope: Scope) {
    this.formulas = new FormulaReader(scope, []);
    this.algebra = this.formulas.algebra;
  }

  input(owner: string, name: string | number): Op {
    return this.formulas.parameter({ owner, name: `${name}` });
  }

  /** As a variable, a value gets the forms that do not divide 0 by 0. It is worked out only if it is needed. */
  variable(value: () => Op): Expression {
    const variable = this.algebra.newVariable();
    this.values.set(variable, value);
    return variable;
  }

  valueOf(expression: Expression): Op {
    return this.termOf(expression).start[0];
  }

  finish(outputs: () => readonly Op[]): Calculation {
    return { outputs: this.algebra.graph.exempt(outputs), inputs: this.formulas.parameters };
  }
}
