// A growing list of fixed-width numeric records, as plain data.

export interface Records {
  readonly width: number;
  count: number;
  values: Float64Array;
}

/** 4 GiB. A list that has reached this is not doubled again. */
export const MAX_VALUES: number = 2 ** 29;

export function emptyRecords(width: number): Records {
  return { width, count: 0, values: new Float64Array(0) };
}

export function append(records: Records, fields: ArrayLike<number>): void {
  const used = records.count * records.width;
  if (used === records.values.length) {
    if (used >= MAX_VALUES) {
      throw new RangeError(
        `The output has passed ${records.count} records of ${records.width} values each. Raise saveEvery, set crossing.stop, or shorten the run`,
      );
    }
    const larger = new Float64Array(Math.max(16 * records.width, 2 * used));
    larger.set(records.values);
    records.values = larger;
  }
  for (let k = 0; k < fields.length; k++) records.values[used + k] = fields[k];
  records.count++;
}

export function field({ width, count, values }: Records, k: number): Float64Array {
  const result = new Float64Array(count);
  for (let i = 0; i < count; i++) result[i] = values[i * width + k];
  return result;
}

/** A stable sort of the records from `start` on, by their first field: a whole number from `first`, below `first + count`. */
export function sortTail(records: Records, start: number, first: number, count: number): void {
  const { width, values } = records;
  const tail = values.slice(start * width, records.count * width);
  const places = new Int32Array(count + 1);
  places[0] = start * width;
  for (let i = 0; i < tail.length; i += width) places[tail[i] - first + 1] += width;
  for (let key = 0; key < count; key++) places[key + 1] += places[key];
  for (let i = 0; i < tail.length; i += width) {
    const key = (tail[i] - first) | 0;
    for (let k = 0; k < width; k++) values[places[key] + k] = tail[i + k];
    places[key] += width;
  }
}
