// Functions of operations → a plugin. What depends on the parameters alone goes into a first function, `hoist`, which
// leaves it in rows after theirs.

import { FRAME_HEADER, LIST_STRIDE, PAIR, PARAMETERS, PROBE_FRAME, ROW } from "../../kernel/contract.js";
import { type Conditions, conditionsOf } from "../arithmetic/conditions.js";
import { type Op, Stage, type Store, takenFrom } from "../arithmetic/graph.js";
import type { Row } from "../arithmetic/rows.js";
import { encodeModule, type Signature } from "./encoding.js";
import { emitFunction } from "./lanes/emit-function.js";
import { schedule } from "./lanes/schedule.js";
import type { Linker } from "./straight.js";

export interface CompiledPlugin {
  bytes: Uint8Array<ArrayBuffer>;
  /** The parameters, and what is worked out from them. */
  parameterRows: number;
  /** The length of the longest list of rows. */
  rows: number;
}

export interface FunctionOptions {
  /** The values that another function has left in rows. */
  known?: readonly Store[];
  /** Gives a row for a value that passes from loop to loop. */
  newRow?: () => Row;
  /** Of the results that only some branches read. */
  wanted?: Conditions;
}

export function conditionsFor(stores: readonly Store[], wanted?: Conditions): Conditions {
  return conditionsOf(stores.map(([op]) => [op, wanted?.get(op) ?? []]));
}

export const inMemory = (offset: number): Row => ({ base: "memory", offset });

export class PluginWriter implements Linker {
  private readonly imports: Signature[] = [];
  private readonly constants = new Map<number, number>();
  private readonly functions: { arity: number; body: Uint8Array }[] = [];
  private readonly hoisted = new Map<Op, Row>();
  private readonly newParameterRow: () => Row;
  private parameterRows = 0;
  private rows = 0;

  constructor(givenRows: number) {
    const next = this.rowsFrom(inMemory(PARAMETERS), givenRows);
    this.parameterRows = givenRows;
    this.newParameterRow = () => {
      this.parameterRows++;
      return next();
    };
  }

  /** Gives out the rows of a list, from number `first` on. */
  rowsFrom({ base, offset }: Row, first: number): () => Row {
    let length = first;
    this.rows = Math.max(this.rows, length);
    return () => {
      this.rows = Math.max(this.rows, length + 1);
      return { base, offset: offset + length++ * LIST_STRIDE };
    };
  }

  /** Nothing reads the probe frame past its header, so values that pass within one function are kept there. */
  passingRow(index: number): Row {
    return this.rowsFrom(inMemory(PROBE_FRAME), FRAME_HEADER + index)();
  }

  routine(name: string, arity: number): number {
    const known = this.imports.findIndex((routine) => routine.name === name);
    return known >= 0 ? known : this.imports.push({ name, arity }) - 1;
  }

  constant(value: number): number {
    if (!this.constants.has(value)) this.constants.set(value, this.constants.size);
    return this.constants.get(value) as number;
  }

  /** An address that all pairs share, so that it stays in the cache. */
  scratch(index: number): number {
    return this.passingRow(Math.floor((index * PAIR) / ROW)).offset + ((index * PAIR) % ROW);
  }

  /** The row of a single input or fixed value. */
  rowOf(op: Op): Row {
    if (!op.row && !this.hoisted.has(op)) this.hoisted.set(op, this.newParameterRow());
    return op.row ?? (this.hoisted.get(op) as Row);
  }

  /** The rows of the fixed values that `roots` need. */
  hoist(roots: readonly Op[]): ReadonlyMap<Op, Row> {
    for (const op of takenFrom(Stage.Parameters, roots)) this.rowOf(op);
    return this.hoisted;
  }

  /** How many there are so far, with `hoist`. */
  get entries(): number {
    return this.functions.length + 1;
  }

  addBody(arity: number, body: Uint8Array): void {
    this.functions.push({ arity, body });
  }

  /** Adds a function of `args`, then `begin` and `end`. */
  add(
    args: readonly string[],
    stores: readonly Store[],
    { known = [], newRow, wanted }: FunctionOptions = {},
  ): void {
    let passing = 0;
    const earlier = new Map([...this.hoist(stores.map(([op]) => op)), ...known]);
    const planned = schedule(stores, earlier, newRow ?? (() => this.passingRow(passing++)));
    this.addBody(
      args.length + 2,
      emitFunction([...args, "begin", "end"], planned, this, conditionsFor(stores, wanted)),
    );
  }

  finish(): CompiledPlugin {
    const body = emitFunction(
      ["begin", "end"],
      schedule([...this.hoisted], new Map(), this.newParameterRow),
      this,
      new Map(),
    );
    const bytes = encodeModule(
      this.imports,
      [...this.constants.keys()],
      [{ arity: 2, body }, ...this.functions],
    );
    return { bytes, parameterRows: this.parameterRows, rows: this.rows };
  }
}
