// A System → the plugin that the general engine calls. Only the entries that a job's method needs have a body.
import { ROW, START_FRAME } from "../../kernel/contract.js";
import { type Op, type Row, reachable, Stage } from "../arithmetic/graph.js";
import { type Expression, sumOf } from "../expression/expression.js";
import { barriersOf } from "../lower/barriers.js";
import { Jacobian } from "../lower/jacobian.js";
import { meanRates } from "../lower/mean-rates.js";
import { reachesOf } from "../lower/reaches.js";
import { StepArithmetic } from "../lower/step.js";
import { switchedTerms, wallAt } from "../lower/walls.js";
import { watchlistOf } from "../lower/watchlist.js";
import { showingBadParameters } from "../system/formula-reader.js";
import { isTimed } from "../system/outline.js";
import { motionOf, Role, type System, variablesOf } from "../system/system.js";
import { type CompiledPlugin, inMemory, PluginWriter } from "../wasm/module.js";
import { type Store, takenFrom } from "../wasm/schedule.js";
import { emitSeries } from "../wasm/series/emit.js";
import { ENTRIES, type EntryName } from "./entries.js";
import { seriesEntries } from "./series-entries.js";
import { addWatchlist, type WatchedEntries } from "./watchlist.js";

export interface Needs {
  /** Of the series; 0 for none. */
  order: number;
  /** The rates that an implicit method solves for. */
  mean?: "discrete gradient" | "midpoint";
  restoresEnergy: boolean;
}

export interface SystemPlugin extends CompiledPlugin {
  /** The series in a pair's block. */
  seriesCount: number;
  /** The terms that `respond` adds up. */
  responseTerms: number;
  /** The terms of V that `wall` gives. */
  wallTerms: number;
  guards: WatchedEntries;
  barriers: WatchedEntries;
}

/** By each address that an entry writes: its rows. A hole in a list skips its row. */
type Outputs<Name extends EntryName> = Partial<
  Record<(typeof ENTRIES)[Name]["writes"][number], readonly Op[]>
>;
type Bodies = { [Name in EntryName]: Outputs<Name> };

function endOfStep(step: StepArithmetic, { order, mean, restoresEnergy }: Needs): Outputs<"stepEnd"> {
  const { rows, termOf } = step;
  const { energy, algebra } = step.system;
  // Where ∇H at the end is there already, the rates share its arithmetic.
  const atEnd = energy?.isConserved ? (part: Expression): Op => termOf(part).end[0] : step.along(1);
  const rates = (order > 0 && !mean ? rows.slice(0, -1) : []).map(
    ({ rate }, k) => energy?.separable?.inverseMasses[k] ?? atEnd(rate),
  );
  if (!energy?.isConserved || !restoresEnergy) return { rates };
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
  return { change: [termOf(energy.hamiltonian).secant], slopes, rates };
}

function holdCorrections({ system, valueAt }: StepArithmetic): Op[] {
  const { holds, algebra } = system;
  return motionOf(system).map(({ symbol }) =>
    valueAt(
      sumOf([algebra.of(0), ...holds.flatMap((hold) => (hold.symbol === symbol ? hold.correction : []))]),
    ),
  );
}

const opsOf = (...bodies: Record<string, readonly Op[] | undefined>[]): Op[] =>
  bodies.flatMap((outputs) => Object.values(outputs).flatMap((ops) => ops?.flat() ?? []));

