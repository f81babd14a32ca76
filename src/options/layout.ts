// The fields of one job, and the rows that they take in a tile.
import { cached } from "../cache.js";
import { type Column, TILE } from "../kernel/contract.js";
import { type Features, FIELDS, type Field, type Input, type Result } from "./fields.js";

/** One value, or one for each named coordinate. */
export type Shaped<Value> = Value | Record<string, Value>;

export interface Place {
  /** Its rows. */
  width: number;
  /** Where its first row begins, counted in float64 from the tile's first. */
  at: number;
}

export class Layout {
  readonly fields: readonly (Field & Place)[];
  /** Their rows come first, so that one copy takes them in or out of the kernel. */
  readonly carried: readonly (Field & Place)[];
  readonly inputs: readonly (Input & Place)[];
  readonly results: readonly (Result & Place)[];
  /** The float64 in a tile's carried rows, and in all its rows. */
  readonly carriedLength: number;
  readonly length: number;
  readonly coordinates?: readonly string[];

  constructor(features: Features) {
    this.coordinates = features.coordinates;
    const used = FIELDS.filter(({ needs, input }) => !input?.insteadOf && (!needs || features[needs])).map(
      (field) => ({
        ...field,
        width: field.perCoordinate ? this.dimension : Number(features[field.needs as "switches"] ?? 1),
        at: 0,
      }),
    );
    let length = 0;
    const place = (fields: typeof used): number => {
      for (const field of fields) [field.at, length] = [length, length + field.width * TILE];
      return length;
    };
    this.fields = used;
    this.carried = used.filter(({ isCarried }) => isCarried);
    this.inputs = used.filter((field): field is Input & Place => field.input !== undefined);
    this.results = used.filter((field): field is Result & Place => field.result !== undefined);
    this.carriedLength = place([...this.carried]);
    this.length = place(used.filter(({ isCarried }) => !isCarried));
  }

  /** How many coordinates there are. */
  get dimension(): number {
    return this.coordinates?.length ?? 1;
  }

  at(column: Column): number {
    return (this.fields.find((field) => field.column === column) as Place).at;
  }

  private isNamed(name: string): boolean {
    return this.fields.some((field) => field.name === name && field.perCoordinate);
  }

  /** How many parts `shaped` asks for. */
  widthOf(name: string): number {
    return this.isNamed(name) ? this.dimension : 1;
  }

  /** The value of the field `name`, made of its parts in turn. */
  shaped<Value>(name: string, part: () => Value): Shaped<Value> {
    return this.coordinates && this.isNamed(name)
      ? Object.fromEntries(this.coordinates.map((coordinate) => [coordinate, part()]))
      : part();
  }
}

export const layoutFor: (features: Features) => Layout = cached((features: Features) => new Layout(features));
