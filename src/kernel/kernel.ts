// An instance of the kernel, set up for one system, and the copying of tiles in and out of its memory.
import type { Formula } from "../formula/compile.js";
import { emitPlugin, PLUGIN_EXPORTS } from "../formula/plugin.js";
import { METHODS, type System, valueFor } from "../options/system.js";
import type { PerMember } from "../options/types.js";
import { FunctionEvaluator } from "../potentials/functions.js";
import { compileNow, instantiateKernel, kernelModule } from "./binary.js";
import {
  COLUMNS,
  Column,
  CrossingQuantity,
  LIST_STRIDE,
  PARAMETERS,
  PotentialCode,
  TILE,
  Trait,
} from "./contract.js";
import type { KernelExports, Listener } from "./exports.js";
import { hostPotential } from "./host-potential.js";

const PAGE = 65536;

/** Steps in one call. An engine swaps in optimised code only between calls, and a run can pause only there. */
export const SLICE = 512;

interface LinkedPlugin {
  functions: WebAssembly.Exports;
  parameterRows: number;
  rows: number;
}

/** The members `first` to `first + count - 1`. */
export interface Tile {
  first: number;
  count: number;
}

export function tileAt(first: number, members: number): Tile {
  return { first, count: Math.min(TILE, members - first) };
}

export function* tilesOf(members: number): Generator<Tile> {
  for (let first = 0; first < members; first += TILE) yield tileAt(first, members);
}

/** The index in `heap` of a column's first slot. */
export function columnIndex(column: Column): number {
  return COLUMNS / 8 + column * TILE;
}

export class Kernel {
  readonly module: WebAssembly.Module = kernelModule();
  readonly exports: KernelExports;
  heap: Float64Array;
  evaluator?: FunctionEvaluator;
  listener: Listener = {};
  private readonly pluginTableIndex: number;
  private readonly plugins = new WeakMap<Formula, LinkedPlugin>();
  private tabled?: LinkedPlugin;

  constructor() {
    this.exports = instantiateKernel({
      ...hostPotential(this),
      onCrossing: (slot: number, elapsed: number, x: number, p: number) =>
        this.listener.onCrossing?.(slot, elapsed, x, p),
      sampleTime: (index: number) => this.listener.sampleTime?.(index),
      onSample: (slot: number, index: number, x: number, p: number) =>
        this.listener.onSample?.(slot, index, x, p),
      onStep: (elapsed: number, x: number, p: number) => this.listener.onStep?.(elapsed, x, p),
    }) as unknown as KernelExports;
    this.heap = new Float64Array(this.exports.memory.buffer);
    this.pluginTableIndex = this.exports.table.grow(PLUGIN_EXPORTS.length);
  }

  private reserve(listRows: number): void {
    const { memory } = this.exports;
    const missing = PARAMETERS + listRows * LIST_STRIDE - this.heap.byteLength;
    if (missing <= 0) return;
    memory.grow(Math.ceil(missing / PAGE));
    this.heap = new Float64Array(memory.buffer);
  }

  private link(formula: Formula): LinkedPlugin {
    let plugin = this.plugins.get(formula);
    if (!plugin) {
      const { bytes, parameterRows, rows } = emitPlugin(formula);
      const kernel = this.exports as unknown as WebAssembly.ModuleImports;
      plugin = {
        functions: new WebAssembly.Instance(compileNow(bytes), { kernel }).exports,
        parameterRows,
        rows,
      };
      this.plugins.set(formula, plugin);
    }
    if (this.tabled !== plugin) {
      for (const [entry, name] of PLUGIN_EXPORTS.entries())
        this.exports.table.set(this.pluginTableIndex + entry, plugin.functions[name]);
      this.tabled = plugin;
    }
    return plugin;
  }

  configure({ potential, method }: System): void {
    const { exports } = this;
    exports.useMethod(METHODS[method]);
    exports.useCrossing(CrossingQuantity.None, 0, 0, 0);
    if (potential.kind === "formula") {
      const { parameterRows, rows } = this.link(potential.formula);
      this.reserve(rows);
      exports.usePotential(
        PotentialCode.Plugin,
        parameterRows,
        potential.formula.traits,
        this.pluginTableIndex,
      );
    } else if (potential.kind === "functions") {
      this.evaluator = new FunctionEvaluator(potential.functions);
      exports.usePotential(PotentialCode.Host, 1, Trait.Kinks | Trait.Singularities, 0);
    } else {
      this.reserve(potential.parameters.length);
      const code = potential.kind === "pendulum" ? PotentialCode.Pendulum : PotentialCode.Polynomial;
      exports.usePotential(code, potential.parameters.length, 0, 0);
    }
  }

  private write(index: number, values: PerMember, { first, count }: Tile, factor = 1): void {
    const { heap } = this;
    if (typeof values === "number") heap.fill(factor * values, index, index + count);
    else if (values instanceof Float64Array && factor === 1)
      heap.set(values.subarray(first, first + count), index);
    else for (let i = 0; i < count; i++) heap[index + i] = factor * values[first + i];
  }

  writeColumn(column: Column, values: PerMember, tile: Tile): void {
    this.write(columnIndex(column), values, tile);
  }

  readColumn(column: Column, into: Float64Array | Uint8Array, { first, count }: Tile): void {
    into.set(this.heap.subarray(columnIndex(column), columnIndex(column) + count), first);
  }

  /** Stepping moves members between lanes, so this comes before each `admit` and `measureEnergy`. */
  writeParameters({ potential }: System, tile: Tile): void {
    if (potential.kind === "functions") {
      for (let i = 0; i < tile.count; i++) this.heap[PARAMETERS / 8 + i] = tile.first + i;
    }
    potential.parameters.forEach(({ values, factor }, k) => {
      this.write((PARAMETERS + k * LIST_STRIDE) / 8, values, tile, factor);
    });
  }

  /** One member's parameters in every lane, for `analyzeOrbit`. */
  spreadParameters({ potential }: System, member: number): void {
    const everyLane = { first: 0, count: TILE };
    if (potential.kind === "functions") this.write(PARAMETERS / 8, member, everyLane);
    potential.parameters.forEach(({ values, factor }, k) => {
      this.write((PARAMETERS + k * LIST_STRIDE) / 8, valueFor(values, member), everyLane, factor);
    });
  }

  /** A tile at its initial state, with no history. */
  loadTile(system: System, tile: Tile): void {
    this.heap.fill(0, columnIndex(Column.Status), columnIndex(Column.Equilibrium));
    this.writeColumn(Column.X, system.x0, tile);
    this.writeColumn(Column.P, system.p0, tile);
    this.writeColumn(Column.Mass, system.mass, tile);
    this.writeColumn(Column.Equilibrium, system.equilibrium, tile);
    this.writeParameters(system, tile);
  }

  /** Fills the energy columns from the state columns. */
  measureEnergy(system: System, tile: Tile): void {
    this.writeColumn(Column.StartX, system.x0, tile);
    this.writeColumn(Column.StartP, system.p0, tile);
    this.writeParameters(system, tile);
    this.exports.measureEnergy(tile.count);
  }
}

const idle: Kernel[] = [];

/** Lends a kernel. A potential's own functions may call the library, and then get another one. */
export function withKernel<Result>(system: System, work: (kernel: Kernel) => Result): Result {
  const spare = idle.pop();
  const kernel = spare?.module === kernelModule() ? spare : new Kernel();
  try {
    kernel.configure(system);
    return work(kernel);
  } finally {
    kernel.listener = {};
    kernel.evaluator = undefined;
    idle.push(kernel);
  }
}
