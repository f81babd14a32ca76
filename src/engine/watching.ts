// What both engines tell the kernel of the functions that it is to watch.
import type { WatchedEntries } from "../formula/plugins/watchlist.js";
import type { CompiledPlugin } from "../formula/wasm/module.js";
import { List } from "../kernel/contract.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Problem } from "../options/problem.js";
import type { Parameter } from "../potentials/resolve.js";

export interface Linked {
  /** Where the motion's plugin begins in the table. */
  table: number;
  /** The rows of the parameter list that go with a member. */
  parameterRows: number;
  /** An observer reads the time. */
  observesTime: boolean;
  /** The first address after the columns, the search's rows and the tables. */
  free: number;
}

type MotionPlugin = CompiledPlugin & { guards?: WatchedEntries; barriers: WatchedEntries };

/** Links the motion's plugin, if any, and the observers'. Those have their parameters after the motion's `motionRows`. */
export function linkAndPlace(
  kernel: Kernel,
  problem: Problem,
  parameters: readonly Parameter[],
  motionRows: number,
  plugin?: MotionPlugin,
): Linked {
  const { exports } = kernel;
  const watcher = problem.observersAt?.(motionRows);
  const [table, watcherTable] = kernel.link([plugin, watcher]);
  const lists = [
    [List.Guards, table, plugin?.guards],
    [List.Barriers, table, plugin?.barriers],
    [List.Observers, watcherTable, watcher?.observers],
  ] as const;
  for (const [list, first, { entry = 0, functions = 0, variables = [] } = {}] of lists) {
    exports.useWatchlist(list, first, entry, functions, variables.length);
    for (const [place, row] of variables.entries()) exports.useWatchedVariable(list, place, row);
  }

  // Rows that a plugin fills itself stay empty in the list.
  const rows: (Parameter | undefined)[] = [...parameters];
  for (const [k, values] of watcher?.values.entries() ?? []) rows[motionRows + k] = values;
  const columnsEnd = kernel.placeColumns(
    problem,
    rows,
    Math.max(motionRows, plugin?.rows ?? 0, watcher?.rows ?? 0),
  );
  const free = kernel.placeTables(problem.tables, exports.allocateSearch(columnsEnd));
  return {
    table,
    parameterRows: watcher?.parameterRows ?? motionRows,
    observesTime: watcher?.observers.variables.includes(-1) ?? false,
    free,
  };
}
