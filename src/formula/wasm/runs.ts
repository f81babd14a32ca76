// Code that may be skipped is gathered into long runs, so that few jumps are needed.
import { listUnder } from "../../lists-by-key.js";

/** Keeps each item after those that it `needs`. The items of one key are put off until another key's needs one of them. */
export function inRuns<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
  needs: (item: Item) => readonly Item[],
): Item[][] {
  const runs: Item[][] = [];
  const open = new Map<string, Item[]>();
  const runOf = new Map<Item, [key: string, run: Item[]]>();
  for (const item of items) {
    const key = keyOf(item);
    for (const needed of needs(item)) {
      const [other, run] = runOf.get(needed) ?? [key];
      if (other === key || open.get(other) !== run) continue;
      runs.push(run as Item[]);
      open.delete(other);
    }
    listUnder(open, key, item);
    runOf.set(item, [key, open.get(key) as Item[]]);
  }
  return [...runs, ...open.values()];
}
