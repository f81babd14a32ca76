// The formulas of a job → its System: the front ends, and then the transforms.
import { fromLagrangian } from "./front-ends/lagrangian.js";
import { fromHamiltonian, fromPotential } from "./front-ends/mechanics.js";
import { fromRates } from "./front-ends/rates.js";
import type { System, Transform } from "./system.js";
import { type Rows, SystemReader, type SystemText } from "./system-reader.js";
import { withGuards } from "./transforms/guards.js";
import { withWork } from "./transforms/work.js";

function transformsFor({ booksWork }: SystemText): Transform[] {
  return [withGuards, ...(booksWork ? [withWork] : [])];
}

export function readSystem(text: SystemText, rows?: Rows): System {
  const reader = new SystemReader(text, rows);
  const frontEnd = text.lagrangian ? fromLagrangian : text.hamiltonian ? fromHamiltonian : fromPotential;
  const { blocks = [], energy } = text.coordinates.length > 0 ? frontEnd(reader) : {};
  const firstOrder = fromRates(reader);
  const system: System = {
    algebra: reader.algebra,
    parameters: reader.formulas.parameters,
    blocks: [...blocks, firstOrder],
    time: reader.time,
    energy,
    formulas: [
      ...(energy ? [energy.hamiltonian, ...energy.forces] : []),
      ...firstOrder.variables.map(({ rate }) => rate),
    ],
    observers: text.when ? [reader.read(text.when)] : [],
    switches: reader.switches.all,
    stairs: reader.switches.stairs,
    holds: [],
    guards: [],
  };
  return transformsFor(text).reduce((sofar, transform) => transform(sofar), system);
}
