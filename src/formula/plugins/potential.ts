// A potential in one coordinate → the functions of assembly/potentials/potential.ts, in the order of `PluginEntry`.
// Each stage's values are computed once, and left in rows for the later stages.

import {
  END_CUBIC,
  END_QUADRATIC,
  ROW,
  SECANT,
  SLOPE_EXCESS,
  START_FRAME,
  Trait,
  VALUE,
} from "../../kernel/contract.js";
import { Stage, type Store, takenFrom } from "../arithmetic/graph.js";
import type { Formula } from "../lower/potential.js";
import { type CompiledPlugin, inMemory, PluginWriter } from "../wasm/module.js";
import { addWatchlist, type WatchedEntries } from "./watchlist.js";

export interface PotentialPlugin extends CompiledPlugin {
  barriers: WatchedEntries;
}

export function emitPlugin({
  parameters,
  value,
  derivatives,
  secant,
  slopeExcess,
  endCoefficients,
  reaches,
  barriers,
  traits,
}: Formula): PotentialPlugin {
  const plugin = new PluginWriter(parameters.length);
  const newFrameRow = plugin.rowsFrom({ base: "frame", offset: 0 }, 0);
  const kept = takenFrom(Stage.Start, [secant, slopeExcess, ...endCoefficients]).filter(
    (op) => !derivatives.includes(op),
  );
  const prepared = [...derivatives, ...kept].map((op): Store => [op, newFrameRow()]);
  const atStart = prepared
    .filter(([op]) => op.stage === Stage.Start)
    .map(([op, { offset }]): Store => [op, inMemory(START_FRAME + offset)]);

  plugin.add(["state"], [[value, inMemory(VALUE)]]);
  plugin.add(["state", "frame"], prepared, { newRow: newFrameRow });
  const secants: Store[] = [
    [secant, inMemory(SECANT)],
    [slopeExcess, inMemory(SLOPE_EXCESS)],
  ];
  plugin.add(["state", "guarded"], secants, { known: atStart });
  // Across a kink the curvature is of no use.
  plugin.add(
    ["state", "guarded"],
    traits & Trait.Kinks
      ? []
      : [
          ...secants,
          [endCoefficients[0], inMemory(END_QUADRATIC)],
          [endCoefficients[1], inMemory(END_CUBIC)],
        ],
    { known: atStart },
  );
  plugin.add(
    ["state", "output"],
    [reaches.smooth, reaches.passable].map((op, k): Store => [op, { base: "output", offset: k * ROW }]),
  );
  return { barriers: addWatchlist(plugin, barriers), ...plugin.finish() };
}
