// Runs a graph's operations one by one, with JavaScript's own math. Masks are 0 and 1.

import type { Graph, Op, Stage } from "../formula/arithmetic/graph.js";
import { reachable } from "../formula/arithmetic/reachable.js";
import { nearestWhole } from "../formula/text/indices.js";
import { TableRow } from "../kernel/contract.js";
import { Tables } from "./tables.js";

type Instruction = (v: Float64Array) => number;

function expm1Ratio(y: number): number {
  return y === 0 ? 1 : Math.expm1(y) / y;
}

/** Each routine's results, as functions of its arguments. */
const RESULTS: Record<string, ((a: number, b: number, c: number) => number)[]> = {
  sincos: [(u) => Math.sin(u), (u) => Math.cos(u)],
  sineRatios: [
    (d) => (d === 0 ? 1 : Math.sin(d) / d),
    (d) => (d === 0 ? 0 : 2 * Math.sin(d / 2) * (Math.sin(d / 2) / d)),
  ],
  exponential: [(u) => Math.exp(u), (u) => Math.expm1(u)],
  expSecant: [
    (u, e, d) => (d > 1 ? Math.exp(u + d) * expm1Ratio(-d) : e * expm1Ratio(d)),
    (u, _, d) => Math.exp(u + d),
  ],
  logarithm: [(u) => Math.log(u)],
  power: [(u, c) => u ** c],
  arctangent: [(u) => Math.atan(u)],
};

function resultOf(
  { args: [{ kind }], value: row }: Op,
  tables: Tables,
): (a: number, b: number, c: number) => number {
  if (kind === "tableEnds") return (table) => tables.header(table)[TableRow.First + row];
  if (kind === "findPiece") return (table, u) => tables.cellOf(table, u);
  if (kind === "readPiece") return (table, cell) => tables.piece(table, cell)[row];
  return kind === "boundPieces"
    ? (table, from, to) => tables.bounds(table, from, to)[row]
    : RESULTS[kind][row];
}

/** Undefined for an input, and for a call, whose results do the work. */
function instructionFor(op: Op, tables: Tables): Instruction | undefined {
  const [a, b = a, c = a] = (op.kind === "result" ? op.args[0] : op).args.map(({ id }) => id);
  const result = op.kind === "result" ? resultOf(op, tables) : Math.abs;
  const instructions: Partial<Record<Op["kind"], Instruction>> = {
    constant: () => op.value,
    spread: (v) => v[a],
    add: (v) => v[a] + v[b],
    sub: (v) => v[a] - v[b],
    mul: (v) => v[a] * v[b],
    div: (v) => v[a] / v[b],
    neg: (v) => -v[a],
    abs: (v) => Math.abs(v[a]),
    sqrt: (v) => Math.sqrt(v[a]),
    floor: (v) => Math.floor(v[a]),
    nearest: (v) => nearestWhole(v[a]),
    // As in WebAssembly, a NaN in second place is passed over.
    least: (v) => v[v[b] < v[a] ? b : a],
    most: (v) => v[v[a] < v[b] ? b : a],
    lt: (v) => +(v[a] < v[b]),
    eq: (v) => +(v[a] === v[b]),
    and: (v) => v[a] & v[b],
    or: (v) => v[a] | v[b],
    xor: (v) => v[a] ^ v[b],
    select: (v) => (v[c] ? v[a] : v[b]),
    block: (v) => (v[b] ? Number.NaN : v[a]),
    result: (v) => result(v[a], v[b], v[c]),
  };
  return instructions[op.kind];
}

export class Interpreter {
  /** By the id of each operation. */
  values: Float64Array;

  private readonly tables: Tables;

  constructor(
    private readonly graph: Graph,
    tables?: Float64Array,
  ) {
    this.tables = new Tables(tables);
    this.values = new Float64Array(graph.ops.length);
  }

  /** Works out what `roots` need into `values`: all of it, or only that of some stages. */
  program(roots: readonly Op[], ...stages: Stage[]): () => void {
    if (this.values.length < this.graph.ops.length) {
      const known = this.values;
      this.values = new Float64Array(2 * this.graph.ops.length);
      this.values.set(known);
    }
    const work = reachable(roots).filter(
      (op) => (stages.length === 0 || stages.includes(op.stage)) && instructionFor(op, this.tables),
    );
    const ids = work.map(({ id }) => id);
    const instructions = work.map((op) => instructionFor(op, this.tables)) as Instruction[];
    return () => {
      const { values } = this;
      for (let i = 0; i < ids.length; i++) values[ids[i]] = instructions[i](values);
    };
  }

  /** Any other input keeps the value that it was last given. */
  functionOf(inputs: readonly Op[], outputs: readonly Op[]): (given: readonly number[]) => number[] {
    const run = this.program(outputs);
    return (given) => {
      for (let k = 0; k < inputs.length; k++) this.values[inputs[k].id] = given[k];
      run();
      return outputs.map(({ id }) => this.values[id]);
    };
  }
}
