// The formulas of a job → its equations of motion. Recent ones are kept.

import { cached } from "../../cache.js";
import type { Expression } from "../expression.js";
import { raised } from "../functions/powers.js";
import { reachable, Stage } from "../graph.js";
import type { Scope } from "../names.js";
import { FormulaReader, type ParameterRow } from "../reader.js";
import type { Source } from "../text/error.js";
import { parse } from "../text/parse.js";
import { spellsJump } from "../vocabulary.js";
import { type Equations, equationsOf, sumOf, timeIndex } from "./equations.js";

/** All that decides the equations, as plain data. */
export interface SystemText extends Scope {
  potential?: Source;
  hamiltonian?: Source;
  /** By coordinate. */
  forces: readonly (Source | null)[];
  when?: Source;
  /** By coordinate: whether the mass is 1 for all members, which spares a product. */
  unitMasses: readonly boolean[];
}

export interface Motion extends Equations {
  /** The rows of the switches' branches follow these. */
  parameters: readonly ParameterRow[];
  /** H as it was written, which needs no branches. */
  energy: Expression;
  /** About how many the series of the rates needs. */
  convolutions: number;
}

function translate(text: SystemText): Motion {
  const { coordinates, hamiltonian, potential, forces, when } = text;
  const dimension = coordinates.length;
  const reader = new FormulaReader(text, [potential, hamiltonian, ...forces, when]);
  const { algebra } = reader;
  const masses = text.unitMasses.map((isUnit, k) =>
    isUnit ? algebra.graph.of(1) : reader.parameter({ mass: k }),
  );
  const inverseMasses = masses.map((mass) => mass.inverse());
  const momenta = masses.map((_, k) => algebra.variable(dimension + k));
  const read = (source?: Source | null, velocities: Expression[] = []): Expression =>
    source
      ? reader.read(source, { momenta, velocities, masses, time: algebra.variable(timeIndex(dimension)) })
      : algebra.of(0);

  const kinetic = momenta.map((p, k) => raised(p, algebra.graph.of(2)).times(inverseMasses[k].mul(0.5)));
  const energy = hamiltonian ? read(hamiltonian) : sumOf(kinetic).plus(read(potential));
  let rows = reader.parameters.length;
  const equations = equationsOf({
    dimension,
    hamiltonian: energy,
    potential: hamiltonian ? undefined : read(potential),
    readForces: (velocities) => ({
      forces: forces.map((force) => read(force, velocities)),
      when: when && read(when, velocities),
    }),
    inverseMasses,
    spellsJump: hamiltonian !== undefined && spellsJump(parse(hamiltonian, coordinates).tree),
    newBranch: () => algebra.graph.parameter(rows++, Stage.Start),
  });
  const convolutions = reachable(equations.rates).filter(
    ({ head, args }) => head.kind === "call" || (head.kind === "product" && !args[0].fixed),
  ).length;
  return { ...equations, parameters: reader.parameters, energy, convolutions };
}

export const compileMotion: (text: SystemText) => Motion = cached(translate);
