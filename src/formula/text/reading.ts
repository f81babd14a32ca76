// A formula within its call: expanded, with what each of its names stands for.
import { isSameData } from "../../cache.js";
import type { Source } from "./error.js";
import { Expansion, type NameUse, type Reading } from "./expand.js";
import { NONE, type Scope, scopeOf } from "./names.js";

/** The checks and each stage of the compiler ask for the same sources. */
const lastReadings = new WeakMap<Source, { lists: unknown; reading: Reading }>();

/** `open` has the formulas that wait for this one. */
export function readingOf(source: Source, outer: Scope, open: readonly Source[] = []): Reading {
  const scope = scopeOf(source, outer);
  const lists = [scope.coordinates, scope.firstOrder ?? NONE, scope.given, scope.definitions, scope.tables];
  const last = lastReadings.get(source);
  const reading =
    last && isSameData(last.lists, lists)
      ? last.reading
      : new Expansion(source, scope, (definition, waiting) => readingOf(definition, scope, waiting), open);
  lastReadings.set(source, { lists, reading });
  return reading;
}

/** Those of some formulas, and of the definitions that they need, each once. */
export function* readingsOf(sources: readonly Source[], scope: Scope): Generator<[Source, Reading]> {
  const all = new Set(sources);
  for (const source of all) {
    const reading = readingOf(source, scope);
    for (const definition of reading.definitions) all.add(definition);
    yield [source, reading];
  }
}

/** With those in the definitions that it needs. */
export function namesIn(source: Source, scope: Scope): NameUse[] {
  return [...readingsOf([source], scope)].flatMap(([, { uses }]) => [...uses.values()]);
}
