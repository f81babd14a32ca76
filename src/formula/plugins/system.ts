// A System → the plugin that the general engine calls. A small system's loops run over the lanes of a whole tile. A large
// one is rolled, and steps one pair of lanes at a time, with loops over its terms.

import { PAIR, ROW, START_FRAME, VECTOR_ROWS } from "../../kernel/contract.js";
import { type Conditions, conditionsOf } from "../arithmetic/conditions.js";
import { type Op, Stage, type Store, takenFrom } from "../arithmetic/graph.js";
import { reachable } from "../arithmetic/reachable.js";
import type { Row } from "../arithmetic/rows.js";
import { renumberingOf } from "../lower/stairs.js";
import { StepArithmetic } from "../lower/step.js";
import { switchedTerms, wallAt } from "../lower/walls.js";
import { watchlistOf } from "../lower/watchlist.js";
import { roll } from "../roll/roll.js";
import { couplingsOf } from "../system/couplings.js";
import { motionOf, rowsOf, type System } from "../system/system.js";
import { emitExpand as expandByLanes } from "../wasm/lanes/expand.js";
import { type CompiledPlugin, inMemory, PluginWriter } from "../wasm/module.js";
import { emitExpand as expandByTerms } from "../wasm/terms/expand.js";
import { isGiven, type LoopMemory } from "../wasm/terms/memory.js";
import { LoopWriter } from "../wasm/terms/writer.js";
import { type Bodies, bodiesOf, list, type Needs } from "./bodies.js";
import { ENTRIES, type EntryName } from "./entries.js";
import type { SeriesEntries } from "./series-entries.js";
import { addWatchlist, type WatchedEntries } from "./watchlist.js";

export interface SystemPlugin extends CompiledPlugin, Omit<Bodies, "stores" | "series"> {
  /** The series in a pair's block. */
  seriesCount: number;
  /** The terms of V that `wall` gives. */
  wallTerms: number;
  guards: WatchedEntries;
  barriers: WatchedEntries;
  /** If it is rolled. */
  loops?: LoopMemory;
}

/** Below so many parts and variables, code that is written out for a whole tile was measured to be the faster. */
const LEAST_TO_ROLL = { explicit: 80, implicit: 160 };

const USERS_OF_FRAME: EntryName[] = [
  "sumMotion",
  "sumIntegral",
  "stepEnd",
  "meanRates",
  "blocked",
  "reaches",
];
const USERS_OF_JACOBIAN: EntryName[] = ["linearRates", "respond", "respondToForces"];

function addEntries(
  { stores, series }: Bodies,
  firstWatched: number,
  plugin: PluginWriter,
  loops?: LoopWriter,
): void {
  const writer: Pick<PluginWriter, "add"> = loops ?? plugin;
  const newFrameRow = plugin.rowsFrom(inMemory(START_FRAME), 0);
  const inFrame = (ops: readonly Op[]): Store[] =>
    ops.map((op) => [op, loops?.memory.array(op.family) ?? newFrameRow()]);
  const opsOf = (names: EntryName[]): Op[] => names.flatMap((name) => stores[name] ?? []).map(([op]) => op);
  const factors = series?.factors.map(([op]) => op) ?? [];
  const frame = inFrame([
    ...takenFrom(Stage.Start, [...factors, ...opsOf(USERS_OF_FRAME)]),
    ...new Set(factors.filter((op) => op.isFixed && !isGiven(op))),
  ]);
  // The Jacobian may be taken at another state, so it keeps its own copy of whatever it reads.
  const slopes = inFrame(
    reachable(opsOf(USERS_OF_JACOBIAN), ({ stage }) => stage <= Stage.Start).filter(
      ({ stage }) => stage === Stage.Start,
    ),
  );
  const wantedBy = (names: EntryName[], more: SeriesEntries["factors"] = []): Conditions =>
    conditionsOf([...opsOf(names).map((op) => [op, []] as const), ...more]);

  for (const name of Object.keys(ENTRIES) as EntryName[]) {
    const args = [...ENTRIES[name].reads, ...ENTRIES[name].writes];
    const own = stores[name] ?? [];
    if (name === "expand" && series) {
      const [all, expanded] = [[...args, "begin", "end"], { ...series, firstWatched }];
      const body = loops
        ? expandByTerms(all, expanded, series.series, new Map<Op, Row>(frame), loops)
        : expandByLanes(all, expanded, series.series[0], new Map(frame), plugin);
      plugin.addBody(all.length, body);
    } else if (name === "prepare")
      writer.add(args, [...frame, ...own], {
        newRow: newFrameRow,
        wanted: wantedBy([...USERS_OF_FRAME, name], series?.factors),
      });
    else if (name === "linearize") writer.add(args, slopes, { wanted: wantedBy(USERS_OF_JACOBIAN) });
    else
      writer.add(args, own, {
        known: USERS_OF_FRAME.includes(name) ? frame : USERS_OF_JACOBIAN.includes(name) ? slopes : [],
      });
  }
}

export function emitSystem(flat: System, needs: Needs, isTimed: boolean): SystemPlugin {
  // A series is kept from a barrier by its limits.
  const ofFlat = couplingsOf(flat, {
    ofEnergy: needs.mean === "discrete gradient",
    barriers: needs.order === 0,
  });
  const rolled = roll(
    flat,
    ofFlat,
    rowsOf(flat).length > VECTOR_ROWS ? 0 : LEAST_TO_ROLL[needs.mean ? "implicit" : "explicit"],
  );
  const { system, couplings } = rolled ?? { system: flat, couplings: ofFlat };
  const step = new StepArithmetic(system, rolled ? PAIR : ROW);
  const bodies = bodiesOf(step, couplings, needs, isTimed);

  // Walls and stairs are met one at a time, and are never rolled.
  const wallTerms = switchedTerms(flat).length;
  const needsFlat =
    rolled &&
    (flat.stairs.length > 0 ||
      flat.switches.some(({ isWall }) => isWall) ||
      (!rolled.guards && flat.guards.length > 0));
  const flatStep = needsFlat ? new StepArithmetic(flat, PAIR) : step;
  const family = rolled?.guards?.family;
  const [guards, ofGuards] = rolled?.guards ? [[rolled.guards.expression], step] : [flat.guards, flatStep];
  bodies.stores.guards = list(
    "values",
    guards.map(ofGuards.valueAt),
    ROW,
    guards.map(() => family),
  );
  bodies.stores.wall = list(
    "rows",
    wallAt(flatStep, step.graph.input({ base: "index", offset: 0 }, Stage.Start)),
    step.rowSize,
  );
  if (flat.stairs.length > 0) {
    const { branches, isOutside } = renumberingOf(flatStep);
    bodies.stores.renumber = [...list("branches", branches), ...list("isOutside", [isOutside])];
  }

  const plugin = new PluginWriter(flat.parameters.length + flat.switches.length);
  const loops = rolled && new LoopWriter(plugin);
  addEntries(bodies, step.rows.length, plugin, loops);
  const { stores, series, ...counts } = bodies;
  const depths = couplings.barriers.map(({ terms }) => terms);
  return {
    ...counts,
    guards: addWatchlist(loops ?? plugin, watchlistOf(guards, motionOf(ofGuards.system), family)),
    barriers: addWatchlist(
      loops ?? plugin,
      watchlistOf(depths, motionOf(system), couplings.barriers[0]?.family),
    ),
    ...plugin.finish(),
    wallTerms,
    seriesCount: series?.seriesCount ?? rowsOf(flat).length + bodies.limits,
    loops: loops && { size: loops.memory.size, tables: loops.memory.tables },
  };
}
