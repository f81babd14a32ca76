// Options, results and paused runs are trees of plain objects.

export type NumberList = Float64Array | Uint32Array | Uint8Array;

/** As `Object.fromEntries`, for which V8 makes a hidden class for each of a thousand keys, and is many times slower. */
export function objectOf<Value>(
  keys: readonly string[],
  valueFor: (key: string) => Value,
): Record<string, Value> {
  if (keys.includes("__proto__")) return Object.fromEntries(keys.map((key) => [key, valueFor(key)]));
  const object: Record<string, Value> = {};
  for (const key of keys) object[key] = valueFor(key);
  return object;
}

function collectArrays(tree: unknown, found: NumberList[]): NumberList[] {
  if (ArrayBuffer.isView(tree)) found.push(tree as NumberList);
  else if (typeof tree === "object" && tree !== null)
    for (const key of Object.keys(tree)) collectArrays((tree as Record<string, unknown>)[key], found);
  return found;
}

/** Every typed array in a tree, in order. */
export function arraysIn(tree: unknown): NumberList[] {
  return collectArrays(tree, []);
}

/** Applies `change`, in order, to all in a tree that is not a plain object. */
export function mapLeaves(tree: unknown, change: (leaf: unknown) => unknown): unknown {
  if (typeof tree !== "object" || tree === null || Symbol.iterator in tree) return change(tree);
  return objectOf(Object.keys(tree), (key) => mapLeaves((tree as Record<string, unknown>)[key], change));
}
