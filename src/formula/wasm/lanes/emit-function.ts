// A schedule → the body of one WebAssembly function, whose loops run over the pairs of lanes.

import { PAIR } from "../../../kernel/contract.js";
import type { Conditions } from "../../arithmetic/conditions.js";
import type { Op } from "../../arithmetic/graph.js";
import type { Row } from "../../arithmetic/rows.js";
import { Code, I32 } from "../encoding.js";
import { Locals } from "../locals.js";
import { type Linker, preloadConstants, writeOperations } from "../straight.js";
import type { Pass, Schedule } from "./schedule.js";

/** Writes a loop over the lanes. `body` gets the way to push the address of a row's pair, but for the row's offset. */
export function eachPair(locals: Locals, body: (pushPair: (row: Row) => Code) => void): void {
  const { code } = locals;
  locals.within(() => {
    code.op("get", locals.argument("begin"));
    const lane = locals.keep(undefined, I32);
    function pushAddress({ base, stride }: Row): void {
      code.op("get", locals.argument(base)).op("get", lane);
      if (stride) code.i32(stride).op("i32Mul");
      code.op("i32Add");
    }
    code.beginLoop();
    body((row) =>
      code.op("get", row.base === "memory" ? lane : locals.holding(row.base, () => pushAddress(row), I32)),
    );
    code.endLoop(lane, PAIR, locals.argument("end"));
  });
}

function writeLoop(
  { ops, stores, copies }: Pass,
  rows: Schedule["rows"],
  locals: Locals,
  linker: Linker,
  conditions: Conditions,
): void {
  const { code } = locals;
  preloadConstants(ops, locals, linker);
  eachPair(locals, (pushPair) => {
    function load(op: Op): void {
      const row = rows.get(op) ?? op.row;
      if (op.kind === "constant") code.op("globalGet", linker.constant(op.value));
      else pushPair(row as Row).access("load", (row as Row).offset);
    }
    function store(local: number, row?: Row): boolean {
      if (row) pushPair(row).op("get", local).access("store", row.offset);
      return row !== undefined;
    }
    writeOperations(
      ops,
      copies.map(([op]) => op),
      locals,
      { conditions, load, storeIfKept: (op, local) => store(local, stores.get(op)) },
    );
    for (const [op, row] of copies)
      store(
        locals.holding(op, () => load(op)),
        row,
      );
  });
}

export function emitFunction(
  args: readonly string[],
  { passes, rows }: Schedule,
  linker: Linker,
  conditions: Conditions,
): Uint8Array {
  const code = new Code();
  const locals = new Locals(code, args);
  for (const pass of passes) {
    if (pass.stores.size + pass.copies.length > 0)
      locals.within(() => writeLoop(pass, rows, locals, linker, conditions));
    for (const { routine, rows: operands } of pass.calls) {
      for (const row of operands) {
        code.i32(row?.offset ?? 0);
        if (row && row.base !== "memory") code.op("get", locals.argument(row.base)).op("i32Add");
      }
      code.op("get", locals.argument("begin")).op("get", locals.argument("end"));
      code.op("call", linker.routine(routine, operands.length + 2));
    }
  }
  return locals.body();
}