export function emitSystem(system: System, needs: Needs): SystemPlugin {
  const { order, mean } = needs;
  const { energy, guards, parameters } = system;
  const step = new StepArithmetic(system);
  const { graph, rows, limits, valueAt, termOf, sizeOf } = step;
  const argument = (base: string, stage: Stage): Op => graph.input({ base, offset: 0 }, stage);
  const moving = isTimed(system) ? rows : rows.slice(0, -1);
  const motion = motionOf(system);
  const watched = limits.map(({ argument, isUsed }) =>
    isUsed ? system.algebra.choice(isUsed, argument, 0) : argument,
  );
  const series = order > 0 ? seriesEntries(step, watched, order) : undefined;
  const jacobian = mean && new Jacobian(step, moving.length);
  const [h, drive] = [argument("steps", Stage.Secant), step.vector("drive", Stage.Secant)];
  const forces = energy?.separable && drive.map((b, k) => (k < energy.forces.length ? graph.of(0) : b));
  const means = (): Op[] =>
    mean === "midpoint"
      ? moving.map(({ rate }) => rate).map(step.along(0.5))
      : meanRates(step).slice(0, moving.length);
  // A series is kept from a barrier by its limits.
  const barriers = series ? [] : barriersOf(step);
  const reaches =
    barriers.length > 0
      ? graph.exempt(() =>
          reachesOf(sumOf(barriers.map(({ depth }) => depth)), termOf, { resolvesRoots: true }),
        )
      : undefined;
  const written = termOf(energy?.written ?? system.algebra.of(0));

  const bodies: Bodies = {
    energy: { value: [showingBadParameters(written.start[0], parameters)], change: [written.secant] },
    rates: { rates: moving.map(({ rate }) => valueAt(rate)) },
    noise: { sizes: series || mean ? motion.map(({ rate }) => sizeOf(rate)) : [] },
    prepare: {
      inverseScale: series && [series.inverseScale],
      radii: limits.map((limit) => (series || limit.isPassable ? step.radiusOf(limit) : graph.of(0))),
    },
    expand: {},
    sumMotion: { ...series?.ofMotion },
    sumIntegral: { ...series?.ofIntegral },
    stepEnd: endOfStep(step, needs),
    meanRates: { means: mean && means() },
    linearize: {},
    linearRates: { product: jacobian?.times(step.vector("vector", Stage.Secant)) },
    respond: jacobian?.response(h, drive) ?? {},
    respondToForces: (forces && jacobian?.response(h, forces)) ?? {},
    blocked: { mask: series ? [] : [step.blocked()] },
    reaches: { shares: reaches && [reaches.smooth, reaches.passable] },
    kinetic: { value: barriers.map(({ kinetic }) => kinetic) },
    guards: { values: guards.map(valueAt) },
    hold: { corrections: system.holds.length > 0 ? holdCorrections(step) : [] },
    wall: { rows: wallAt(step, argument("index", Stage.Start)) },
  };

  const plugin = new PluginWriter(parameters.length + system.switches.length);
  const newFrameRow = plugin.rowsFrom(inMemory(START_FRAME), 0);
  const inFrame = (ops: readonly Op[]): Store[] => ops.map((op) => [op, newFrameRow()]);
  const usersOfFrame: EntryName[] = [
    "sumMotion",
    "sumIntegral",
    "stepEnd",
    "meanRates",
    "blocked",
    "reaches",
  ];
  const usersOfJacobian: EntryName[] = ["linearRates", "respond", "respondToForces"];
  const opsOfAll = (names: EntryName[]): Op[] => opsOf(...names.map((name) => bodies[name]));
  const frame = inFrame(takenFrom(Stage.Start, [...(series?.factors ?? []), ...opsOfAll(usersOfFrame)]));
  // The Jacobian may be taken at another state, so it keeps its own copy of whatever it reads.
  const slopes = inFrame(
    reachable(opsOfAll(usersOfJacobian), ({ stage }) => stage <= Stage.Start).filter(
      ({ stage }) => stage === Stage.Start,
    ),
  );

  for (const name of Object.keys(ENTRIES) as EntryName[]) {
    const args = [...ENTRIES[name].reads, ...ENTRIES[name].writes];
    const stores = Object.entries<readonly Op[] | undefined>(bodies[name]).flatMap(([base, ops = []]) =>
      ops.flatMap((op, k): Store[] => [[op, { base, offset: k * ROW }]]),
    );
    if (name === "prepare") plugin.add(args, [...frame, ...stores], [], newFrameRow);
    else if (name === "linearize") plugin.add(args, slopes);
    else if (name === "expand" && series) {
      const places = new Map([...plugin.hoist(series.factors), ...frame]);
      const body = emitSeries(
        series.recurrences,
        series.plan,
        rows.length,
        (op) => places.get(op) as Row,
        plugin,
      );
      plugin.addBody(args.length + 2, body);
    } else
      plugin.add(
        args,
        stores,
        usersOfFrame.includes(name) ? frame : usersOfJacobian.includes(name) ? slopes : [],
      );
  }
  const symbols = motion.map(({ symbol }) => symbol);
  return {
    guards: addWatchlist(plugin, watchlistOf(guards, symbols)),
    barriers: addWatchlist(
      plugin,
      watchlistOf(
        barriers.map(({ depth }) => depth),
        symbols,
      ),
    ),
    ...plugin.finish(),
    wallTerms: switchedTerms(system).length,
    responseTerms: jacobian?.responseTerms ?? 0,
    seriesCount: series?.plan.slots.size ?? rows.length + watched.length,
  };
}
