// The fields of one job, and the rows that they take in a tile.
import { cached } from "../cache.js";
import { Column, TILE } from "../kernel/contract.js";
import { objectOf } from "../trees.js";
import {
  BREAKS,
  type Features,
  type Field,
  fieldsWith,
  type Input,
  type Result,
  VECTOR_COLUMNS,
} from "./fields.js";

/** One value, or one for each named variable. */
export type Shaped<Value> = Value | Record<string, Value>;

export interface Place {
  /** Where each of its rows begins, counted in float64 from the tile's first. */
  rows: readonly number[];
  /** The names of its rows, unless it is one plain list. */
  keys?: readonly string[];
}

/** A field's rows, counted from its column's first. */
function shapeOf({ name, shape, column, needs }: Field, features: Features): Place {
  const { labels, names, switches = 0, breaks = [] } = features;
  if (column === Column.Branches) {
    const ofBreaks = new Set(breaks);
    return { rows: [...Array(switches).keys()].filter((k) => ofBreaks.has(k) === (name === BREAKS)) };
  }
  // Only the first row of such a field is used, but snapshots have one for each spelled switch.
  if (needs === "switches") return { rows: [...Array(Math.max(switches - breaks.length, 1)).keys()] };
  if (!shape) return { rows: [0] };
  const order = new Map(names?.map((name, k) => [name, k]));
  const own = labels
    .flatMap(({ field, name }, row) => (field === shape ? { name, row } : []))
    .sort((a, b) => (order.get(a.name ?? "") ?? 0) - (order.get(b.name ?? "") ?? 0));
  const isKeyed = own.length !== 1 || (names && own[0].name !== undefined);
  return {
    rows: own.map(({ row }, k) => (VECTOR_COLUMNS.includes(column) ? row : k)),
    keys: isKeyed ? own.map(({ name }) => name as string) : undefined,
  };
}

export class Layout {
  readonly fields: readonly (Field & Place)[];
  /** Their rows come first, so that one copy takes them in or out of the kernel. */
  readonly carried: readonly (Field & Place)[];
  readonly inputs: readonly (Input & Place)[];
  readonly results: readonly (Result & Place)[];
  /** Where each column's first row begins. */
  readonly columns: ReadonlyMap<Column, number>;
  /** The float64 in a tile's carried rows, and in all its rows. */
  readonly carriedLength: number;
  readonly length: number;

  constructor(features: Features) {
    const { labels, switches = 0 } = features;
    const integrals = new Set(labels.flatMap(({ field, isIntegral }) => (isIntegral ? field : [])));
    const used = fieldsWith([...integrals])
      .filter(({ needs, input }) => !input?.insteadOf && (!needs || features[needs]))
      .map((field) => ({ ...field, ...shapeOf(field, features) }));
    const columns = new Map<Column, number>();
    let length = 0;
    const place = (fields: typeof used): number => {
      for (const { column, rows } of fields) {
        if (columns.has(column)) continue;
        columns.set(column, length);
        const shared = VECTOR_COLUMNS.includes(column) ? labels.length : rows.length;
        length += TILE * (column === Column.Branches ? switches : shared);
      }
      return length;
    };
    this.carriedLength = place(used.filter(({ isCarried }) => isCarried));
    this.length = place(used);
    this.columns = columns;
    this.fields = used.map((field) => ({
      ...field,
      rows: field.rows.map((row) => this.at(field.column) + row * TILE),
    }));
    this.carried = this.fields.filter(({ isCarried }) => isCarried);
    this.inputs = this.fields.filter((field): field is Input & Place => field.input !== undefined);
    this.results = this.fields.filter((field): field is Result & Place => field.result !== undefined);
  }

  /** How many lists a result's `x` has. */
  get dimension(): number {
    return this.widthOf("x");
  }

  at(column: Column): number {
    return this.columns.get(column) as number;
  }

  private placeOf(name: string): Place | undefined {
    return this.fields.find((field) => field.name === name);
  }

  /** The rows of these fields, one after another. */
  rowsOf(...names: string[]): number[] {
    return names.flatMap((name) => (this.placeOf(name) as Place).rows);
  }

  keysOf(name: string): readonly string[] | undefined {
    return this.placeOf(name)?.keys;
  }

  /** How many parts `shaped` asks for. */
  widthOf(name: string): number {
    return this.keysOf(name)?.length ?? 1;
  }

  /** The value of the field `name`, made of its parts in turn. */
  shaped<Value>(name: string, part: () => Value): Shaped<Value> {
    const keys = this.keysOf(name);
    return keys ? objectOf(keys, part) : part();
  }
}

export const layoutFor: (features: Features) => Layout = cached((features: Features) => new Layout(features));
