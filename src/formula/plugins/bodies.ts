// What each entry of a System's plugin works out. Only the entries that a job's method needs have a body.

import { ROW } from "../../kernel/contract.js";
import type { Family } from "../arithmetic/family.js";
import { startsOf } from "../arithmetic/family.js";
import { type Op, Stage, type Store } from "../arithmetic/graph.js";
import { listAt } from "../arithmetic/rows.js";
import { type Expression, sumOf } from "../expression/expression.js";
import { kineticEnergies } from "../lower/couplings.js";
import { jacobianOf, responseOf } from "../lower/jacobian.js";
import { meanRates } from "../lower/mean-rates.js";
import { reachesOf } from "../lower/reaches.js";
import type { StepArithmetic } from "../lower/step.js";
import type { Couplings } from "../system/couplings.js";
import { showingBadParameters } from "../system/formula-reader.js";
import { motionOf, Role, variablesOf } from "../system/system.js";
import type { EntryName } from "./entries.js";
import { type SeriesEntries, seriesEntries } from "./series-entries.js";

export interface Needs {
  /** Of the series; 0 for none. */
  order: number;
  /** The rates that an implicit method solves for. */
  mean?: "discrete gradient" | "midpoint";
  restoresEnergy: boolean;
}

export interface Bodies {
  stores: Partial<Record<EntryName, Store[]>>;
  series?: SeriesEntries;
  /** The terms that `respond` adds up. */
  responseTerms: number;
  /** How many limits there are, and how many of them can be passed. */
  limits: number;
  passableLimits: number;
}

/** By each address that is written: a value for each variable, or for the first few. A hole in a list skips its row. */
function vectors(step: StepArithmetic, outputs: Record<string, readonly Op[] | undefined>): Store[] {
  return Object.entries(outputs).flatMap(([base, ops = []]) => {
    const rows = step.rowsAt(base);
    return ops.flatMap((op, k): Store[] => [[op, rows[k]]]);
  });
}

/** One row after another. In a rolled System each value may stand for a family. */
export function list(
  base: string,
  ops: readonly Op[],
  spacing = ROW,
  families: readonly (Family | undefined)[] = ops.map(() => undefined),
): Store[] {
  return listAt({ base, offset: 0 }, families, spacing).map((row, k) => [ops[k], row]);
}

function endOfStep(step: StepArithmetic, { order, mean, restoresEnergy }: Needs): Store[] {
  const { rows, termOf } = step;
  const { energy, algebra } = step.system;
  // Where ∇H at the end is there already, the rates share its arithmetic.
  const atEnd = energy?.isConserved ? (part: Expression): Op => termOf(part).end[0] : step.along(1);
  const rates = (order > 0 && !mean ? rows.slice(0, -1) : []).map(
    ({ rate }, k) => energy?.separable?.inverseMasses[k] ?? atEnd(rate),
  );
  if (!energy?.isConserved || !restoresEnergy) return vectors(step, { rates });
  const gradient = variablesOf(step.system, Role.Coordinate, Role.Momentum).map(({ symbol }) =>
    step.finite(atEnd(energy.gradient.get(symbol) ?? algebra.of(0))),
  );
  // A momentum that no force has changed has no error, and takes no share of the correction.
  const count = energy.forces.length;
  const slopes = gradient.map((slope, k) =>
    k < count
      ? slope
      : step.displacement[k]
          .abs()
          .add(gradient[k - count].abs())
          .gt(0)
          .and(slope),
  );
  return [...list("change", [termOf(energy.hamiltonian).secant]), ...vectors(step, { slopes, rates })];
}

function holdCorrections({ system, valueAt }: StepArithmetic): Op[] {
  const { holds, algebra } = system;
  return motionOf(system).map(({ symbol }) =>
    valueAt(
      sumOf([algebra.of(0), ...holds.flatMap((hold) => (hold.symbol === symbol ? hold.correction : []))]),
    ),
  );
}

