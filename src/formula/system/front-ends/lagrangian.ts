// The front end of L = ½vᵀMv + a·v − V. Then p = Mv + a, and H = ½(p − a)ᵀM⁻¹(p − a) + V.
import type { Op } from "../../arithmetic/graph.js";
import { gradientOf, multiply } from "../../expression/derivatives.js";
import { bottomUp, type Expression, mapArguments, sumOf } from "../../expression/expression.js";
import { Factors } from "../../expression/linear-solve.js";
import { type Quadratic, quadraticIn } from "../../expression/quadratic.js";
import type { SystemReader } from "../system-reader.js";
import { hamiltonsEquations, type Mechanics, separableMechanics } from "./mechanics.js";

export function quadraticLagrangian(lagrangian: Expression, velocities: readonly Expression[]): Quadratic {
  const quadratic = quadraticIn(lagrangian, velocities);
  if (quadratic) return quadratic;
  throw new TypeError(
    "lagrangian must be written as a polynomial of degree 2 in the velocities. For any other, give H as hamiltonian",
  );
}

export function fromLagrangian(reader: SystemReader): Mechanics {
  const { algebra, momenta, switches } = reader;
  const symbols = momenta.map(() => algebra.newVariable());
  reader.useVelocities(symbols);
  const lagrangian = reader.read(reader.text.lagrangian);
  const { matrix, linear, rest } = quadraticLagrangian(lagrangian, symbols);
  const negated = (term: Expression): Expression => multiply(term, algebra.of(-1));
  const potential = sumOf([algebra.of(0), ...rest.map(negated)]);
  const masses = matrix.map((row, k) =>
    row.size === 1 && linear[k].fixed?.is(0) ? row.get(k)?.fixed : undefined,
  );
  if (masses.every(Boolean)) return separableMechanics(reader, masses as Op[], () => potential);

  const factors = new Factors(matrix, algebra);
  const kinetic = momenta.map((p, k) => p.minus(linear[k]));
  // ∂H/∂p = v, and by any other variable ∂H = −∂L. That is far less work than to differentiate the solve.
  function gradientOfH(): Map<Expression, Expression> {
    const velocities = factors.solve(kinetic).map((velocity) => switches.smooth(velocity));
    const bySymbol = new Map(symbols.map((symbol, k) => [symbol, velocities[k]]));
    const inMomenta = bottomUp<Expression>((part, known) => bySymbol.get(part) ?? mapArguments(part, known));
    const gradient = new Map(momenta.map((p, k) => [p, velocities[k]]));
    for (const [variable, slope] of gradientOf(switches.smooth(lagrangian)))
      if (!bySymbol.has(variable)) gradient.set(variable, negated(inMomenta(slope)));
    return gradient;
  }
  return hamiltonsEquations(reader, factors.halfSquare(kinetic).plus(potential), undefined, gradientOfH);
}
