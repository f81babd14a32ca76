// Written by `npm run generate`. Do not edit.

// src/formula/plugins/entries.ts says what each of these does.

let table: i32 = 0;

export function usePlugin(tableIndex: i32): void {
  table = tableIndex;
}

/** Works out what depends on the parameters alone. Every plugin begins with it. */
export function hoist(begin: usize, end: usize): void {
  call_indirect<void>(table + 0, begin, end);
}

export function energy(
  state: usize,
  displacement: usize,
  value: usize,
  change: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 1, state, displacement, value, change, begin, end);
}

export function rates(state: usize, rates: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 2, state, rates, begin, end);
}

export function noise(state: usize, sizes: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 3, state, sizes, begin, end);
}

export function prepare(
  state: usize,
  scale: usize,
  inverseScale: usize,
  radii: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 4, state, scale, inverseScale, radii, begin, end);
}

export function expand(state: usize, scale: usize, series: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 5, state, scale, series, begin, end);
}

export function sumMotion(
  series: usize,
  steps: usize,
  change: usize,
  tangent: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 6, series, steps, change, tangent, begin, end);
}

export function sumIntegral(
  series: usize,
  steps: usize,
  change: usize,
  tangent: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 7, series, steps, change, tangent, begin, end);
}

export function stepEnd(
  state: usize,
  displacement: usize,
  change: usize,
  slopes: usize,
  rates: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 8, state, displacement, change, slopes, rates, begin, end);
}

export function meanRates(state: usize, displacement: usize, means: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 9, state, displacement, means, begin, end);
}

export function linearize(state: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 10, state, begin, end);
}

export function linearRates(vector: usize, product: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 11, vector, product, begin, end);
}

export function respond(
  steps: usize,
  drive: usize,
  response: usize,
  lastTerm: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 12, steps, drive, response, lastTerm, begin, end);
}

export function respondToForces(
  steps: usize,
  drive: usize,
  response: usize,
  lastTerm: usize,
  begin: usize,
  end: usize,
): void {
  call_indirect<void>(table + 13, steps, drive, response, lastTerm, begin, end);
}

export function blocked(state: usize, displacement: usize, mask: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 14, state, displacement, mask, begin, end);
}

export function reaches(state: usize, displacement: usize, shares: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 15, state, displacement, shares, begin, end);
}

export function kinetic(state: usize, value: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 16, state, value, begin, end);
}

export function guards(state: usize, values: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 17, state, values, begin, end);
}

export function renumber(state: usize, branches: usize, isOutside: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 18, state, branches, isOutside, begin, end);
}

export function hold(state: usize, corrections: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 19, state, corrections, begin, end);
}

export function wall(state: usize, index: usize, rows: usize, begin: usize, end: usize): void {
  call_indirect<void>(table + 20, state, index, rows, begin, end);
}

let watchlist: i32 = 0;

export function useWatchEntries(tableIndex: i32): void {
  watchlist = tableIndex;
}

export function valuesAt(node: usize, values: usize, begin: usize, end: usize): void {
  call_indirect<void>(watchlist + 0, node, values, begin, end);
}

export function sizesAt(node: usize, sizes: usize, begin: usize, end: usize): void {
  call_indirect<void>(watchlist + 1, node, sizes, begin, end);
}

export function enclose(from: usize, to: usize, bounds: usize, begin: usize, end: usize): void {
  call_indirect<void>(watchlist + 2, from, to, bounds, begin, end);
}

export function encloseBox(node: usize, sides: usize, begin: usize, end: usize): void {
  call_indirect<void>(watchlist + 3, node, sides, begin, end);
}
