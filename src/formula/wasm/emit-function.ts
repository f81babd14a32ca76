// A schedule → the body of one WebAssembly function.
import { PAIR, SINK } from "../../kernel/contract.js";
import type { Arithmetic, Op, Row } from "../arithmetic/graph.js";
import { Code } from "./encoding.js";
import type { Pass, Schedule } from "./schedule.js";

/** Gives the module's index of a routine or a constant, adding it if it is new. */
export interface Linker {
  routine(name: string, arity: number): number;
  constant(value: number): number;
}

/** About as many as stay in registers. */
const PRELOADED_CONSTANTS = 8;

/** V8 puts off all arithmetic until a store needs it, but not the loads. More than this would not stay in registers. */
const LOADS_BETWEEN_STORES = 10;

class FunctionWriter {
  private readonly code = new Code();
  /** The integer locals: the lane's offset, alone and added to each argument. */
  private readonly lane: Record<string, number>;
  private readonly firstVector: number;
  private vectors = 0;

  constructor(
    private readonly args: readonly string[],
    private readonly rows: Schedule["rows"],
    private readonly linker: Linker,
  ) {
    this.lane = Object.fromEntries(["memory", ...args].map((name, k) => [name, args.length + k]));
    this.firstVector = 2 * args.length + 1;
  }

  private argument(name: string): Code {
    return this.code.op("get", this.args.indexOf(name));
  }

  private push(op: Op, locals: ReadonlyMap<Op, number>): void {
    const local = locals.get(op);
    if (local !== undefined) {
      this.code.op("get", local);
    } else if (op.kind === "constant") {
      this.code.op("globalGet", this.linker.constant(op.value));
    } else {
      const { base, offset } = this.rows.get(op) ?? (op.row as Row);
      this.code.op("get", this.lane[base]).access("load", offset);
    }
  }

  private instruction({ kind }: Op): void {
    if (kind === "block") {
      this.code.i32(0);
      this.argument("guarded").op("i32Sub").simd("splat32").simd("and").simd("or");
    } else if (kind !== "spread") this.code.simd(kind as Arithmetic);
  }

  private store(op: Op, { base, offset }: Row, locals: ReadonlyMap<Op, number>): void {
    this.code.op("get", this.lane[base]);
    this.push(op, locals);
    this.code.access("store", offset);
  }

  /** Locals are reused after their last use: engines limit their number. */
  private loopBody({ ops, stores, copies }: Pass, locals: Map<Op, number>): void {
    const lastUser = new Map<Op, Op>();
    for (const op of ops) for (const arg of op.args) lastUser.set(arg, op);
    for (const [op] of copies) lastUser.delete(op);
    for (const constant of locals.keys()) lastUser.delete(constant);
    const free: number[] = [];
    /** The results that no store has needed yet. */
    const putOff = new Set<Op>();
    let [used, loads] = [locals.size, 0];
    const newLocal = (op: Op): number => {
      const local = free.pop() ?? this.firstVector + used++;
      locals.set(op, local);
      return local;
    };
    for (const op of ops) {
      for (const arg of op.args) {
        this.push(arg, locals);
        putOff.delete(arg);
        if (locals.has(arg)) continue;
        loads++;
        this.code.op("tee", newLocal(arg));
      }
      for (const arg of op.args)
        if (lastUser.get(arg) === op && locals.has(arg) && lastUser.delete(arg))
          free.push(locals.get(arg) as number);
      this.instruction(op);
      this.code.op("set", newLocal(op));
      const row = stores.get(op);
      if (row) this.store(op, row, locals);
      else putOff.add(op);
      if (loads < LOADS_BETWEEN_STORES) continue;
      for (const result of putOff) this.code.i32(0).op("get", locals.get(result)).access("store", SINK);
      putOff.clear();
      loads = 0;
    }
    this.vectors = Math.max(this.vectors, used);
    for (const [op, row] of copies) this.store(op, row, locals);
  }

  private loop(pass: Pass): void {
    const { code, lane } = this;
    const constants = new Set(pass.ops.flatMap(({ args }) => args).filter(({ kind }) => kind === "constant"));
    const locals = new Map<Op, number>();
    for (const constant of [...constants].slice(0, PRELOADED_CONSTANTS)) {
      this.push(constant, locals);
      code.op("set", this.firstVector + locals.size);
      locals.set(constant, this.firstVector + locals.size);
    }
    this.argument("begin").op("set", lane.memory).beginLoop();
    const read = [...pass.ops.flatMap(({ args }) => args), ...pass.copies.map(([op]) => op)];
    const rows = [
      ...read.map((op) => this.rows.get(op) ?? op.row),
      ...pass.stores.values(),
      ...pass.copies.map(([, row]) => row),
    ];
    for (const base of this.args) {
      const row = rows.find((one) => one?.base === base);
      if (!row) continue;
      this.argument(base).op("get", lane.memory);
      if (row.stride) code.i32(row.stride).op("i32Mul");
      code.op("i32Add").op("set", lane[base]);
    }
    this.loopBody(pass, locals);
    code.endLoop(lane.memory, PAIR, this.args.indexOf("end"));
  }

  write(pass: Pass): void {
    if (pass.stores.size + pass.copies.length > 0) this.loop(pass);
    for (const { routine, rows } of pass.calls) {
      for (const row of rows) {
        this.code.i32(row?.offset ?? 0);
        if (row && row.base !== "memory") this.argument(row.base).op("i32Add");
      }
      this.argument("begin");
      this.argument("end").op("call", this.linker.routine(routine, rows.length + 2));
    }
  }

  finish(): Uint8Array {
    return this.code.body(this.args.length + 1, this.vectors);
  }
}

export function emitFunction(
  args: readonly string[],
  { passes, rows }: Schedule,
  linker: Linker,
): Uint8Array {
  const writer = new FunctionWriter(args, rows, linker);
  for (const pass of passes) writer.write(pass);
  return writer.finish();
}
