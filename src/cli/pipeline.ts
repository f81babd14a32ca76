// Reads blocks of members, has several computed at once, and writes them in order. Few are held at any time.
import type { AnySchemeOptions } from "../options/types.js";
import { unlessAborted } from "../parallel/abort.js";
import { BlockSize } from "./block-size.js";
import { RowQueue, type RowSource } from "./input/rows.js";
import type { Ledger } from "./ledger.js";
import type { Block } from "./output/table.js";
import type { Backend, Outcome } from "./task.js";

export interface Pipeline<Result> {
  source: RowSource;
  optionsFor(block: Block): AnySchemeOptions;
  backend: Backend<Result>;
  ledger: Ledger;
  rowsPerMember: number;
  /** Returns the most rows that it wrote to a table, and must then have told the ledger. */
  write(block: Block, result: Result): Promise<number>;
  /** Aborted with the first error. */
  stop: AbortController;
}

/** Blocks under way for each worker. The second keeps it busy while this thread reads and writes. */
const COMPUTING = 2;
/** Blocks held for each worker, so that quick ones can overtake a slow one. */
const UNWRITTEN = 4;

async function pump<Result extends Outcome>(pipeline: Pipeline<Result>): Promise<void> {
  const { backend, ledger, stop } = pipeline;
  const { signal } = stop;
  const queue = new RowQueue(pipeline.source.batches);
  const sizes = new BlockSize(pipeline.rowsPerMember);
  let first = ledger.tally.members;
  await queue.skip(first);

  const computing = new Set<Promise<unknown>>();
  const unwritten: Promise<void>[] = [];
  for (;;) {
    while (computing.size >= COMPUTING * backend.concurrency) await Promise.race(computing);
    while (unwritten.length >= UNWRITTEN * backend.concurrency) await unwritten.shift();
    const rows = await queue.take(ledger.sizeAt(first, await sizes.next(queue, backend.concurrency)));
    signal.throwIfAborted();
    if (!rows) break;
    const block = { ...rows, first };
    first += block.count;

    const start = performance.now();
    const computed = backend
      .compute(pipeline.optionsFor(block), { ...ledger.hooksFor(block), signal })
      .then((result) => {
        computing.delete(computed);
        ledger.markComputed(block);
        return { result, milliseconds: performance.now() - start };
      });
    computing.add(computed);
    const written = Promise.all([computed, unwritten.at(-1)]).then(async ([{ result, milliseconds }]) => {
      signal.throwIfAborted();
      sizes.learn(block.count, milliseconds, await pipeline.write(block, result));
    });
    written.catch((error) => stop.abort(error));
    unwritten.push(written);
  }
  await unwritten.at(-1);
}

export function runPipeline<Result extends Outcome>(pipeline: Pipeline<Result>): Promise<void> {
  return unlessAborted(pump(pipeline), pipeline.stop.signal);
}
