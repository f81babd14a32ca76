// Members on their way from the input to the integrator.

export interface Rows {
  count: number;
  /** By the names of the quantities that vary. */
  numbers: Record<string, Float64Array>;
  /** For each member, the cells that pass through, as CSV with a comma after each. */
  text?: string[];
  /** The line of each row, for a file that is checked as a whole. */
  lines?: number[];
}

export interface RowSource {
  /** The quantities that vary. */
  names: readonly string[];
  /** The headers of the columns that pass through. */
  passed: readonly string[];
  /** What the reader decided by itself, for the summary. */
  notes: readonly string[];
  batches: AsyncIterable<Rows>;
  /** How many rows there are, or probably are; undefined for a pipe. */
  expectedCount(): number | undefined;
}

export function mapNumbers(
  { numbers }: Rows,
  change: (values: Float64Array, name: string) => Float64Array,
): Rows["numbers"] {
  return Object.fromEntries(Object.entries(numbers).map(([name, values]) => [name, change(values, name)]));
}

function part(rows: Rows, from: number, to: number): Rows {
  return {
    count: to - from,
    numbers: mapNumbers(rows, (values) => values.subarray(from, to)),
    text: rows.text?.slice(from, to),
  };
}

function joined(parts: readonly Rows[], count: number): Rows {
  const numbers = mapNumbers(parts[0], (_, name) => {
    const values = new Float64Array(count);
    let at = 0;
    for (const rows of parts) {
      values.set(rows.numbers[name], at);
      at += rows.count;
    }
    return values;
  });
  return {
    count,
    numbers,
    text: parts[0].text && ([] as string[]).concat(...parts.map(({ text = [] }) => text)),
  };
}

/** Roughly: a character counts as one byte. */
function bytesOf({ count, numbers, text = [] }: Rows): number {
  const numberBytes = count * Object.keys(numbers).length * Float64Array.BYTES_PER_ELEMENT;
  return text.reduce((sum, { length }) => sum + length, numberBytes);
}

/** Cuts batches as they come into blocks of the size that is asked for. */
export class RowQueue {
  private readonly batches: AsyncIterator<Rows>;
  private readonly waiting: Rows[] = [];
  private count = 0;
  private hasEnded = false;

  constructor(batches: AsyncIterable<Rows>) {
    this.batches = batches[Symbol.asyncIterator]();
  }

  /** How many rows the input still has; undefined until its end has been read. */
  get left(): number | undefined {
    return this.hasEnded ? this.count : undefined;
  }

  /** False at the end of the input. */
  private async readBatch(): Promise<boolean> {
    const { done, value } = await this.batches.next();
    this.hasEnded = done === true;
    if (done) return false;
    this.waiting.push(value);
    this.count += value.count;
    return true;
  }

  /** How many of the next `wanted` rows there are, and fit into `maxBytes`. It reads no further than those. */
  async lookAhead(wanted: number, maxBytes: number = Number.POSITIVE_INFINITY): Promise<number> {
    let [count, room] = [0, maxBytes];
    for (let k = 0; count < wanted && (k < this.waiting.length || (await this.readBatch())); k++) {
      const rows = part(this.waiting[k], 0, Math.min(this.waiting[k].count, wanted - count));
      const bytes = bytesOf(rows);
      if (bytes > room) return count + Math.ceil((rows.count * room) / bytes);
      count += rows.count;
      room -= bytes;
    }
    return count;
  }

  /** The batches that have not been taken. */
  async *rest(): AsyncGenerator<Rows> {
    do yield* this.waiting.splice(0);
    while (await this.readBatch());
  }

  /** Drops rows a batch at a time, however many they are. */
  async skip(count: number): Promise<void> {
    for (let left = count; left > 0 && (await this.lookAhead(1)) > 0; ) {
      const dropped = Math.min(left, this.count);
      await this.take(dropped);
      left -= dropped;
    }
  }

  /** Fewer rows than `wanted` only at the end, and then none. */
  async take(wanted: number): Promise<Rows | undefined> {
    const count = await this.lookAhead(wanted);
    if (count === 0) return undefined;
    const parts: Rows[] = [];
    for (let left = count; left > 0; ) {
      const rows = this.waiting.shift() as Rows;
      const used = Math.min(left, rows.count);
      parts.push(part(rows, 0, used));
      if (used < rows.count) this.waiting.unshift(part(rows, used, rows.count));
      left -= used;
    }
    this.count -= count;
    return joined(parts, count);
  }
}
