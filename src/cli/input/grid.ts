// Members from flags: every combination of their values, for each row of the input if there is one.
import { CommandError } from "../errors.js";
import { mapNumbers, type RowSource, type Rows } from "./rows.js";

/** A list, or `count` even steps that include both ends. */
export type Axis = readonly number[] | { from: number; to: number; count: number };

const BATCH = 4096;

export function sizeOf(axis: Axis): number {
  return "count" in axis ? axis.count : axis.length;
}

/** Each value is rounded once where the ends are whole, so 0:1:11 has 0.3, and -1:1:3 has 0. */
export function valueAt(axis: Axis, index: number): number {
  if (!("count" in axis)) return axis[index];
  const { from, to, count } = axis;
  if (index === 0) return from;
  if (index === count - 1) return to;
  return from === to ? from : (from * (count - 1 - index) + to * index) / (count - 1);
}

/** One member with nothing of its own, for a job with no input. */
export function loneRow(): RowSource {
  async function* batches(): AsyncGenerator<Rows> {
    yield { count: 1, numbers: {} };
  }
  return { names: [], passed: [], notes: [], batches: batches(), expectedCount: () => 1 };
}

/** By name, axes of one size that advance together. */
type Dimension = ReadonlyMap<string, Axis>;

function lengthOf(dimension: Dimension): number {
  const [first] = dimension.values();
  return sizeOf(first);
}

function gridPart(rows: Rows, dimensions: readonly Dimension[], size: number, first: number): Rows {
  const count = Math.min(BATCH, rows.count * size - first);
  const column = (valueFor: (member: number) => number): Float64Array => {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = valueFor(first + i);
    return values;
  };
  const numbers = Object.entries(
    mapNumbers(rows, (values) => column((member) => values[Math.floor(member / size)])),
  );
  let stride = size;
  for (const dimension of dimensions) {
    const length = lengthOf(dimension);
    stride /= length;
    for (const [name, axis] of dimension)
      numbers.push([name, column((member) => valueAt(axis, Math.floor(member / stride) % length))]);
  }
  const { text } = rows;
  return {
    count,
    numbers: Object.fromEntries(numbers),
    text: text && Array.from({ length: count }, (_, i) => text[Math.floor((first + i) / size)]),
  };
}

/** The last dimension varies fastest. */
export function crossWithGrid(source: RowSource, dimensions: readonly Dimension[]): RowSource {
  if (dimensions.length === 0) return source;
  const size = dimensions.reduce((product, dimension) => product * lengthOf(dimension), 1);
  if (!Number.isSafeInteger(size))
    throw new CommandError(`the grid must have fewer than 2^53 members; got ${size}`);
  async function* batches(): AsyncGenerator<Rows> {
    for await (const rows of source.batches) {
      for (let first = 0; first < rows.count * size; first += BATCH)
        yield gridPart(rows, dimensions, size, first);
    }
  }
  return {
    ...source,
    names: [...source.names, ...dimensions.flatMap((dimension) => [...dimension.keys()])],
    batches: batches(),
    expectedCount(): number | undefined {
      const count = source.expectedCount();
      return count && count * size;
    },
  };
}
