// Gives each switch its guards, and the rates what they become while a member sticks to one.
import { listUnder } from "../../../lists-by-key.js";
import type { Op } from "../../arithmetic/graph.js";
import { gradientOf, multiply, rateOf } from "../../expression/derivatives.js";
import { type Expression, variablesIn } from "../../expression/expression.js";
import { quotient } from "../../expression/simplify.js";
import { jumpsIn, onSide, type Switch } from "../switches.js";
import { type Hold, motionOf, Role, ratesOf, type System, type Variable, variablesOf } from "../system.js";

/** How a switch holds a member. */
interface Sticking extends Omit<Hold, "index"> {
  /** That of the held variable. */
  rate: Expression;
  /** The guards against slipping up, and down. */
  grips: Expression[];
}

type Rates = ReadonlyMap<Expression, Expression>;

/** By branch: the variables whose rates jump at its switch. */
function jumpingVariables(rates: Rates): Map<Op, Expression[]> {
  const jumping = new Map<Op, Expression[]>();
  for (const [symbol, rate] of rates)
    for (const branch of jumpsIn([rate])) listUnder(jumping, branch, symbol);
  return jumping;
}

/**
 * A jump in the rate of one variable, which the switch's argument u reads, is dry friction. While it sticks, that variable
 * changes so that u stays 0. It slips when the rate on one side would take u to that side.
 */
function frictionAt(held: Switch, jumping: readonly Expression[], rates: Rates): Sticking | undefined {
  if (!held.isJump) return undefined;
  const { argument, branch } = held;
  const { algebra } = argument;
  const [symbol, ...others] = jumping;
  const ownSlope = gradientOf(argument).get(symbol);
  if (!ownSlope || others.length > 0) return undefined;
  // It may vanish where the member does not stick.
  const slope = algebra.choice(branch.eq(0), ownSlope, 1);
  const withRate = (rate: Expression): Expression =>
    rateOf(argument, { get: (other) => (other === symbol ? rate : rates.get(other)) });
  const free = rates.get(symbol) as Expression;
  return {
    symbol,
    rate: quotient(withRate(algebra.of(0)), slope).times(-1),
    correction: algebra.choice(branch.eq(0), quotient(argument, slope).times(-1), 0),
    grips: [withRate(onSide(free, held, 0)).times(-1), withRate(onSide(free, held, 1))],
  };
}

/** Where ẋ = p/m, a kink across one coordinate holds it at rest for as long as both sides push it back. */
function restAt(
  held: Switch,
  jumping: readonly Expression[],
  momentumOf: ReadonlyMap<Expression, Variable>,
): Sticking | undefined {
  const { argument, branch } = held;
  const { algebra } = argument;
  const slopes = [...gradientOf(argument)];
  if (held.isWall || slopes.length !== 1) return undefined;
  const [[position, slope]] = slopes;
  const momentum = momentumOf.get(position);
  if (!momentum) return undefined;
  const { symbol, rate } = momentum;
  if (held.isJump && jumping.some((other) => other !== symbol)) return undefined;
  const push = (side: 0 | 1): Expression => multiply(slope, onSide(rate, held, side));
  return {
    symbol,
    rate: algebra.of(0),
    correction: algebra.choice(branch.eq(0), symbol.times(-1), 0),
    grips: [push(0).times(-1), push(1)],
  };
}

/** With one coordinate and nothing to stir it, a member that both sides push into a kink stays there for good. */
function loneMomentum(system: System): Expression | undefined {
  const [, momentum, ...others] = motionOf(system);
  if (!system.energy || others.length > 0) return undefined;
  const formulas = [momentum.rate, ...system.switches.map(({ argument }) => argument), system.energy.written];
  return variablesIn(formulas).includes(system.time) ? undefined : momentum.symbol;
}

/** By variable: the branches of the switches that can hold it, each with its rate meanwhile. */
type Holders = ReadonlyMap<Expression, readonly [branch: Op, rate: Expression][]>;

/** A held variable's force is whatever gives it its rate. */
function withRatesWhileStuck(system: System, holders: Holders): System {
  const { algebra, blocks, energy } = system;
  const unlessStuck = (symbol: Expression, free: Expression, offset: Expression | number = 0): Expression =>
    (holders.get(symbol) ?? []).reduce(
      (sofar, [branch, rate]) => algebra.choice(branch.eq(0), rate.plus(offset), sofar),
      free,
    );
  const [coordinates, momenta] = [Role.Coordinate, Role.Momentum].map((role) => variablesOf(system, role));
  return {
    ...system,
    blocks: blocks.map((block) => ({
      ...block,
      variables: block.variables.map((one) => ({ ...one, rate: unlessStuck(one.symbol, one.rate) })),
    })),
    energy: energy && {
      ...energy,
      forces: energy.forces.map((force, k) =>
        unlessStuck(momenta[k].symbol, force, energy.gradient.get(coordinates[k].symbol)),
      ),
    },
  };
}

export function withGuards(free: System): System {
  const { algebra, switches } = free;
  if (switches.length === 0) return free;
  const rates = ratesOf(free);
  const resting = loneMomentum(free);
  const jumping = jumpingVariables(rates);
  const [coordinates, momenta] = [Role.Coordinate, Role.Momentum].map((role) => variablesOf(free, role));
  const mayRest = free.energy?.separable && !resting;
  const momentumOf = new Map(mayRest ? coordinates.map(({ symbol }, k) => [symbol, momenta[k]]) : []);
  const stickings = switches.map((held) => {
    const own = jumping.get(held.branch) ?? [];
    return frictionAt(held, own, rates) ?? restAt(held, own, momentumOf);
  });
  const feeding = jumpsIn(switches.map(({ argument }) => argument));

  const firstGuards = switches.map(({ argument, branch, isCounter }, index) => {
    if (isCounter) return argument;
    // NaN says that the switch cannot hold a member. If it feeds another, what holds would depend on that one's branch.
    const grip = feeding.has(branch)
      ? Number.NaN
      : (stickings[index]?.grips[0] ?? (resting ? 1 : Number.NaN));
    return algebra.choice(branch.eq(0), grip, algebra.choice(branch.gt(0), argument, argument.times(-1)));
  });
  const secondGuards = stickings
    .slice(0, stickings.findLastIndex(Boolean) + 1)
    .map((sticking, index) => algebra.choice(switches[index].branch.eq(0), sticking?.grips[1] ?? 1, 1));
  const holders = new Map<Expression, [Op, Expression][]>();
  for (const [index, { branch, isCounter }] of switches.entries()) {
    const { symbol = resting, rate = algebra.of(0) } = stickings[index] ?? {};
    if (symbol && !isCounter) listUnder(holders, symbol, [branch, rate]);
  }
  return {
    ...withRatesWhileStuck(free, holders),
    holds: stickings.flatMap((one, index) =>
      one ? { index, symbol: one.symbol, correction: one.correction } : [],
    ),
    guards: [...firstGuards, ...secondGuards],
  };
}
