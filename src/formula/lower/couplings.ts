// Sums over the variables of a coupled group.
import { type Op, totalOf } from "../arithmetic/graph.js";
import type { Coupling, Couplings } from "../system/couplings.js";
import type { StepArithmetic } from "./step.js";

/** The group's rows, in order. */
export function rowsIn({ rowOf }: StepArithmetic, { variables }: Coupling): number[] {
  return [...variables.keys()].map(rowOf).sort((a, b) => a - b);
}

/** `part` gives a row's share. */
export function totalOver(step: StepArithmetic, group: Coupling, part: (row: number) => Op): Op {
  const shares = rowsIn(step, group).map((row) => {
    const link = group.variables.get(step.rows[row].symbol);
    return link ? step.graph.total([part(row)], [link]) : part(row);
  });
  return totalOf(step.graph, shares);
}

/** The group's value, for the variables of one of its rows. */
export function atRow({ rows }: StepArithmetic, { variables }: Coupling, row: number, value: Op): Op {
  const link = variables.get(rows[row].symbol);
  return link ? value.gathered(link) : value;
}

/** By barrier: the kinetic energy of its coordinates. */
export function kineticEnergies(step: StepArithmetic, { barriers, mobilities }: Couplings): Op[] {
  function kineticOf(row: number): Op {
    if (row >= mobilities.length) return step.graph.of(0);
    const [velocity, mobility] = [step.rows[row].rate, mobilities[row]].map(step.valueAt);
    return velocity.eq(0).select(0, velocity.div(mobility.abs()).mul(velocity).mul(0.5));
  }
  return barriers.map((barrier) => totalOver(step, barrier, kineticOf));
}
