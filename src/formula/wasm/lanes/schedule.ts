// Orders a function's operations into loops over the tile, with the kernel's routines called between them, and gives a
// row of memory to each value that outlives its loop.
import { isCall, type Op, operandsOfCall, type Routine, type Store } from "../../arithmetic/graph.js";
import { reachable } from "../../arithmetic/reachable.js";
import type { Row } from "../../arithmetic/rows.js";

export interface Pass {
  /** The loop's work, arguments first. */
  ops: Op[];
  /** Where the results that are kept go, and what else is written at the end. */
  stores: Map<Op, Row>;
  copies: Store[];
  /** Called after the loop. */
  calls: { routine: Routine; rows: (Row | undefined)[] }[];
}

export interface Schedule {
  passes: Pass[];
  /** Where a value that a loop does not compute is found. */
  rows: Map<Op, Row>;
}

/** How many routines must run, one after another, before each operation can. */
function levelsOf(work: readonly Op[]): Map<Op, number> {
  const levels = new Map<Op, number>();
  for (const op of work)
    levels.set(
      op,
      Math.max(0, ...op.args.map((arg) => levels.get(arg) ?? 0)) + (op.kind === "result" ? 1 : 0),
    );
  return levels;
}

/** `earlier` has the rows of values from earlier stages; `newRow` gives a free one. */
export function schedule(
  outputs: readonly Store[],
  earlier: ReadonlyMap<Op, Row>,
  newRow: () => Row,
): Schedule {
  const rows = new Map(earlier);
  const isGiven = (op: Op): boolean => op.kind === "constant" || earlier.has(op) || op.row !== undefined;
  const work = reachable(
    outputs.map(([op]) => op),
    isGiven,
  ).filter((op) => !isGiven(op));
  const levels = levelsOf(work);
  const calls = work.filter(isCall);

  const copies: Store[] = [];
  for (const [op, row] of outputs) {
    if (isGiven(op) || rows.has(op)) copies.push([op, row]);
    else rows.set(op, row);
  }
  function rowOf(op: Op): Row {
    const row = rows.get(op) ?? op.row ?? newRow();
    rows.set(op, row);
    return row;
  }

  const computed = new Set<Op>();
  const isReady = (op: Op): boolean => isGiven(op) || op.kind === "result" || computed.has(op);
  function loopFor(roots: readonly Op[]): Op[] {
    const needed = reachable(roots, isReady);
    for (const op of needed) if (computed.has(op)) rowOf(op);
    const ops = needed.filter((op) => !isReady(op));
    for (const op of ops) computed.add(op);
    return ops;
  }
  const rowsOfCall = (call: Op): (Row | undefined)[] => operandsOfCall(call).map((op) => op && rowOf(op));

  const depth = calls.reduce((deepest, call) => Math.max(deepest, (levels.get(call) as number) + 1), 0);
  const drafts = Array.from({ length: depth + 1 }, (_, level) => {
    const due = calls.filter((call) => levels.get(call) === level);
    const ops = loopFor(level < depth ? due.flatMap((call) => call.args) : outputs.map(([op]) => op));
    return { ops, calls: due.map((call) => ({ routine: call.kind as Routine, rows: rowsOfCall(call) })) };
  });
  // Only now is it known which values a later loop needs.
  const passes = drafts.map((draft, level) => {
    const stores = draft.ops.filter((op) => rows.has(op)).map((op): Store => [op, rowOf(op)]);
    return { ...draft, stores: new Map(stores), copies: level === depth ? copies : [] };
  });
  return { passes, rows };
}
