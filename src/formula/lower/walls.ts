// What the engine needs to know of a wall: a switch at which H jumps.
import { WallRow } from "../../kernel/contract.js";
import { type Op, totalOf } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import { gradientOf, rateOf } from "../expression/derivatives.js";
import { type Expression, operandsOf, variablesIn } from "../expression/expression.js";
import { ratesOf, type System } from "../system/system.js";
import type { StepArithmetic } from "./step.js";

/** The terms of V that may jump at a wall. Taken one by one, a small jump is not lost beside a large term. */
export function switchedTerms({ energy, switches }: System): Expression[] {
  if (!energy || !switches.some(({ isWall }) => isWall)) return [];
  return operandsOf("sum", energy.separable?.potential ?? energy.hamiltonian).filter((term) =>
    reachable([term]).some(({ head }) => head.kind === "choice" || head.kind === "held"),
  );
}

/** The rows of `WallRow`, for the switch whose index is `chosen`. Those of a switch that is no wall are 0. */
export function wallAt(
  { system, graph, rows: variables, valueAt, sizeOf, high }: StepArithmetic,
  chosen: Op,
): Op[] {
  const { switches, energy, algebra } = system;
  if (!energy || !switches.some(({ isWall }) => isWall)) return [];
  const { separable } = energy;
  const count = energy.forces.length;
  const rates = ratesOf(system);
  const outsideRates = new Map([...rates].slice(2 * count));
  const momenta = variables.slice(count, 2 * count).map(({ symbol }) => symbol);
  let rows: Op[] = Array(WallRow.Normal + count).fill(graph.of(0));
  for (const [index, { argument, isWall }] of switches.entries()) {
    if (!isWall) continue;
    const gradient = gradientOf(argument);
    const slopes = variables.map(({ symbol }) => valueAt(gradient.get(symbol) ?? algebra.of(0)));
    const normal = slopes.slice(0, count);
    const drift = rateOf(argument, outsideRates);
    const own: Op[] = [];
    own[WallRow.IsWall] = graph.of(1);
    own[WallRow.Rate] = valueAt(rateOf(argument, rates));
    own[WallRow.Drift] = valueAt(drift);
    // The impulse is unknown with no masses, or if it would change the wall's own speed. A member that needs one fails.
    const isUnknown =
      slopes.slice(0, 2 * count).some((slope) => !slope.is(0)) &&
      (!separable || variablesIn([drift]).some((symbol) => momenta.includes(symbol)));
    own[WallRow.Mobility] = isUnknown
      ? graph.of(Number.NaN)
      : totalOf(
          graph,
          normal.map((slope, k) => slope.mul(slope).mul(separable?.inverseMasses[k] ?? 0)),
        );
    own[WallRow.ArgumentSize] = sizeOf(argument).add(
      totalOf(
        graph,
        slopes.map((slope, k) => slope.mul(high[k]).abs()),
      ),
    );
    for (const [k, slope] of normal.entries()) own[WallRow.Normal + k] = slope;
    rows = rows.map((others, k) => (own[k] ? chosen.eq(index).select(own[k], others) : others));
  }
  rows.push(...switchedTerms(system).flatMap((term) => [valueAt(term), sizeOf(term)]));
  return rows;
}
