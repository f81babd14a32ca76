// Recurrences → the body of `expand(state, scale, series, begin, end)`, which fills a block of series for each pair.

import type { Op, Row } from "../../arithmetic/graph.js";
import type { SeriesPlan } from "../../lower/series/plan.js";
import type { Recurrences } from "../../lower/series/recurrences.js";
import { Code } from "../encoding.js";
import type { PluginWriter } from "../module.js";
import { Looped } from "./looped.js";
import { Local } from "./writer.js";
import { WrittenOut } from "./written-out.js";

/** The orders in the first loop over the pairs, and in each later one. */
const FIRST_ORDERS = 4;
const ORDERS_AT_ONCE = 3;

/** The outputs from `firstWatched` on get their order 0 too. `rowOf` says where a factor is. */
export function emitSeries(
  { scale, outputs }: Recurrences,
  plan: SeriesPlan,
  firstWatched: number,
  rowOf: (op: Op) => Row,
  plugin: PluginWriter,
): Uint8Array {
  const { order, isLooped } = plan;
  const code = new Code();
  const [writtenOut, looped] = [WrittenOut, Looped].map(
    (Writer) => new Writer(code, plan, scale, rowOf, plugin),
  ) as [WrittenOut, Looped];
  const values = outputs.slice(firstWatched).map(({ tail, value }) => [tail, value] as const);
  if (isLooped) {
    writtenOut.write(1, 1, values);
    looped.write();
  } else
    for (let first = 1, last = FIRST_ORDERS; first < order; first = last + 1, last += ORDERS_AT_ONCE)
      // The last loop takes in the order that only x needs.
      writtenOut.write(first, last < order - 1 ? last : order, values);
  return code.body(Local.FirstVector - Local.Lane, Math.max(writtenOut.usedVectors, looped.usedVectors));
}
