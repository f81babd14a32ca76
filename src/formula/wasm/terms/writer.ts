// The functions of a rolled System's plugin.

import { PAIR, ROW } from "../../../kernel/contract.js";
import { listUnder } from "../../../lists-by-key.js";
import type { Conditions } from "../../arithmetic/conditions.js";
import type { Link } from "../../arithmetic/family.js";
import { type Op, TOTALS } from "../../arithmetic/graph.js";
import type { Row } from "../../arithmetic/rows.js";
import { I32 } from "../encoding.js";
import { conditionsFor, type FunctionOptions, type PluginWriter } from "../module.js";
import { preloadConstants, writeOperations } from "../straight.js";
import { type Context, emitBothWays, pairsOf, pushBase, TermLoop } from "./loop.js";
import { OWN, type Place, TermMemory } from "./memory.js";
import { type Output, type Pass, type Schedule, schedule } from "./schedule.js";

export class LoopWriter {
  readonly memory: TermMemory;

  constructor(readonly plugin: PluginWriter) {
    this.memory = new TermMemory(plugin);
  }

  get entries(): number {
    return this.plugin.entries;
  }

  /** Pushes a value that the loop does not work out. With a link, it is the value at each term's place. */
  load(loop: TermLoop, op: Op, places: ReadonlyMap<Op, Row>, link?: Link): void {
    if (op.kind === "constant") loop.code.op("globalGet", this.plugin.constant(op.value));
    else loop.load(places.get(op) ?? this.memory.placeOfGiven(op), link);
  }

  /** Sets every term of some arrays of one family to a value. */
  fill(context: Context, arrays: readonly Place[], value: number): void {
    const { locals } = context;
    const loop = new TermLoop(context, arrays[0].family);
    locals.within(() => {
      locals.code.op("globalGet", this.plugin.constant(value));
      const local = locals.keep();
      loop.write(() => {
        for (const array of arrays) loop.store(array, local);
      });
    });
  }

  private writeLoop(
    context: Context,
    { family, ops, copies, shares }: Pass,
    { places, known }: Schedule,
    conditions: Conditions,
  ): void {
    const { locals } = context;
    const loop = new TermLoop(context, family);
    const computed = new Set(ops);
    const pushed = (op: Op): void => {
      const gathers = op.kind === "gather" && !known.has(op);
      this.load(loop, gathers ? op.args[0] : op, places, gathers ? op.details.links?.[0] : undefined);
    };
    const localOf = (op: Op): number => locals.holding(op, () => pushed(op));
    const early = new Map<Op, Place[]>();
    for (const [op, place] of copies) if (computed.has(op)) listUnder(early, op, place);
    function storeIfKept(op: Op, local: number): boolean {
      const all = [places.get(op) ?? [], early.get(op) ?? []].flat();
      for (const place of all) loop.store(place, local);
      return all.length > 0;
    }
    preloadConstants(ops, locals, this.plugin);
    loop.write(() => {
      const late = copies.filter(([op]) => !computed.has(op));
      const wanted = [...late.map(([op]) => op), ...shares.map(({ op }) => op)];
      writeOperations(ops, wanted, locals, { conditions, load: pushed, storeIfKept });
      for (const [op, place] of late) loop.store(place, localOf(op));
      const scattered = new Set(
        shares.filter(({ link }) => link.places.some((place) => place !== 0)).map(({ total }) => total),
      );
      for (const { op, link, total, how } of shares)
        loop[scattered.has(total) ? "addTo" : "addToOne"](places.get(total) as Place, link, localOf(op), how);
    });
  }

  /** A routine takes at most a row at a time. */
  private writeCall({ locals, isLone }: Context, { call, arrays }: Pass["calls"][number]): void {
    const { code } = locals;
    const bytes = pairsOf(call.family, isLone) * PAIR;
    code.i32(0);
    const at = locals.keep(undefined, I32);
    const callFor = (length: number): void => {
      for (const array of arrays)
        if (array) pushBase(locals, OWN).op("get", at).op("i32Add").i32(array.offset).op("i32Add");
        else code.i32(0);
      code
        .i32(0)
        .i32(length)
        .op("call", this.plugin.routine(call.kind, arrays.length + 2));
    };
    if (bytes >= ROW) {
      code.i32(bytes - (bytes % ROW));
      const end = locals.keep(undefined, I32);
      code.beginLoop();
      callFor(ROW);
      code.endLoop(at, ROW, end);
    }
    if (bytes % ROW > 0) callFor(bytes % ROW);
  }

  /** As `PluginWriter.add`. */
  add(
    args: readonly string[],
    outputs: readonly Output[],
    { known = [], wanted }: FunctionOptions = {},
  ): void {
    const conditions = conditionsFor(outputs, wanted);
    const planned = schedule(outputs, new Map(known), this.memory.scratch());
    const { passes, places, totals } = planned;
    const families = [...passes, ...places.values()].map(({ family }) => family);
    const body = emitBothWays([...args, "begin", "end"], this.memory, families, (context) => {
      for (const total of totals)
        this.fill(context, [places.get(total) as Place], TOTALS[total.details.totalling ?? "add"]);
      for (const pass of passes) {
        if (pass.ops.length + pass.copies.length + pass.shares.length > 0)
          context.locals.within(() => this.writeLoop(context, pass, planned, conditions));
        for (const call of pass.calls) context.locals.within(() => this.writeCall(context, call));
      }
    });
    this.plugin.addBody(args.length + 2, body);
  }
}
