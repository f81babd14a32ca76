// The front ends of a mechanical system. Each finds H, and then ẋ = ∂H/∂p and ṗ = −∂H/∂x + force.
import type { Op } from "../../arithmetic/graph.js";
import { gradientOf } from "../../expression/derivatives.js";
import { type Expression, sumOf, variablesIn } from "../../expression/expression.js";
import { raised } from "../../expression/functions/powers.js";
import { type Block, type Energy, Role } from "../system.js";
import type { SystemReader } from "../system-reader.js";

export interface Mechanics {
  blocks: Block[];
  energy: Energy;
}

/** `gradientOfH` is given the smooth H. */
export function hamiltonsEquations(
  reader: SystemReader,
  written: Expression,
  asWritten?: Energy["separable"],
  gradientOfH: (hamiltonian: Expression) => Energy["gradient"] = gradientOf,
): Mechanics {
  const { text, positions, momenta, switches } = reader;
  const zero = reader.algebra.of(0);
  const hamiltonian = switches.smoothEnergy(written);
  const separable = asWritten && { ...asWritten, potential: switches.smooth(asWritten.potential) };
  const gradient = gradientOfH(hamiltonian);
  const velocities = momenta.map((p, k) =>
    separable ? p.times(separable.inverseMasses[k]) : (gradient.get(p) ?? zero),
  );
  reader.useVelocities(velocities);
  const forces = text.forces.map((force) => reader.read(force)).map((force) => switches.smooth(force));
  const blockOf = (
    field: string,
    role: Role,
    symbols: readonly Expression[],
    rates: Expression[],
  ): Block => ({
    field,
    role,
    variables: symbols.map((symbol, k) => ({ name: text.coordinates[k], symbol, rate: rates[k] })),
  });
  const pushes = forces.map((force, k) => force.minus(gradient.get(positions[k]) ?? zero));
  // As written, since a jump in time shows in no branch.
  const own = new Set([...positions, ...momenta]);
  const isClosed = variablesIn([written]).every((variable) => own.has(variable));
  return {
    blocks: [
      blockOf("x", Role.Coordinate, positions, velocities),
      blockOf("p", Role.Momentum, momenta, pushes),
    ],
    energy: {
      written,
      hamiltonian,
      gradient,
      separable,
      forces,
      isConserved: isClosed && forces.every((force) => force === zero),
    },
  };
}

/** H = Σp²/2m + V. */
export function separableMechanics(
  reader: SystemReader,
  masses: readonly Op[],
  readPotential: () => Expression,
): Mechanics {
  const inverseMasses = masses.map((mass) => mass.inverse());
  const two = reader.algebra.graph.of(2);
  const kinetic = sumOf(reader.momenta.map((p, k) => raised(p, two).times(inverseMasses[k].mul(0.5))));
  const potential = readPotential();
  return hamiltonsEquations(reader, kinetic.plus(potential), { potential, inverseMasses });
}

export function fromPotential(reader: SystemReader): Mechanics {
  return separableMechanics(reader, reader.masses, () => reader.read(reader.text.potential));
}

export function fromHamiltonian(reader: SystemReader): Mechanics {
  return hamiltonsEquations(reader, reader.read(reader.text.hamiltonian));
}
