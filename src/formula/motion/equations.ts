// The equations of motion of any system, ẋ = ∂H/∂p and ṗ = −∂H/∂x + force, and all that is watched along them.
// The variables are the n coordinates, the n momenta, the work and the time.

import type { Expression } from "../expression.js";
import { type Op, reachable } from "../graph.js";
import { type Limit, limitsOf } from "../limits.js";
import { quotient } from "../simplify.js";
import { gradientOf, multiply } from "./derivatives.js";
import { holdsJump, onSide, type Switch, Switches } from "./switches.js";

export interface Mechanics {
  dimension: number;
  hamiltonian: Expression;
  /** The part of H that is not Σp²/2m, if it has that form. */
  potential?: Expression;
  /** A force for each coordinate, and the function whose zeros are recorded. Both may use the velocities. */
  readForces(velocities: Expression[]): { forces: Expression[]; when?: Expression };
  inverseMasses: Op[];
  /** The text of a `hamiltonian` has sign or heaviside. */
  spellsJump: boolean;
  /** Gives the input of one more switch's branch. */
  newBranch(): Op;
}

/** Every expression here is smooth: its switches are choices. */
export interface Equations {
  dimension: number;
  hamiltonian: Expression;
  potential?: Expression;
  inverseMasses: Op[];
  /** ∂H by each variable. */
  gradient: Expression[];
  rates: Expression[];
  forces: Expression[];
  /** It has no force, and H no time. */
  isConservative: boolean;
  /** Some formula reads the time, or there is a force. */
  needsTime: boolean;
  /** Those that cannot be passed come first. */
  limits: Limit[];
  switches: Switch[];
  /** The switches at which dry friction, or a kink, can hold a member. */
  frictions: Friction[];
  /** Each is positive until a branch must change: one for each switch, then a second for each up to the last friction. */
  guards: Expression[];
  when?: Expression;
}

export interface Friction {
  /** Its place among the switches. */
  index: number;
  coordinate: number;
  /** While it sticks, what must be added to that momentum to keep the switch's argument at zero. Else 0. */
  correction: Expression;
  /** The guards while it sticks: against slipping up, and down. */
  holds: Expression[];
}

export const workIndex = (dimension: number): number => 2 * dimension;
export const timeIndex = (dimension: number): number => 2 * dimension + 1;

function dependsOnTime(expression: Expression, dimension: number): boolean {
  return reachable([expression]).includes(expression.algebra.variable(timeIndex(dimension)));
}

export function sumOf(terms: readonly Expression[]): Expression {
  return terms.reduce((total, term) => total.plus(term));
}

/** The rate of change of an expression, when its variables change at `rates`. */
export function rateOf(expression: Expression, rates: readonly Expression[]): Expression {
  const parts = [...gradientOf(expression)].map(([index, slope]) => multiply(slope, rates[index]));
  return sumOf([expression.algebra.of(0), ...parts]);
}

function actsOnOthers(held: Switch, rates: readonly Expression[], own: number): boolean {
  return holdsJump(rates.toSpliced(own, 1), held);
}

/**
 * A jump in one coordinate's force, whose argument u has that momentum and no other, is dry friction. While it sticks,
 * the momentum changes so that u stays 0. It slips when the force on one side would take u to that side.
 */
function frictionAt(
  held: Switch,
  index: number,
  rates: readonly Expression[],
  dimension: number,
): (Friction & { rate: Expression }) | undefined {
  const { argument, branch } = held;
  const { algebra } = argument;
  const slopes = gradientOf(argument);
  const momenta = [...slopes.keys()].filter((k) => k >= dimension && k < 2 * dimension);
  const [own] = momenta;
  if (!held.isJump || momenta.length !== 1) return undefined;
  if (actsOnOthers(held, rates, own)) return undefined;
  // It may vanish where the member does not stick.
  const slope = algebra.choice(branch.eq(0), slopes.get(own) as Expression, 1);
  const withRate = (rate: Expression): Expression => rateOf(argument, rates.with(own, rate));
  return {
    index,
    coordinate: own - dimension,
    rate: quotient(withRate(algebra.of(0)), slope).times(-1),
    correction: algebra.choice(branch.eq(0), quotient(argument, slope).times(-1), 0),
    holds: [withRate(onSide(rates[own], held, 0)).times(-1), withRate(onSide(rates[own], held, 1))],
  };
}

