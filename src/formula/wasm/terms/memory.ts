// The memory that a plugin of loops has to itself: its tables, and an array for each value that outlives its loop.
import { PAIR } from "../../../kernel/contract.js";
import { type Family, sizeOf } from "../../arithmetic/family.js";
import type { Op } from "../../arithmetic/graph.js";
import type { Row } from "../../arithmetic/rows.js";
import type { PluginWriter } from "../module.js";

export const LANE = PAIR / 2;

/** The base of the addresses in this memory. */
export const OWN = "own";

/** Where a value is, for each term of its family. */
export interface Place extends Row {
  /** In place of `spacing`: where each cell of a column is. */
  cells?: { id: number; offsets: readonly number[] };
  /** A lone member has two terms in each pair. In the kernel's rows it has one, twice. */
  mayBePacked?: boolean;
  /** One float64 for each term, which all members share. */
  isShared?: boolean;
}

/** In a loop's nth turn, an address is `first` + n·`step`; or else it is in the table at `first`. */
export interface Walk {
  first: number;
  step?: number;
}

/** What the wrapper must set up. */
export interface LoopMemory {
  size: number;
  /** What goes where. */
  tables: [offset: number, bytes: Uint8Array][];
}

export class TermMemory implements LoopMemory {
  size = 0;
  readonly tables: LoopMemory["tables"] = [];
  /** Loops over one family share them. */
  readonly walks: Map<string, Walk> = new Map();
  private readonly knownTables = new Map<string, number>();
  private readonly columns = new Map<Op, Place>();
  /** By family: the arrays that a function may use as it likes. */
  private readonly spare = new Map<Family | undefined, Place[]>();

  constructor(private readonly plugin: PluginWriter) {}

  private take(bytes: number): number {
    const offset = this.size;
    this.size += Math.ceil(bytes / PAIR) * PAIR;
    return offset;
  }

  /** It has room for one term more. Whatever has no place in a total is added there. */
  array(family: Family | undefined, spacing = PAIR): Place {
    return {
      base: OWN,
      offset: this.take((sizeOf(family) + 1) * spacing),
      family,
      spacing,
      mayBePacked: true,
    };
  }

  /** Gives out arrays for one function. The next gets the same ones. */
  scratch(): (family?: Family) => Place {
    const used = new Map<Family | undefined, number>();
    return (family) => {
      const [arrays, index] = [this.spare.get(family) ?? [], used.get(family) ?? 0];
      arrays[index] ??= this.array(family);
      this.spare.set(family, arrays);
      used.set(family, index + 1);
      return arrays[index];
    };
  }

  /** Returns its offset. */
  table(numbers: Int32Array | Float64Array): number {
    const key = `${numbers.BYTES_PER_ELEMENT} ${numbers.join()}`;
    if (!this.knownTables.has(key)) {
      const bytes = new DataView(new ArrayBuffer(numbers.byteLength));
      for (const [k, value] of numbers.entries())
        if (numbers instanceof Int32Array) bytes.setInt32(4 * k, value, true);
        else bytes.setFloat64(LANE * k, value, true);
      this.knownTables.set(key, this.take(numbers.byteLength));
      this.tables.push([this.knownTables.get(key) as number, new Uint8Array(bytes.buffer)]);
    }
    return this.knownTables.get(key) as number;
  }

  private columnOf({ id, family }: Op, cells: readonly Op[]): Place {
    if (!cells.every(({ kind }) => kind === "constant"))
      return {
        base: "memory",
        offset: 0,
        family,
        cells: { id, offsets: cells.map((cell) => this.plugin.rowOf(cell).offset) },
      };
    // The last is there twice, to fill its pair.
    const offset = this.table(Float64Array.from([...cells, ...cells.slice(-1)], ({ value }) => value));
    return { base: OWN, offset, family, spacing: LANE, isShared: true };
  }

  /** Of an input, a column or a single fixed value. */
  placeOfGiven(op: Op): Place {
    const { cells } = op.details;
    if (!cells) return this.plugin.rowOf(op);
    if (!this.columns.has(op)) this.columns.set(op, this.columnOf(op, cells));
    return this.columns.get(op) as Place;
  }
}

/** No loop works it out. */
export function isGiven(op: Op): boolean {
  return op.args.length === 0 || (op.isFixed && !op.family);
}
