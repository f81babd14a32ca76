// Copies of options that have passed their check, whole or for some of the members.
import { objectOf } from "../trees.js";
import type { Given } from "./check.js";
import { CROSSING_KEYS } from "./crossing.js";
import { INPUTS } from "./fields.js";
import type { AnyBatchOptions, Table } from "./types.js";
import { isByCoordinate } from "./variables.js";

type Change = (values: ArrayLike<number>) => ArrayLike<number>;

/** New options with `change` applied to each per-member list. */
export function mapPerMember<Options extends AnyBatchOptions>(options: Options, change: Change): Options {
  const changed = (values: unknown): unknown =>
    typeof values === "object" ? change(values as ArrayLike<number>) : values;
  const allChanged = (named: object = {}): object =>
    objectOf(Object.keys(named), (name) => changed((named as Given)[name]));
  const shaped = (values: unknown): unknown =>
    isByCoordinate(values) ? allChanged(values) : changed(values);
  const { potential, params } = options;
  return {
    ...options,
    ...Object.fromEntries(INPUTS.map(({ name }) => [name, shaped((options as unknown as Given)[name])])),
    potential:
      typeof potential !== "object" || "V" in potential
        ? potential
        : { kind: potential.kind, params: allChanged(potential.params) },
    params: params && allChanged(params),
  };
}

/** Unlike a spread, this also reads inherited properties, as the checks do. */
export function pick<Picked>(given: object, keys: readonly string[]): Picked {
  return Object.fromEntries(keys.map((key) => [key, (given as Given)[key]])) as Picked;
}

function ownTable({ at, values, interpolation, outside }: Table): Table {
  return { at: Float64Array.from(at), values: Float64Array.from(values), interpolation, outside };
}

/** Plain data, but for JavaScript functions, that shares nothing with the caller's. */
export function ownCopy<Options extends AnyBatchOptions>(options: Options): Options {
  const { saveAt, crossing, force, rates, define, tables } = options;
  const copy: Change = (values) => new Float64Array(values);
  return mapPerMember(
    {
      ...options,
      force: typeof force === "object" ? { ...force } : force,
      rates: typeof rates === "object" ? { ...rates } : rates,
      define: define && { ...define },
      tables: tables && objectOf(Object.keys(tables), (name) => tables[name] && ownTable(tables[name])),
      saveAt: saveAt && copy(saveAt),
      crossing: crossing && pick(crossing, CROSSING_KEYS),
    },
    copy,
  );
}
