// A System → the same with one variable for each role, which stands for a whole family, and one term for each shape.
// What is made of it then grows with the shapes, and not with the terms.
import { type Family, NOWHERE } from "../arithmetic/family.js";
import type { Op } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import type { Expression } from "../expression/expression.js";
import type { Coupling, Couplings } from "../system/couplings.js";
import { type Block, blocksInOrder, Role, rowsOf, type System, variablesOf } from "../system/system.js";
import { type Rolled, Roller } from "./roller.js";

/** Loops have costs of their own, so a shape must recur this often on average. */
const LEAST_REPEATS = 3;
/** A few guards, such as those of a chain's two ends, stay as they are. They then read only their own variables. */
const MOST_PARTS_OF_FEW_GUARDS = 100;

export interface RolledSystem {
  system: System;
  couplings: Couplings;
  /** Missing if they are not rolled. */
  guards?: Rolled;
}

/** A role's variables, and the symbol that stands for them. */
interface Symbols {
  role: Role;
  rolled: Rolled & { family: Family };
  variables: Expression[];
}

function symbolsOf(system: System): Symbols[] {
  const { algebra } = system;
  const ofRole = (role: Role): Expression[] => variablesOf(system, role).map(({ symbol }) => symbol);
  const [mechanical, firstOrder] = [Role.Coordinate, Role.FirstOrder].map((role) =>
    algebra.graph.families.create(ofRole(role).length),
  );
  return [Role.Coordinate, Role.Momentum, Role.FirstOrder]
    .map((role) => ({
      role,
      rolled: {
        expression: algebra.newVariable(),
        family: role === Role.FirstOrder ? firstOrder : mechanical,
      },
      variables: ofRole(role),
    }))
    .filter(({ variables }) => variables.length > 0);
}

function rollCouplings(
  groups: readonly Coupling[],
  roller: Roller,
  symbols: readonly [Rolled, readonly Expression[]][],
): Coupling[] {
  if (groups.length === 0) return [];
  const { expression: terms, family } = roller.listOf(groups.map((group) => group.terms));
  const { families } = terms.algebra.graph;
  const groupOf = new Map(groups.flatMap(({ variables }, k) => [...variables.keys()].map((one) => [one, k])));
  const links = symbols
    .filter(([, variables]) => variables.some((symbol) => groupOf.has(symbol)))
    .map(([{ expression, family: from = families.single }, variables]) => {
      const places = Int32Array.from(variables, (symbol) => groupOf.get(symbol) ?? NOWHERE);
      return [expression, families.link(from, family, places)] as const;
    });
  return [{ terms, family, variables: new Map(links) }];
}

/** Nothing if it has fewer than `leastParts` parts and variables, or too few that are alike. With 0 it is always rolled. */
export function roll(flat: System, couplings: Couplings, leastParts: number): RolledSystem | undefined {
  const { algebra, energy, time } = flat;
  if (algebra.size < leastParts) return undefined;
  const rates = new Map(rowsOf(flat).map(({ symbol, rate }) => [symbol, rate]));
  const hasManyGuards = reachable(flat.guards).length > MOST_PARTS_OF_FEW_GUARDS;
  const roots = [
    ...rates.values(),
    ...flat.formulas,
    ...(energy
      ? [
          energy.written,
          energy.separable?.potential ?? energy.hamiltonian,
          ...energy.gradient.values(),
          ...energy.forces,
        ]
      : []),
    ...(hasManyGuards ? flat.guards : []),
    ...flat.holds.map(({ correction }) => correction),
    ...couplings.mobilities,
  ];

  const roles = symbolsOf(flat);
  const symbols = roles.map(({ rolled, variables }): [Rolled, Expression[]] => [rolled, variables]);
  symbols.push([{ expression: time }, [time]]);
  const roller = new Roller(roots, symbols);
  const { partsBefore, partsAfter } = roller;
  const pays = partsBefore + rates.size >= Math.max(leastParts, LEAST_REPEATS * partsAfter);
  if (leastParts > 0 && !pays) return undefined;

  const zero = algebra.of(0);
  const one = (whole: Expression): Expression => roller.list([whole]);
  /** By symbol: what `entries` has for its variables. */
  const bySymbol = (entries: ReadonlyMap<Expression, Expression>): Map<Expression, Expression> =>
    new Map(
      symbols.map(([{ expression, family }, variables]) => [
        expression,
        roller.list(
          variables.map((symbol) => entries.get(symbol) ?? zero),
          family,
        ),
      ]),
    );
  const rolledRates = bySymbol(rates);
  const motion = roles.map(
    ({ role, rolled: { expression: symbol, family } }): Block => ({
      field: "",
      role,
      variables: [{ symbol, family, rate: rolledRates.get(symbol) as Expression }],
    }),
  );
  const integrals = blocksInOrder(flat)
    .filter(({ role }) => role === Role.Integral)
    .map((block) => ({
      ...block,
      variables: block.variables.map((own) => ({ ...own, rate: one(own.rate) })),
    }));
  const { family } = roles[0].rolled;
  const rolledEnergy = energy && {
    ...energy,
    written: one(energy.written),
    hamiltonian: one(energy.hamiltonian),
    gradient: bySymbol(energy.gradient),
    forces: [roller.list(energy.forces, family)],
    separable: energy.separable && {
      potential: one(energy.separable.potential),
      inverseMasses: [algebra.graph.column(family, energy.separable.inverseMasses)] as Op[],
    },
  };
  const [ofH = 0, count = 0] = energy ? [1, energy.forces.length] : [];
  const [forces, firstOrder] = [flat.formulas.slice(ofH, ofH + count), flat.formulas.slice(ofH + count)];
  const corrections = new Map<Expression, Expression>();
  for (const { symbol, correction } of flat.holds)
    corrections.set(symbol, correction.plus(corrections.get(symbol) ?? 0));
  const system: System = {
    ...flat,
    blocks: [...motion, ...integrals],
    energy: rolledEnergy,
    formulas: [
      ...(rolledEnergy ? [rolledEnergy.hamiltonian, roller.list(forces, family)] : []),
      ...(firstOrder.length > 0 ? [roller.list(firstOrder, roles[roles.length - 1].rolled.family)] : []),
    ],
    holds: [...(corrections.size > 0 ? bySymbol(corrections) : [])].map(([symbol, correction]) => ({
      index: 0,
      symbol,
      correction,
    })),
    guards: [],
  };
  return {
    system,
    guards: hasManyGuards ? roller.listOf(flat.guards) : undefined,
    couplings: {
      ofEnergy: rollCouplings(couplings.ofEnergy, roller, symbols),
      barriers: rollCouplings(couplings.barriers, roller, symbols),
      mobilities: couplings.mobilities.length > 0 ? [roller.list(couplings.mobilities, family)] : [],
    },
  };
}