/** A kink across one coordinate holds it at rest, for as long as both sides push it back. */
function restAt(
  held: Switch,
  index: number,
  rates: readonly Expression[],
  dimension: number,
): (Friction & { rate: Expression }) | undefined {
  const { argument, branch } = held;
  const { algebra } = argument;
  const slopes = [...gradientOf(argument)];
  if (held.isWall || slopes.length !== 1 || slopes[0][0] >= dimension) return undefined;
  const [[coordinate, slope]] = slopes;
  const own = dimension + coordinate;
  if (held.isJump && actsOnOthers(held, rates, own)) return undefined;
  const push = (side: 0 | 1): Expression => multiply(slope, onSide(rates[own], held, side));
  return {
    index,
    coordinate,
    rate: algebra.of(0),
    correction: algebra.choice(branch.eq(0), algebra.variable(own).times(-1), 0),
    holds: [push(0).times(-1), push(1)],
  };
}

/** The impulse at a wall is known only for H = Σp²/2m + V. */
function refuseWallsInSpace(switches: readonly Switch[], dimension: number): void {
  const readsState = ({ head }: Expression): boolean =>
    head.kind === "variable" && head.index < 2 * dimension;
  if (switches.some(({ argument, isWall }) => isWall && reachable([argument]).some(readsState)))
    throw new TypeError(
      "hamiltonian may jump only in t; give potential and mass instead, or smooth the jump with tanh",
    );
}

export function equationsOf(mechanics: Mechanics): Equations {
  const { dimension } = mechanics;
  const { algebra } = mechanics.hamiltonian;
  const [zero, time] = [algebra.of(0), timeIndex(dimension)];
  const finder = new Switches(mechanics.newBranch, mechanics.inverseMasses);
  const { smooth, all: switches } = finder;
  const hamiltonian = finder.smoothEnergy(mechanics.hamiltonian);
  if (mechanics.spellsJump) refuseWallsInSpace(switches, dimension);
  const slopes = gradientOf(hamiltonian);
  const gradient = Array.from({ length: time + 1 }, (_, k) => slopes.get(k) ?? zero);
  const velocities = mechanics.inverseMasses.map((inverse, k) =>
    mechanics.potential ? algebra.variable(dimension + k).times(inverse) : gradient[dimension + k],
  );
  const written = mechanics.readForces(velocities);
  const forces = written.forces.map((force) => smooth(force));
  const when = written.when && smooth(written.when);
  const free = [...velocities, ...forces.map((force, k) => force.minus(gradient[k])), zero, algebra.of(1)];
  // As written, for a jump in time shows in no branch.
  const usesTime = [mechanics.hamiltonian, ...written.forces].some((part) => dependsOnTime(part, dimension));

  const rates = [...free];
  const powers = forces.map((force, k) => multiply(force, velocities[k]));
  // With nothing to stir it, a member that both sides push into a kink stays there, and needs no guard.
  const restsInKinks = dimension === 1 && !usesTime;
  const mayRest = !restsInKinks && mechanics.potential !== undefined;
  const frictions = switches.flatMap(
    (held, index) =>
      frictionAt(held, index, free, dimension) ?? (mayRest ? restAt(held, index, free, dimension) : []) ?? [],
  );
  for (const { index, coordinate: k, rate } of frictions) {
    const sticks = switches[index].branch.eq(0);
    rates[dimension + k] = algebra.choice(sticks, rate, rates[dimension + k]);
    powers[k] = algebra.choice(sticks, multiply(rate.plus(gradient[k]), velocities[k]), powers[k]);
  }
  rates[workIndex(dimension)] = sumOf([gradient[time], ...powers]);

  // A guard of NaN says that the switch cannot hold a member.
  const guards = switches.map(({ argument, branch }, index) => {
    const friction = frictions.find((one) => one.index === index);
    // What holds the member would then depend on the other switch's branch.
    const feedsOthers = holdsJump(
      switches.map((other) => other.argument),
      switches[index],
    );
    if (!friction && restsInKinks) rates[1] = algebra.choice(branch.eq(0), 0, rates[1]);
    return algebra.choice(
      branch.eq(0),
      feedsOthers ? Number.NaN : (friction?.holds[0] ?? (restsInKinks ? 1 : Number.NaN)),
      algebra.choice(branch.gt(0), argument, argument.times(-1)),
    );
  });
  for (let index = 0; index <= (frictions.at(-1)?.index ?? -1); index++)
    guards.push(
      algebra.choice(
        switches[index].branch.eq(0),
        frictions.find((one) => one.index === index)?.holds[1] ?? 1,
        1,
      ),
    );

  const isConservative = !usesTime && forces.every((force) => force === zero);
  return {
    dimension,
    hamiltonian,
    potential: mechanics.potential && smooth(mechanics.potential),
    inverseMasses: mechanics.inverseMasses,
    gradient,
    rates,
    forces,
    isConservative,
    needsTime: !isConservative || dependsOnTime(written.when ?? zero, dimension),
    limits: limitsOf([hamiltonian, ...forces, when ?? zero]),
    switches,
    frictions,
    guards,
    when,
  };
}
