// Operations → straight-line code, within any loop.

import { SINK } from "../../kernel/contract.js";
import type { Conditions } from "../arithmetic/conditions.js";
import type { Arithmetic, Op } from "../arithmetic/graph.js";
import type { Locals } from "./locals.js";
import { inRuns } from "./runs.js";

/** Gives the module's index of a routine or a constant, adding it if it is new. */
export interface Linker {
  routine(name: string, arity: number): number;
  constant(value: number): number;
}

/** How a loop reads what it does not compute and keeps what it does, and where each operation matters. */
export interface Memory {
  conditions: Conditions;
  /** Pushes it. */
  load(op: Op): void;
  /** Returns whether it was stored. */
  storeIfKept(op: Op, local: number): boolean;
}

/** About as many as stay in registers. */
const PRELOADED_CONSTANTS = 8;

/** V8 puts off all arithmetic until a store needs it, but not the loads. More than this would not stay in registers. */
const LOADS_BETWEEN_STORES = 10;

/** Fewer operations are not worth a jump. */
const LEAST_SKIPPED = 16;

/** Call it before the loop. */
export function preloadConstants(ops: readonly Op[], locals: Locals, linker: Linker): void {
  const constants = new Set(ops.flatMap(({ args }) => args).filter(({ kind }) => kind === "constant"));
  for (const constant of [...constants].slice(0, PRELOADED_CONSTANTS))
    locals.holding(constant, () => locals.code.op("globalGet", linker.constant(constant.value)));
}

function writeInstruction({ kind }: Op, locals: Locals): void {
  const { code } = locals;
  if (kind === "block")
    code.i32(0).op("get", locals.argument("guarded")).op("i32Sub").simd("splat32").simd("and").simd("or");
  else if (kind !== "spread") code.simd(kind as Arithmetic);
}

/** Whatever the loop has at hand, it is worked out afresh. */
function pushMask(mask: Op, locals: Locals, memory: Memory): void {
  for (const arg of mask.args) pushMask(arg, locals, memory);
  if (mask.args.length > 0) writeInstruction(mask, locals);
  else memory.load(mask);
}

/** Afterwards `locals` holds those of `wanted` that were worked out or read. */
export function writeOperations(
  ops: readonly Op[],
  wanted: readonly Op[],
  locals: Locals,
  memory: Memory,
): void {
  const { code } = locals;
  const { conditions } = memory;
  const keyOf = (op: Op): string =>
    `${
      conditions
        .get(op)
        ?.map(({ id }) => id)
        .sort() ?? ""
    }`;
  const runs = conditions.size > 0 ? inRuns(ops, keyOf, ({ args }) => args) : [ops];
  const lastUser = new Map<Op, Op>();
  for (const op of runs.flat())
    for (const arg of op.args) if (locals.find(arg) === undefined) lastUser.set(arg, op);
  for (const op of wanted) lastUser.delete(op);
  /** The results that no store has needed yet. */
  const putOff = new Set<Op>();
  let loads = 0;
  function write(op: Op): void {
    for (const arg of op.args) {
      loads += +(locals.find(arg) === undefined);
      code.op(
        "get",
        locals.holding(arg, () => memory.load(arg)),
      );
      putOff.delete(arg);
    }
    for (const arg of new Set(op.args)) if (lastUser.get(arg) === op) locals.release(arg);
    writeInstruction(op, locals);
    if (!memory.storeIfKept(op, locals.keep(op))) putOff.add(op);
    if (loads < LOADS_BETWEEN_STORES) return;
    for (const result of putOff) code.i32(0).op("get", locals.find(result)).access("store", SINK);
    putOff.clear();
    loads = 0;
  }
  for (const run of runs) {
    const masks = conditions.get(run[0]) ?? [];
    if (masks.length === 0 || run.length < LEAST_SKIPPED) {
      run.forEach(write);
      continue;
    }
    for (const [k, mask] of masks.entries()) {
      pushMask(mask, locals, memory);
      if (k > 0) code.simd("and");
    }
    code.simd("anyTrue").beginIf();
    // Where the run is skipped its results hold anything, and no lane takes them.
    locals.within(() => run.forEach(write), new Set(run));
    code.op("end");
  }
}
