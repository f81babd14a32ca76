const MOST_ENTRIES = 64;
/** Of all the arguments, as JSON. What is made of a formula takes about a hundred times its length. */
const MOST_CHARACTERS = 2_000_000;

/** For plain data. A part that both share is not looked into, so a long formula that comes again costs nothing. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return Object.is(a, b);
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, k) => isSameData(item, b[k]));
  const [first, second] = [a, b] as Record<string, unknown>[];
  for (const key in first) if (!isSameData(first[key], second[key])) return false;
  for (const key in second) if (first[key] === undefined && second[key] !== undefined) return false;
  return true;
}

/** Keeps the results for the arguments that were used last. They are plain data, and must not be changed afterwards. */
export function cached<Args extends unknown[], Value>(
  make: (...args: Args) => Value,
): (...args: Args) => Value {
  const latestFirst: { args: Args; value: Value; characters: number }[] = [];
  let characters = 0;
  return (...args) => {
    const place = latestFirst.findIndex((entry) => isSameData(entry.args, args));
    if (place > 0) latestFirst.unshift(...latestFirst.splice(place, 1));
    if (place >= 0) return latestFirst[0].value;

    const entry = { args, value: make(...args), characters: JSON.stringify(args).length };
    latestFirst.unshift(entry);
    characters += entry.characters;
    while (latestFirst.length > (characters > MOST_CHARACTERS ? 1 : MOST_ENTRIES))
      characters -= latestFirst.pop()?.characters ?? 0;
    return entry.value;
  };
}
