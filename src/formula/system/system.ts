// The one form on which the front ends, the transforms, the plugin and the reference agree: ẏ = F(y), with what is
// known and watched besides. Every expression of the motion is smooth: its switches have become choices.
import type { Family } from "../arithmetic/family.js";
import type { Op } from "../arithmetic/graph.js";
import type { Algebra, Expression } from "../expression/expression.js";
import type { ParameterRow } from "./formula-reader.js";
import type { Stair, Switch } from "./switches.js";

/** What a block's variables are to the engine, in the order of their rows. */
export enum Role {
  Coordinate,
  /** One for each coordinate, in the same order. */
  Momentum,
  FirstOrder,
  /** It follows the motion from 0, and no rate reads it. */
  Integral,
}

export interface Variable {
  /** Its key in the result's field. The only variable of a field needs none. */
  name?: string;
  symbol: Expression;
  rate: Expression;
  /** In a rolled System, it stands for all these variables. */
  family?: Family;
}

export interface Block {
  /** The field of the result that shows it. Blocks may share one. */
  field: string;
  role: Role;
  variables: readonly Variable[];
}

export interface Energy {
  /** H as it was written, which needs no branches. */
  written: Expression;
  hamiltonian: Expression;
  /** ∂H by each variable that it depends on. */
  gradient: ReadonlyMap<Expression, Expression>;
  /** If H = Σp²/2m + V, so that ẋ = p/m. */
  separable?: { potential: Expression; inverseMasses: readonly Op[] };
  /** By coordinate: ṗ + ∂H/∂x. */
  forces: readonly Expression[];
  /** There is no force, and H reads nothing but the coordinates and momenta. */
  isConserved: boolean;
}

/** A switch that can hold a member, as dry friction does. */
export interface Hold {
  /** Its place among the switches. */
  index: number;
  /** The variable whose rate keeps the member there. */
  symbol: Expression;
  /** While it sticks, what must be added to that variable to undo rounding. Else 0. */
  correction: Expression;
}

export interface System {
  algebra: Algebra;
  /** The rows of the switches' branches follow these. */
  parameters: readonly ParameterRow[];
  blocks: readonly Block[];
  time: Expression;
  energy?: Energy;
  /** H, the forces and the rates that were given. Their functions say where the motion may do something new. */
  formulas: readonly Expression[];
  switches: readonly Switch[];
  stairs: readonly Stair[];
  holds: readonly Hold[];
  /** Each is positive until a branch must change: one for each switch, then a second for each up to the last hold. */
  guards: readonly Expression[];
  /** Functions whose zeros are recorded. They stand as they were written, since a switch would change the steps. */
  observers: readonly Expression[];
}

/** Gives a system that has more to say, or moves otherwise. */
export type Transform = (system: System) => System;

export function blocksInOrder({ blocks }: System): Block[] {
  return blocks.toSorted((a, b) => a.role - b.role);
}

export function variablesOf(system: System, ...roles: Role[]): Variable[] {
  return blocksInOrder(system).flatMap(({ role, variables }) => (roles.includes(role) ? variables : []));
}

/** All but the integrals. */
export function motionOf(system: System): Variable[] {
  return variablesOf(system, Role.Coordinate, Role.Momentum, Role.FirstOrder);
}

/** The rows of the engine's vectors: every block's variables, and then the time. */
export function rowsOf(system: System): Variable[] {
  const time = { symbol: system.time, rate: system.algebra.of(1) };
  return [...blocksInOrder(system).flatMap(({ variables }) => variables), time];
}

/** By symbol. */
export function ratesOf(system: System): Map<Expression, Expression> {
  return new Map(rowsOf(system).map(({ symbol, rate }) => [symbol, rate]));
}
