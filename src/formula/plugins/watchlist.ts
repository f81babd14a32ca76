import type { Watched, Watchlist } from "../lower/watchlist.js";
import type { PluginWriter } from "../wasm/module.js";
import { WATCH_ENTRIES } from "./entries.js";

export interface WatchedEntries extends Watched {
  /** The place of the first among the plugin's functions. */
  entry: number;
}

export function addWatchlist(plugin: Pick<PluginWriter, "add" | "entries">, list: Watchlist): WatchedEntries {
  const { entries: entry } = plugin;
  for (const {
    reads,
    writes: [base],
  } of Object.values(WATCH_ENTRIES))
    plugin.add([...reads, base], list[base]);
  return { entry, functions: list.functions, variables: list.variables };
}
