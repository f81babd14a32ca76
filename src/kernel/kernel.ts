// An instance of the kernel, and the copying of tiles in and out of its memory.

import type { LoopMemory } from "../formula/wasm/terms/memory.js";
import { VECTOR_COLUMNS } from "../options/fields.js";
import { type PerMember, valueFor } from "../options/per-member.js";
import type { Problem, ScalarProblem } from "../options/problem.js";
import type { FunctionEvaluator } from "../potentials/functions.js";
import type { Parameter } from "../potentials/resolve.js";
import type { NumberList } from "../trees.js";
import { compileNow, instantiateKernel, kernelModule } from "./binary.js";
import {
  COLUMN_PLACES,
  Column,
  FRAME_HEADER,
  LIST_STRIDE,
  LOOP_MEMORY,
  PAIR,
  PARAMETERS,
  PieceRow,
  ROW,
  TABLE_PIECES,
  TABLES,
  TILE,
} from "./contract.js";
import type { KernelExports, Listener } from "./exports.js";
import { hostPotential } from "./host-potential.js";

const PAGE = 65536;

/** The members `first` to `first + count - 1`. */
export interface Tile {
  first: number;
  count: number;
}

const WHOLE_TILE: Tile = { first: 0, count: TILE };

export function tileAt(first: number, members: number): Tile {
  return { first, count: Math.min(TILE, members - first) };
}

export function* tilesOf(members: number): Generator<Tile> {
  for (let first = 0; first < members; first += TILE) yield tileAt(first, members);
}

export class Kernel {
  readonly module: WebAssembly.Module = kernelModule();
  readonly exports: KernelExports;
  heap: Float64Array;
  /** The rows of the layout's fields, and the carried ones among them. */
  rows: Float64Array;
  carried: Float64Array;
  evaluator?: FunctionEvaluator;
  listener: Listener = {};
  private readonly pluginTableIndex: number;
  private readonly instances = new WeakMap<Uint8Array, WebAssembly.ExportValue[]>();
  /** By place in the table. Setting one is slow. */
  private readonly linked: WebAssembly.ExportValue[] = [];
  /** The slot that the kernel takes for its first. */
  private firstSlot = 0;
  /** By row. */
  private parameters: readonly (Parameter | undefined)[] = [];

  constructor() {
    this.exports = instantiateKernel({
      ...hostPotential(this),
      onCrossing: (slot: number, elapsed: number) =>
        this.listener.onCrossing?.(this.firstSlot + slot, elapsed),
      sampleTime: (index: number) => this.listener.sampleTime?.(index),
      onSample: (slot: number, index: number) => this.listener.onSample?.(this.firstSlot + slot, index, 1),
      onStep: (slot: number, elapsed: number) => this.listener.onStep?.(slot, elapsed),
    }) as unknown as KernelExports;
    this.heap = this.rows = this.carried = new Float64Array(this.exports.memory.buffer);
    this.pluginTableIndex = this.exports.table.length;
  }

  private entriesOf(bytes: Uint8Array<ArrayBuffer>): WebAssembly.ExportValue[] {
    const kernel = this.exports as unknown as WebAssembly.ModuleImports;
    const entries =
      this.instances.get(bytes) ??
      Object.values(new WebAssembly.Instance(compileNow(bytes), { kernel }).exports);
    this.instances.set(bytes, entries);
    return entries;
  }

  /** Puts the plugins' functions in the table, in the order of their export. Returns the index of each plugin's first. */
  link(plugins: readonly ({ bytes: Uint8Array<ArrayBuffer> } | undefined)[]): number[] {
    const { table } = this.exports;
    let next = this.pluginTableIndex;
    return plugins.map((plugin) => {
      const first = next;
      for (const entry of plugin ? this.entriesOf(plugin.bytes) : []) {
        if (next === table.length) table.grow(1);
        if (this.linked[next] !== entry) table.set(next, entry);
        this.linked[next++] = entry;
      }
      return first;
    });
  }

  /** Lets go of the caller's data. */
  release(): void {
    this.listener = {};
    this.evaluator = undefined;
    this.parameters = [];
  }

  /** Makes memory reach to the address `end`. */
  reserve(end: number): void {
    const { memory } = this.exports;
    if (end <= this.heap.byteLength) return;
    const { rows, carried } = this;
    const [at, lengths] = [rows.byteOffset, [rows.length, carried.length]];
    try {
      memory.grow(Math.ceil((end - this.heap.byteLength) / PAGE));
    } catch (cause) {
      throw new RangeError(
        `This system needs ${Math.ceil(end / 1e6)} MB of WebAssembly memory, which this engine cannot give. ` +
          "Use fewer coordinates or terms, a looser tolerance or an explicit method; with threads, lower workers",
        { cause },
      );
    }
    this.heap = new Float64Array(memory.buffer);
    [this.rows, this.carried] = lengths.map((length) => new Float64Array(memory.buffer, at, length));
  }

  /** Puts the layout's fields after the parameters and the two frames, of `listRows` rows each. Returns the end address. */
  placeColumns(
    { layout, inputs }: Problem,
    parameters: readonly (Parameter | undefined)[],
    listRows: number,
  ): number {
    this.parameters = parameters;
    this.firstSlot = 0;
    const { columns, length, carriedLength } = layout;
    const address = PARAMETERS + (listRows + FRAME_HEADER) * LIST_STRIDE;
    this.reserve(address + 8 * length);
    const { buffer } = this.heap;
    const places = new Uint32Array(buffer, COLUMN_PLACES, Column.Count).fill(0);
    for (const [column, at] of columns) places[column] = address + 8 * at;
    // The scalar engine knows the second row of each vector as the column of p.
    for (const column of VECTOR_COLUMNS) places[column + 1] = places[column] + ROW;
    this.rows = new Float64Array(buffer, address, length);
    this.carried = this.rows.subarray(0, carriedLength);
    // An input that all members share is written once.
    for (const { name, rows } of layout.inputs)
      inputs[name].forEach((values, k) => {
        if (typeof values === "number") this.writeRow(rows[k], values, WHOLE_TILE);
      });
    return address + 8 * length;
  }

