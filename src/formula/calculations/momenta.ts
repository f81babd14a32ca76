// From velocities to momenta and back, where a lagrangian or a hamiltonian relates them.
import { type Op, totalOf } from "../arithmetic/graph.js";
import { tangentReader } from "../arithmetic/tangents.js";
import { type Expression, sumOf } from "../expression/expression.js";
import { Factors } from "../expression/linear-solve.js";
import { type Quadratic, quadraticIn } from "../expression/quadratic.js";
import type { Bindings } from "../system/formula-reader.js";
import { quadraticLagrangian } from "../system/front-ends/lagrangian.js";
import type { Source } from "../text/error.js";
import type { Calculator } from "./calculation.js";

/** The affine map y = Mu + a: from v to p for a lagrangian, and from p to v for a hamiltonian. */
export class LegendreMap {
  private readonly quadratic: Quadratic;
  private readonly factors: Factors;

  /** `at` has all but the velocities and the momenta. */
  constructor(
    private readonly calculator: Calculator,
    source: Source,
    at: Bindings,
  ) {
    const { algebra, formulas } = calculator;
    const symbols = at.positions.map(() => algebra.newVariable());
    const whole = formulas.read(source, { ...at, velocities: symbols, momenta: symbols });
    const quadratic =
      source.label === "lagrangian" ? quadraticLagrangian(whole, symbols) : quadraticIn(whole, symbols);
    if (!quadratic) throw new TypeError("v0 needs a hamiltonian that is quadratic in the momenta. Give p0");
    this.quadratic = quadratic;
    this.factors = new Factors(quadratic.matrix, algebra);
  }

  apply(u: readonly Expression[]): Expression[] {
    const { matrix, linear } = this.quadratic;
    return matrix.map((row, k) =>
      sumOf([linear[k], ...[...row].map(([column, entry]) => entry.times(u[column]))]),
    );
  }

  invert(y: readonly Expression[]): Expression[] {
    return this.factors.solve(y.map((value, k) => value.minus(this.quadratic.linear[k])));
  }

  /** 0, or NaN where a pivot of M is no more than the rounding error of its terms. */
  nanIfSingular(): Op {
    const { graph } = this.calculator.algebra;
    const sizeOf = (part: Expression): Op => this.calculator.valueOf(part).abs();
    const marks = this.factors.pivots.map(({ value, terms }) =>
      sizeOf(value)
        .gt(totalOf(graph, terms.map(sizeOf)).mul(16 * Number.EPSILON))
        .select(0, Number.NaN),
    );
    return totalOf(graph, [...new Set(marks)]);
  }
}

/** ∂H/∂p, for any hamiltonian. `momentum` is the value of one of those in `at`. */
export function velocityByHamiltonian(
  calculator: Calculator,
  source: Source,
  at: Bindings,
  momentum: Op,
): Op {
  const hamiltonian = calculator.valueOf(calculator.formulas.read(source, at));
  return tangentReader(new Map([[momentum, momentum.graph.of(1)]]))(hamiltonian);
}
