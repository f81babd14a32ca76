// Lists of names, which may hold thousands.

/** A shorter list is quicker to search than to index. */
const SHORT = 16;
const SHOWN = 32;

const indexes = new WeakMap<readonly string[], ReadonlyMap<string, number>>();

/** As `indexOf`, in constant time. The list must not be changed afterwards. */
export function placeIn(names: readonly string[], name: string): number {
  if (names.length <= SHORT) return names.indexOf(name);
  let index = indexes.get(names);
  if (!index) {
    const places = new Map<string, number>();
    for (let k = names.length - 1; k >= 0; k--) places.set(names[k], k);
    index = places;
    indexes.set(names, index);
  }
  return index.get(name) ?? -1;
}

export function isAmong(names: readonly string[], name: string): boolean {
  return placeIn(names, name) >= 0;
}

export function firstRepeated(names: readonly string[]): string | undefined {
  return names.find((name, k) => placeIn(names, name) < k);
}

/** For a message, which a long list would bury. */
export function listed(names: readonly string[]): string {
  return (names.length > SHOWN ? [...names.slice(0, 3), "…", names.at(-1)] : names).join(", ");
}
