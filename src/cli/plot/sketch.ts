// An even sample, of bounded size, of rows that come one at a time.

export interface Item {
  /** From 0 to 1. The lowest ranks are kept. */
  rank: number;
  member: number;
  /** Those of the member that may vary. */
  inputs: number[];
  values: number[];
}

/** A checkpoint stores it as JSON, where a number that is not finite becomes null. Neither is drawn. */
export interface Sketch {
  seen: number;
  /** Of the rows that were seen, the share that is kept. */
  share: number;
  items: Item[];
  /** For the first few members: the text that passes through. */
  labels: string[];
}

/** The fractional parts of its multiples spread evenly, and never repeat with the period of a grid. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
const THINNING = 0.8;

export function emptySketch(): Sketch {
  return { seen: 0, share: 1, items: [], labels: [] };
}

/** `make` is called only for a row that is kept. */
export function offer(sketch: Sketch, limit: number, make: () => Omit<Item, "rank">): void {
  const rank = (sketch.seen++ * GOLDEN_RATIO) % 1;
  if (rank >= sketch.share) return;
  sketch.items.push({ rank, ...make() });
  while (sketch.items.length > limit) {
    sketch.share *= THINNING;
    sketch.items = sketch.items.filter((item) => item.rank < sketch.share);
  }
}
