const CACHE_SIZE = 64;

/** Keeps the results for the arguments that were used last, which are plain data. */
export function cached<Args extends unknown[], Value>(
  make: (...args: Args) => Value,
): (...args: Args) => Value {
  const cache = new Map<string, Value>();
  return (...args) => {
    const key = JSON.stringify(args);
    const value = cache.get(key) ?? make(...args);
    // A Map keeps the order of insertion, so its first key is the least recently used.
    cache.delete(key);
    cache.set(key, value);
    if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value as string);
    return value;
  };
}
