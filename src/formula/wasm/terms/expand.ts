// Recurrences → the body of a rolled System's `expand`. Each term has a block of its family's series.

import { PAIR } from "../../../kernel/contract.js";
import { listUnder } from "../../../lists-by-key.js";
import type { Family } from "../../arithmetic/family.js";
import type { Op } from "../../arithmetic/graph.js";
import type { Row } from "../../arithmetic/rows.js";
import { sweepsOf } from "../../lower/series/sweeps.js";
import type { Tail } from "../../lower/series/tail.js";
import { type Series, WrittenOut } from "../series/written-out.js";
import { emitBothWays, TermLoop } from "./loop.js";
import type { Place, TermMemory } from "./memory.js";
import type { LoopWriter } from "./writer.js";

/** Where order 0 of each series that is kept would be. The kernel has those of the outputs. */
function placesOf({ plan }: Series, outputs: readonly Row[], memory: TermMemory): Map<Tail, Place> {
  const places = new Map<Tail, Place>();
  const byFamily = new Map<Family | undefined, Tail[]>();
  for (const [tail, slot] of plan.slots)
    if (slot < outputs.length) places.set(tail, outputs[slot]);
    else listUnder(byFamily, tail.family, tail);
  const bytesOf = (tail: Tail): number => (plan.needs.get(tail) as number) * PAIR;
  for (const [family, tails] of byFamily) {
    const blocks = memory.array(
      family,
      tails.reduce((bytes, tail) => bytes + bytesOf(tail), PAIR),
    );
    let { offset } = blocks;
    for (const tail of tails) {
      places.set(tail, { ...blocks, offset });
      offset += bytesOf(tail);
    }
  }
  return places;
}

/** `frame` says where a factor is. */
export function emitExpand(
  args: readonly string[],
  series: Series,
  outputs: readonly Row[],
  frame: ReadonlyMap<Op, Row>,
  writer: LoopWriter,
): Uint8Array {
  const { plan } = series;
  const sweeps = sweepsOf(plan);
  const places = placesOf(series, outputs, writer.memory);
  function placeOf(tail: Tail, k: number): Place {
    const place = places.get(tail) as Place;
    return { ...place, offset: place.offset + k * PAIR };
  }
  return emitBothWays(
    args,
    writer.memory,
    plan.tails.map(({ family }) => family),
    (context) => {
      for (const total of plan.tails.filter(({ rule }) => rule.kind === "total"))
        writer.fill(
          context,
          Array.from({ length: plan.needs.get(total) as number }, (_, k) => placeOf(total, k + 1)),
          0,
        );
      for (const sweep of sweeps) {
        const loop = new TermLoop(context, sweep.family);
        const body = new WrittenOut(context.locals, writer.plugin, series, sweep, {
          loadFactor: (op) => writer.load(loop, op, frame),
          load: (tail, k, link) => loop.load(placeOf(tail, k), link),
          store: (tail, k, local) => loop.store(placeOf(tail, k), local),
          addTo: (total, k, link, local, isNegated) =>
            loop.addTo(placeOf(total, k), link, local, isNegated ? "sub" : "add"),
        });
        context.locals.within(() => {
          body.writeSteps();
          loop.write(() => body.write());
        });
      }
    },
  );
}
