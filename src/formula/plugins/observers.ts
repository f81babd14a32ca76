// A System's observers → their plugin, for either engine. It is apart from the motion's, whose bits it so cannot change.
import { watchlistOf } from "../lower/watchlist.js";
import type { RowContent } from "../system/formula-reader.js";
import { motionOf, type System } from "../system/system.js";
import { type CompiledPlugin, PluginWriter } from "../wasm/module.js";
import { addWatchlist, type WatchedEntries } from "./watchlist.js";

export interface ObserverPlugin extends CompiledPlugin {
  parameters: readonly RowContent[];
  observers: WatchedEntries;
}

/** The System's parameters take the rows from `firstRow` on. */
export function emitObservers(system: System, firstRow: number): ObserverPlugin {
  const plugin = new PluginWriter(firstRow + system.parameters.length);
  const observers = addWatchlist(plugin, watchlistOf(system.observers, motionOf(system)));
  return {
    ...plugin.finish(),
    parameters: system.parameters.map(({ input, ...content }) => content),
    observers,
  };
}
