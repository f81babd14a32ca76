// The entries of a watchlist, in any plugin.
import { ROW } from "../../kernel/contract.js";
import type { Watched, Watchlist } from "../lower/watchlist.js";
import type { PluginWriter } from "../wasm/module.js";
import type { Store } from "../wasm/schedule.js";
import { WATCH_ENTRIES } from "./entries.js";

export interface WatchedEntries extends Watched {
  /** The place of the first among the plugin's functions. */
  entry: number;
}

export function addWatchlist(plugin: PluginWriter, list: Watchlist): WatchedEntries {
  const { entries: entry } = plugin;
  for (const {
    reads,
    writes: [base],
  } of Object.values(WATCH_ENTRIES))
    plugin.add(
      [...reads, base],
      list[base].map((op, k): Store => [op, { base, offset: k * ROW }]),
    );
  return { entry, functions: list.functions, variables: list.variables };
}
