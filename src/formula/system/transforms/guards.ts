// Gives each switch its guards, and the rates what they become while a member sticks to one.
import { gradientOf, multiply, rateOf } from "../../expression/derivatives.js";
import { type Expression, variablesIn } from "../../expression/expression.js";
import { quotient } from "../../expression/simplify.js";
import { holdsJump, onSide, type Switch } from "../switches.js";
import { type Hold, motionOf, Role, ratesOf, type System, variablesOf } from "../system.js";

/** How a switch holds a member. */
interface Sticking extends Omit<Hold, "index"> {
  /** That of the held variable. */
  rate: Expression;
  /** The guards against slipping up, and down. */
  grips: Expression[];
}

type Rates = ReadonlyMap<Expression, Expression>;

function jumpingVariables(held: Switch, rates: Rates): Expression[] {
  return [...rates].flatMap(([symbol, rate]) => (holdsJump([rate], held) ? [symbol] : []));
}

/**
 * A jump in the rate of one variable, which the switch's argument u reads, is dry friction. While it sticks, that variable
 * changes so that u stays 0. It slips when the rate on one side would take u to that side.
 */
function frictionAt(held: Switch, rates: Rates): Sticking | undefined {
  if (!held.isJump) return undefined;
  const { argument, branch } = held;
  const { algebra } = argument;
  const [symbol, ...others] = jumpingVariables(held, rates);
  const ownSlope = gradientOf(argument).get(symbol);
  if (!ownSlope || others.length > 0) return undefined;
  // It may vanish where the member does not stick.
  const slope = algebra.choice(branch.eq(0), ownSlope, 1);
  const withRate = (rate: Expression): Expression => rateOf(argument, new Map(rates).set(symbol, rate));
  const free = rates.get(symbol) as Expression;
  return {
    symbol,
    rate: quotient(withRate(algebra.of(0)), slope).times(-1),
    correction: algebra.choice(branch.eq(0), quotient(argument, slope).times(-1), 0),
    grips: [withRate(onSide(free, held, 0)).times(-1), withRate(onSide(free, held, 1))],
  };
}

/** Where ẋ = p/m, a kink across one coordinate holds it at rest for as long as both sides push it back. */
function restAt(held: Switch, rates: Rates, system: System): Sticking | undefined {
  const { argument, branch } = held;
  const { algebra } = argument;
  const slopes = [...gradientOf(argument)];
  if (!system.energy?.separable || held.isWall || slopes.length !== 1) return undefined;
  const [[position, slope]] = slopes;
  const coordinate = variablesOf(system, Role.Coordinate).findIndex(({ symbol }) => symbol === position);
  if (coordinate < 0) return undefined;
  const { symbol, rate } = variablesOf(system, Role.Momentum)[coordinate];
  if (held.isJump && jumpingVariables(held, rates).some((other) => other !== symbol)) return undefined;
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

/** The held variable's force is whatever gives it its rate. */
function withRateWhileStuck(
  system: System,
  { branch }: Switch,
  symbol: Expression,
  rate: Expression,
): System {
  const { algebra, blocks, energy } = system;
  const ifStuck = (held: Expression, free: Expression): Expression =>
    algebra.choice(branch.eq(0), held, free);
  const [coordinates, momenta] = [Role.Coordinate, Role.Momentum].map((role) => variablesOf(system, role));
  return {
    ...system,
    blocks: blocks.map((block) => ({
      ...block,
      variables: block.variables.map((one) =>
        one.symbol === symbol ? { ...one, rate: ifStuck(rate, one.rate) } : one,
      ),
    })),
    energy: energy && {
      ...energy,
      forces: energy.forces.map((force, k) =>
        momenta[k].symbol === symbol
          ? ifStuck(rate.plus(energy.gradient.get(coordinates[k].symbol) ?? 0), force)
          : force,
      ),
    },
  };
}

export function withGuards(free: System): System {
  const { algebra, switches } = free;
  const rates = ratesOf(free);
  const resting = loneMomentum(free);
  const stickings = switches.map(
    (held) => frictionAt(held, rates) ?? (resting ? undefined : restAt(held, rates, free)),
  );
  const allArguments = switches.map(({ argument }) => argument);

  const firstGuards = switches.map(({ argument, branch }, index) => {
    // NaN says that the switch cannot hold a member. If it feeds another, what holds would depend on that one's branch.
    const grip = holdsJump(allArguments, switches[index])
      ? Number.NaN
      : (stickings[index]?.grips[0] ?? (resting ? 1 : Number.NaN));
    return algebra.choice(branch.eq(0), grip, algebra.choice(branch.gt(0), argument, argument.times(-1)));
  });
  const secondGuards = stickings
    .slice(0, stickings.findLastIndex(Boolean) + 1)
    .map((sticking, index) => algebra.choice(switches[index].branch.eq(0), sticking?.grips[1] ?? 1, 1));
  const held = switches.reduce((system, one, index) => {
    const symbol = stickings[index]?.symbol ?? resting;
    return symbol ? withRateWhileStuck(system, one, symbol, stickings[index]?.rate ?? algebra.of(0)) : system;
  }, free);
  return {
    ...held,
    holds: stickings.flatMap((one, index) =>
      one ? { index, symbol: one.symbol, correction: one.correction } : [],
    ),
    guards: [...firstGuards, ...secondGuards],
  };
}
