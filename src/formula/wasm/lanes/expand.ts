// Recurrences → the body of `expand`, which fills a block of series for each pair of lanes. The processor overlaps the
// pairs, which are independent.

import { PAIR } from "../../../kernel/contract.js";
import type { Op } from "../../arithmetic/graph.js";
import type { Row } from "../../arithmetic/rows.js";
import { type Sweep, sweepsOf } from "../../lower/series/sweeps.js";
import type { Tail } from "../../lower/series/tail.js";
import { Code } from "../encoding.js";
import { Locals } from "../locals.js";
import type { PluginWriter } from "../module.js";
import { Looped } from "../series/looped.js";
import { type Series, type SeriesMemory, WrittenOut } from "../series/written-out.js";
import { eachPair } from "./emit-function.js";

/** `block` is the first pair's first series, and `frame` says where a factor is. */
export function emitExpand(
  args: readonly string[],
  series: Series,
  block: Row,
  frame: ReadonlyMap<Op, Row>,
  plugin: PluginWriter,
): Uint8Array {
  const { plan, recurrences } = series;
  const locals = new Locals(new Code(), args);
  const offsetOf = (tail: Tail, k: number): number =>
    (plan.slots.get(tail) as number) * plan.seriesSize + k * PAIR;
  function memoryBy(pushPair: (row: Row) => Code): SeriesMemory {
    return {
      loadFactor(op): void {
        const row = frame.get(op) ?? plugin.rowOf(op);
        pushPair(row).access("load", row.offset);
      },
      load: (tail, k) => pushPair(block).access("load", offsetOf(tail, k)),
      store: (tail, k, local) => pushPair(block).op("get", local).access("store", offsetOf(tail, k)),
    };
  }
  const firstOrder = (): Sweep => ({
    jobs: plan.tails.map((tail) => [tail, 1]),
    products: new Map(),
    known: new Map(),
  });
  for (const sweep of plan.isLooped ? [firstOrder()] : sweepsOf(plan))
    eachPair(locals, (pushPair) => new WrittenOut(locals, plugin, series, sweep, memoryBy(pushPair)).write());
  if (plan.isLooped)
    eachPair(locals, (pushPair) => {
      pushPair(block);
      new Looped(locals, plugin, recurrences.scale, memoryBy(pushPair).loadFactor).write(plan, offsetOf);
    });
  return locals.body();
}
