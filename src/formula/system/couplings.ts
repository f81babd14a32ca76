// The groups of variables that H couples. What goes amiss in one group's energy is no other's concern, and only its own
// coordinates can lend their energy to climb a barrier.
import type { Family, Link } from "../arithmetic/family.js";
import { gradientOf } from "../expression/derivatives.js";
import { type Expression, operandsOf, sumOf } from "../expression/expression.js";
import { type Group, groupsOf } from "../expression/groups.js";
import { mayBeNarrow } from "./limits.js";
import { Role, rowsOf, type System, variablesOf } from "./system.js";

/** In a rolled System, one stands for a family of groups, and each symbol has a link from its variables to their groups. */
export interface Coupling {
  terms: Expression;
  variables: ReadonlyMap<Expression, Link | undefined>;
  family?: Family;
}

export interface Couplings {
  /** With their terms of H, or of V where ẋ = p/m. */
  ofEnergy: readonly Coupling[];
  /** Those whose potential may have a narrow feature. Their terms are its depth. */
  barriers: readonly Coupling[];
  /** If there are barriers, by coordinate: ∂ẋ/∂p, which is the inverse of its mass. */
  mobilities: readonly Expression[];
}

/** −V, which a barrier makes fall. A constant would only take digits from it. */
export function depthOf(potential: Expression): Expression {
  return sumOf([
    potential.algebra.of(0),
    ...operandsOf("sum", potential).filter(({ fixed }) => !fixed),
  ]).times(-1);
}

function couplingOf({ terms, variables }: Group): Coupling {
  return { terms: sumOf(terms), variables: new Map([...variables].map((symbol) => [symbol, undefined])) };
}

function groupsOfEnergy(system: System): Coupling[] {
  const { energy } = system;
  const variables = new Set(rowsOf(system).map(({ symbol }) => symbol));
  if (energy?.separable) return groupsOf(energy.separable.potential, variables).map(couplingOf);
  return energy ? [couplingOf({ terms: [energy.hamiltonian], variables })] : [];
}

function barriersOf(system: System): Coupling[] {
  const { energy } = system;
  const potential = energy?.separable?.potential ?? energy?.hamiltonian;
  const mechanical = variablesOf(system, Role.Coordinate, Role.Momentum).map(({ symbol }) => symbol);
  return (potential ? groupsOf(potential, new Set(mechanical)) : [])
    .map(couplingOf)
    .filter(({ terms }) => mayBeNarrow(terms))
    .map((group) => ({ ...group, terms: depthOf(group.terms) }));
}

/** Only the kinds that are wanted are worked out. */
export function couplingsOf(system: System, wanted: { ofEnergy: boolean; barriers: boolean }): Couplings {
  const barriers = wanted.barriers ? barriersOf(system) : [];
  const [coordinates, momenta] = [Role.Coordinate, Role.Momentum].map((role) => variablesOf(system, role));
  return {
    ofEnergy: wanted.ofEnergy ? groupsOfEnergy(system) : [],
    barriers,
    mobilities: (barriers.length > 0 ? coordinates : []).map(
      ({ rate }, k) => gradientOf(rate).get(momenta[k].symbol) ?? system.algebra.of(0),
    ),
  };
}
