// The work: the energy that the forces put in, and that H gains through the time and the first-order variables.
import { multiply } from "../../expression/derivatives.js";
import { sumOf } from "../../expression/expression.js";
import { Role, rowsOf, type System, variablesOf } from "../system.js";

export const WORK = "work";

export function withWork(system: System): System {
  const { algebra, energy } = system;
  if (!energy) return system;
  const coordinates = variablesOf(system, Role.Coordinate);
  const outside = rowsOf(system).slice(2 * coordinates.length);
  const rate = sumOf([
    ...outside.map(({ symbol, rate }) => multiply(energy.gradient.get(symbol) ?? algebra.of(0), rate)),
    ...energy.forces.map((force, k) => multiply(force, coordinates[k].rate)),
  ]);
  const block = { field: WORK, role: Role.Integral, variables: [{ symbol: algebra.newVariable(), rate }] };
  return { ...system, blocks: [...system.blocks, block] };
}
