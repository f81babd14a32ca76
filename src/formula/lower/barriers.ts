// What the search for barriers watches. Only the coordinates that a barrier couples can lend their energy to climb it.
import { type Op, totalOf } from "../arithmetic/graph.js";
import { gradientOf } from "../expression/derivatives.js";
import { type Expression, operandsOf, sumOf } from "../expression/expression.js";
import { groupsOf } from "../expression/groups.js";
import { Role, variablesOf } from "../system/system.js";
import { mayBeNarrow } from "./reaches.js";
import type { StepArithmetic } from "./step.js";

export interface Barrier {
  depth: Expression;
  /** Of its coordinates. */
  kinetic: Op;
}

/** −V, which a barrier makes fall. A constant would only take digits from it. */
export function depthOf(potential: Expression): Expression {
  return sumOf([
    potential.algebra.of(0),
    ...operandsOf("sum", potential).filter(({ fixed }) => !fixed),
  ]).times(-1);
}

export function barriersOf({ system, graph, valueAt }: StepArithmetic): Barrier[] {
  const { energy, algebra } = system;
  const potential = energy?.separable?.potential ?? energy?.hamiltonian;
  if (!potential || !mayBeNarrow(potential)) return [];
  const [coordinates, momenta] = [Role.Coordinate, Role.Momentum].map((role) => variablesOf(system, role));
  /** The mass of a coordinate is 1/(∂ẋ/∂p). */
  function kineticOf(k: number): Op {
    const { rate } = coordinates[k];
    const mobility = valueAt(gradientOf(rate).get(momenta[k].symbol) ?? algebra.of(0));
    return valueAt(rate)
      .eq(0)
      .select(0, valueAt(rate).div(mobility.abs()).mul(valueAt(rate)).mul(0.5));
  }
  const coupling = new Set([...coordinates, ...momenta].map(({ symbol }) => symbol));
  return groupsOf(potential, coupling)
    .filter(({ terms }) => mayBeNarrow(sumOf(terms)))
    .map(({ terms, variables }) => ({
      depth: depthOf(sumOf(terms)),
      kinetic: totalOf(
        graph,
        coordinates.flatMap(({ symbol }, k) => (variables.has(symbol) ? kineticOf(k) : [])),
      ),
    }));
}
