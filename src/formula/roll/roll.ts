// A System → the same with one variable for each role, which stands for a whole family, and one term for each shape.
// What is made of it then grows with the shapes, and not with the terms.
import { type Family, NOWHERE } from "../arithmetic/family.js";
import { reachable } from "../arithmetic/reachable.js";
import type { Expression } from "../expression/expression.js";
import type { Coupling, Couplings } from "../system/couplings.js";
import {
  type Block,
  type Energy,
  type Hold,
  Role,
  ratesOf,
  rowsOf,
  type System,
  variablesOf,
} from "../system/system.js";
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

/** What stands for each role's variables, in the order of their rows, and last for the time. */
type Symbols = [Rolled & { role?: Role }, Expression[]][];

function symbolsOf(system: System): Symbols {
  const { algebra, time } = system;
  const ofRole = (role: Role): Expression[] => variablesOf(system, role).map(({ symbol }) => symbol);
  const [mechanical, firstOrder] = [Role.Coordinate, Role.FirstOrder].map((role) =>
    algebra.graph.families.create(ofRole(role).length),
  );
  const motion: Symbols = [Role.Coordinate, Role.Momentum, Role.FirstOrder]
    .filter((role) => ofRole(role).length > 0)
    .map((role) => [
      { role, expression: algebra.newVariable(), family: role === Role.FirstOrder ? firstOrder : mechanical },
      ofRole(role),
    ]);
  return [...motion, [{ expression: time }, [time]]];
}

/** All that the plugin reads of a System, but for its guards. */
function rootsOf(system: System): Expression[] {
  const { energy, formulas, holds } = system;
  const ofEnergy = energy && [energy.written, [...energy.gradient.values()], energy.forces];
  return [
    ...rowsOf(system).map(({ rate }) => rate),
    ...formulas,
    ...(ofEnergy?.flat() ?? []),
    ...holds.map(({ correction }) => correction),
  ];
}

/** By symbol: what `entries` has for its variables, or 0. */
function bySymbol(
  entries: ReadonlyMap<Expression, Expression>,
  roller: Roller,
  symbols: Symbols,
): Map<Expression, Expression> {
  return new Map(
    symbols.map(([{ expression, family }, variables]) => {
      const list = variables.map((symbol) => entries.get(symbol) ?? expression.algebra.of(0));
      return [expression, roller.list(list, family)];
    }),
  );
}

function rollBlocks(flat: System, roller: Roller, symbols: Symbols): Block[] {
  const rates = bySymbol(ratesOf(flat), roller, symbols);
  const motion = symbols.flatMap(([{ role, expression: symbol, family }]): Block[] =>
    role === undefined
      ? []
      : [{ field: "", role, variables: [{ symbol, family, rate: rates.get(symbol) as Expression }] }],
  );
  const integrals = flat.blocks
    .filter(({ role }) => role === Role.Integral)
    .map((block) => ({
      ...block,
      variables: block.variables.map((own) => ({ ...own, rate: roller.list([own.rate]) })),
    }));
  return [...motion, ...integrals];
}

function rollEnergy(energy: Energy, roller: Roller, symbols: Symbols): Energy {
  const { written, hamiltonian, gradient, forces, separable } = energy;
  const family = symbols[0][0].family as Family;
  return {
    ...energy,
    written: roller.list([written]),
    hamiltonian: roller.list([hamiltonian]),
    gradient: bySymbol(gradient, roller, symbols),
    forces: [roller.list(forces, family)],
    separable: separable && {
      // Only the walls and the couplings read V, and they take it from the flat System.
      potential: written.algebra.of(0),
      inverseMasses: [written.algebra.graph.column(family, separable.inverseMasses)],
    },
  };
}

/** They are H and a force for each coordinate, and then a rate for each first-order variable. */
function rollFormulas({ formulas }: System, roller: Roller, symbols: Symbols): Expression[] {
  const left = [...formulas];
  return symbols.flatMap(([{ role, family }, { length }]) => {
    if (role === Role.Coordinate) return roller.list(left.splice(0, 1));
    return role === undefined ? [] : roller.list(left.splice(0, length), family);
  });
}

/** One for each symbol, with all its variables' corrections. The switches keep their own places. */
function rollHolds({ holds }: System, roller: Roller, symbols: Symbols): Hold[] {
  const corrections = new Map<Expression, Expression>();
  for (const { symbol, correction } of holds)
    corrections.set(symbol, correction.plus(corrections.get(symbol) ?? 0));
  const rolled = holds.length > 0 ? [...bySymbol(corrections, roller, symbols)] : [];
  return rolled.map(([symbol, correction]) => ({ index: 0, symbol, correction }));
}

function rollCouplings(groups: readonly Coupling[], roller: Roller, symbols: Symbols): Coupling[] {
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
  if (flat.algebra.size < leastParts) return undefined;
  const { mobilities } = couplings;
  const hasManyGuards = reachable(flat.guards).length > MOST_PARTS_OF_FEW_GUARDS;
  const symbols = symbolsOf(flat);
  const roller = new Roller(
    [...rootsOf(flat), ...(hasManyGuards ? flat.guards : []), ...mobilities],
    symbols,
  );
  const pays =
    roller.partsBefore + rowsOf(flat).length >= Math.max(leastParts, LEAST_REPEATS * roller.partsAfter);
  if (leastParts > 0 && !pays) return undefined;
  return {
    system: {
      ...flat,
      blocks: rollBlocks(flat, roller, symbols),
      energy: flat.energy && rollEnergy(flat.energy, roller, symbols),
      formulas: rollFormulas(flat, roller, symbols),
      holds: rollHolds(flat, roller, symbols),
      guards: [],
    },
    guards: hasManyGuards ? roller.listOf(flat.guards) : undefined,
    couplings: {
      ofEnergy: rollCouplings(couplings.ofEnergy, roller, symbols),
      barriers: rollCouplings(couplings.barriers, roller, symbols),
      mobilities: mobilities.length > 0 ? [roller.list(mobilities, symbols[0][0].family)] : [],
    },
  };
}