  /** A column's first row, by slot. */
  column(column: Column): Float64Array {
    return new Float64Array(this.heap.buffer, this.exports.columnAddress(column), TILE);
  }

  private write(index: number, values: PerMember, { first, count }: Tile, factor = 1): void {
    const { heap } = this;
    if (typeof values === "number") heap.fill(factor * values, index, index + count);
    else if (values instanceof Float64Array && factor === 1)
      heap.set(values.subarray(first, first + count), index);
    else for (let i = 0; i < count; i++) heap[index + i] = factor * values[first + i];
  }

  writeColumn(column: Column, values: PerMember, tile: Tile): void {
    this.write(this.exports.columnAddress(column) / 8, values, tile);
  }

  /** `at` is one of the layout's rows. */
  private writeRow(at: number, values: PerMember, tile: Tile): void {
    this.write(this.rows.byteOffset / 8 + at, values, tile);
  }

  readColumn(column: Column, into: NumberList, { first, count }: Tile): void {
    into.set(this.column(column).subarray(0, count), first);
  }

  /**
   * Stepping moves members between lanes, so this comes before each use of a tile. Without `withStart`, x0 and p0 are
   * left out: once under way, the scalar engine needs them only to measure the energy.
   */
  writeInputs({ layout, inputs }: Problem, tile: Tile, withStart: boolean): void {
    for (const { name, input, rows } of layout.inputs) {
      if (input.isStart && !withStart) continue;
      for (let k = 0; k < rows.length; k++)
        if (typeof inputs[name][k] !== "number") this.writeRow(rows[k], inputs[name][k], tile);
    }
    if (this.evaluator) {
      for (let i = 0; i < tile.count; i++) this.heap[PARAMETERS / 8 + i] = tile.first + i;
    }
    this.writeParameters(tile);
  }

  private writeParameters(members: Tile): void {
    this.parameters.forEach((row, k) => {
      if (row) this.write((PARAMETERS + k * LIST_STRIDE) / 8, row.values, members, row.factor);
    });
  }

  private moveColumnsTo(slot: number): void {
    const places = new Uint32Array(this.heap.buffer, COLUMN_PLACES, Column.Count);
    for (let column = 0; column < Column.Count; column++)
      if (places[column]) places[column] += 8 * (slot - this.firstSlot);
    this.firstSlot = slot;
  }

  /** Shows the kernel the loaded tile `size` members at a time, as if they were all of it. */
  inParts(tile: Tile, size: number, work: (members: number) => void): void {
    if (size >= tile.count) {
      work(tile.count);
      return;
    }
    for (let slot = 0; slot < tile.count; slot += size) {
      const count = Math.min(size, tile.count - slot);
      this.moveColumnsTo(slot);
      this.writeParameters({ first: tile.first + slot, count });
      work(count);
    }
    this.moveColumnsTo(0);
  }

  /** Gives a plugin of loops its memory, from the address `from` on. Returns where that ends. */
  placeLoops({ size, tables }: LoopMemory, from: number): number {
    this.reserve(from + size);
    const { buffer } = this.heap;
    new DataView(buffer).setUint32(LOOP_MEMORY, from, true);
    for (const [offset, bytes] of tables) new Uint8Array(buffer).set(bytes, from + offset);
    return from + size;
  }

  /** Copies the tables' numbers to the address `from`. Returns where they end. */
  placeTables(numbers: Float64Array | undefined, from: number): number {
    const end = from + PAIR * Math.ceil((numbers?.length ?? 0) / 2);
    this.reserve(end);
    const view = new DataView(this.heap.buffer);
    view.setUint32(TABLES, from, true);
    view.setUint32(TABLE_PIECES, (numbers?.length ?? 0) / PieceRow.Count, true);
    if (numbers) this.heap.set(numbers, from / 8);
    return end;
  }

  /** One member's parameters in every lane, for `analyzeOrbit`. */
  spreadParameters({ potential }: ScalarProblem, member: number): void {
    if (potential.kind === "functions") this.write(PARAMETERS / 8, member, WHOLE_TILE);
    potential.parameters.forEach(({ values, factor }, k) => {
      this.write((PARAMETERS + k * LIST_STRIDE) / 8, valueFor(values, member), WHOLE_TILE, factor);
    });
  }

  /** Loads a tile as it was paused, or with no `carried` rows at its initial state. */
  loadTile(problem: Problem, tile: Tile, carried?: Float64Array): void {
    const { layout, inputs, system } = problem;
    this.writeInputs(problem, tile, !carried || system !== undefined);
    if (carried) {
      this.carried.set(carried);
      return;
    }
    this.carried.fill(0);
    const toState = layout.at(Column.X) - layout.at(Column.StartX);
    for (const { name, input, rows } of layout.inputs)
      for (let k = 0; input.isStart && k < rows.length; k++)
        this.writeRow(rows[k] + toState, inputs[name][k], tile);
  }
}

const idle: Kernel[] = [];

/** Lends a kernel. A potential's own functions may call the library, and then get another one. */
export function withKernel<Result>(work: (kernel: Kernel) => Result): Result {
  const spare = idle.pop();
  const kernel = spare?.module === kernelModule() ? spare : new Kernel();
  try {
    return work(kernel);
  } finally {
    kernel.release();
    idle.push(kernel);
  }
}