function implicitBodies(
  step: StepArithmetic,
  couplings: Couplings,
  mean: Needs["mean"],
  moving: number,
): Pick<Bodies, "stores" | "responseTerms"> {
  const { graph, rows } = step;
  const { energy } = step.system;
  const jacobian = jacobianOf(step, moving);
  const h = graph.input({ base: "steps", offset: 0 }, Stage.Secant);
  const drive = step.vector("drive", Stage.Secant).slice(0, moving);
  const forces = energy?.separable && drive.map((b, k) => (k < energy.forces.length ? graph.of(0) : b));
  const means =
    mean === "midpoint"
      ? rows.map(({ rate }) => rate).map(step.along(0.5))
      : meanRates(step, couplings.ofEnergy);
  return {
    responseTerms: jacobian.responseTerms,
    stores: {
      meanRates: vectors(step, { means: means.slice(0, moving) }),
      linearRates: vectors(step, { product: jacobian.times(step.vector("vector", Stage.Secant)) }),
      respond: vectors(step, responseOf(jacobian, h, drive)),
      respondToForces: forces && vectors(step, responseOf(jacobian, h, forces)),
    },
  };
}

/** A discrete gradient brings the rounding error of ∂H/∂x into the momentum's rate, even while friction holds that at 0. */
function rateSizes({ system, sizeOf }: StepArithmetic, mean: Needs["mean"]): Op[] {
  const motion = motionOf(system);
  const { energy, switches } = system;
  const count = energy && mean === "discrete gradient" && switches.length > 0 ? energy.forces.length : 0;
  return motion.map(({ rate }, k) => {
    const slope = k >= count && k < 2 * count && energy?.gradient.get(motion[k - count].symbol);
    return slope ? sizeOf(rate).max(sizeOf(slope)) : sizeOf(rate);
  });
}

function barrierBodies(step: StepArithmetic, couplings: Couplings): Bodies["stores"] {
  const { barriers } = couplings;
  const depth = sumOf(barriers.map(({ terms }) => terms));
  const { smooth, passable } = step.graph.exempt(() =>
    reachesOf(depth, step.termOf, { resolvesRoots: true }),
  );
  return {
    reaches: list("shares", [smooth, passable]),
    kinetic: list(
      "value",
      kineticEnergies(step, couplings),
      ROW,
      barriers.map(({ family }) => family),
    ),
  };
}

/** All but those of the guards and the walls. Without `isTimed`, a displacement does not hold the time. */
export function bodiesOf(step: StepArithmetic, couplings: Couplings, needs: Needs, isTimed: boolean): Bodies {
  const { system, graph, rows, limits, valueAt, termOf } = step;
  const { order, mean } = needs;
  const moving = isTimed ? rows : rows.slice(0, -1);
  const watched = limits.map(({ argument, isUsed }) =>
    isUsed ? system.algebra.choice(isUsed, argument, 0) : argument,
  );
  const series = order > 0 ? seriesEntries(step, watched, order) : undefined;
  const implicit = mean && implicitBodies(step, couplings, mean, moving.length);
  const written = termOf(system.energy?.written ?? system.algebra.of(0));
  const radii = limits.map((limit) => (series || limit.isPassable ? step.radiusOf(limit) : graph.of(0)));
  const families = watched.map((argument) => valueAt(argument).family);
  const starts = startsOf(families);
  const firstPassable = limits.filter(({ isPassable }) => !isPassable).length;
  return {
    series,
    responseTerms: implicit?.responseTerms ?? 0,
    limits: starts[limits.length],
    passableLimits: starts[limits.length] - starts[firstPassable],
    stores: {
      energy: [
        ...list("value", [showingBadParameters(written.start[0], system.parameters)]),
        ...list("change", [written.secant]),
      ],
      rates: vectors(step, { rates: moving.map(({ rate }) => valueAt(rate)) }),
      noise: vectors(step, { sizes: series || mean ? rateSizes(step, mean) : [] }),
      prepare: [
        ...list("inverseScale", series ? [series.inverseScale] : []),
        ...list("radii", radii, step.rowSize, families),
      ],
      sumMotion: vectors(step, { ...series?.ofMotion }),
      sumIntegral: Object.entries({ ...series?.ofIntegral }).flatMap(([base, ops]) => list(base, ops)),
      stepEnd: endOfStep(step, needs),
      blocked: list("mask", series ? [] : [step.blocked()]),
      hold: vectors(step, { corrections: system.holds.length > 0 ? holdCorrections(step) : [] }),
      ...implicit?.stores,
      ...(couplings.barriers.length > 0 && barrierBodies(step, couplings)),
    },
  };
}
