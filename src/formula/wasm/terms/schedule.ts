// Orders a function's operations into loops over the families. What one loop hands to a later one goes through an array.
import type { Family, Link } from "../../arithmetic/family.js";
import { isCall, type Op, operandsOfCall, type Totalling } from "../../arithmetic/graph.js";
import { reachable } from "../../arithmetic/reachable.js";
import { isGiven, type Place } from "./memory.js";

export type Output = readonly [Op, Place];

/** A term's part in a total. */
export interface Share {
  op: Op;
  link: Link;
  total: Op;
  how: Totalling | "sub";
}

export interface Pass {
  family?: Family;
  /** Arguments first. Those that have a place are stored there. */
  ops: Op[];
  copies: Output[];
  shares: Share[];
  /** After the loop. Each has an array for every argument and result. */
  calls: { call: Op; arrays: (Place | undefined)[] }[];
}

export interface Schedule {
  totals: Op[];
  passes: Pass[];
  /** Of the values that are worked out by one loop or function, and read by another. */
  places: Map<Op, Place>;
  /** Those among them that another function has left. */
  known: ReadonlyMap<Op, Place>;
}

/** A loop reads it from memory, where others have put it. */
const isRead = (op: Op): boolean => op.kind === "gather" || op.kind === "total" || op.kind === "result";

class Scheduler {
  readonly places: Map<Op, Place>;
  private readonly drafts = new Map<string, Pass & { level: number; roots: Op[] }>();
  /** How many loops must run, one after another, before each operation can. */
  private readonly levels = new Map<Op, number>();
  private readonly exported = new Set<Op>();

  constructor(
    private readonly known: ReadonlyMap<Op, Place>,
    private readonly newArray: (family?: Family) => Place,
  ) {
    this.places = new Map(known);
  }

  readonly isThere = (op: Op): boolean => isGiven(op) || this.known.has(op);

  /** The first level at which a loop over `family` can have a value. */
  levelFor(op: Op, family?: Family): number {
    return this.isThere(op)
      ? 0
      : (this.levels.get(op) as number) + +(op.family !== family && op.kind !== "total");
  }

  passAt(level: number, family?: Family): Pass & { roots: Op[] } {
    const key = `${level} ${family?.id}`;
    if (!this.drafts.has(key))
      this.drafts.set(key, { level, family, roots: [], ops: [], copies: [], shares: [], calls: [] });
    return this.drafts.get(key) as Pass & { roots: Op[] };
  }

  private place(op: Op): Place {
    if (!this.places.has(op)) this.places.set(op, this.newArray(op.family));
    return this.places.get(op) as Place;
  }

  /** Another family reads it, so it must be in memory as soon as can be. */
  export(op: Op): void {
    if (this.isThere(op) || this.exported.has(op)) return;
    this.exported.add(op);
    const [pass, place] = [this.passAt(this.levels.get(op) as number, op.family), this.place(op)];
    if (op.kind === "gather") pass.copies.push([op, place]);
    else pass.roots.push(op);
  }

  private addTotal(total: Op): number {
    const { links = [], totalling = "add" } = total.details;
    this.place(total);
    return links.reduce((last, link, k) => {
      const term = total.args[k];
      const isNegated = totalling === "add" && term.kind === "neg" && !this.isThere(term);
      const [op, level] = [isNegated ? term.args[0] : term, this.levelFor(term, link.from)];
      if (op.family !== link.from) this.export(op);
      this.passAt(level, link.from).shares.push({ op, link, total, how: isNegated ? "sub" : totalling });
      return Math.max(last, level + 1);
    }, 0);
  }

  private addCall(call: Op, level: number): void {
    const pass = this.passAt(level, call.family);
    const arrays = operandsOfCall(call).map((op, k) => {
      if (!op || k >= call.args.length) return op && this.place(op);
      const isInArray =
        op.family === call.family && (this.known.has(op) || (!isGiven(op) && op.kind !== "gather"));
      if (isInArray) pass.roots.push(op);
      else pass.copies.push([op, this.newArray(call.family)]);
      return isInArray ? this.place(op) : pass.copies[pass.copies.length - 1][1];
    });
    pass.calls.push({ call, arrays });
  }

  /** Call it for every operation, arguments first. */
  add(op: Op): void {
    if (op.kind === "total") {
      this.levels.set(op, this.addTotal(op));
      return;
    }
    const isGather = op.kind === "gather";
    for (const arg of op.args) if (isGather || arg.family !== op.family) this.export(arg);
    const level = Math.max(...op.args.map((arg) => this.levelFor(arg, isGather ? undefined : op.family)));
    this.levels.set(op, level + +(op.kind === "result"));
    if (isCall(op)) this.addCall(op, level);
  }

  /** Each operation goes into the first loop that needs it. */
  finish(): Pass[] {
    const passes = [...this.drafts.values()].sort((a, b) => a.level - b.level);
    const computed = new Set<Op>();
    for (const pass of passes) {
      const roots = [...pass.roots, ...pass.copies.map(([op]) => op), ...pass.shares.map(({ op }) => op)];
      const isReady = (op: Op): boolean =>
        this.isThere(op) || isRead(op) || computed.has(op) || op.family !== pass.family;
      const needed = reachable(roots, isReady);
      for (const op of needed) if (computed.has(op)) this.place(op);
      pass.ops = needed.filter((op) => !isReady(op));
      for (const op of pass.ops) computed.add(op);
    }
    return passes;
  }
}

/** `known` has the values that another function has left in arrays; `newArray` gives a free one. */
export function schedule(
  outputs: readonly Output[],
  known: ReadonlyMap<Op, Place>,
  newArray: (family?: Family) => Place,
): Schedule {
  const scheduler = new Scheduler(known, newArray);
  const work = reachable(
    outputs.map(([op]) => op),
    scheduler.isThere,
  ).filter((op) => !scheduler.isThere(op));
  for (const op of work) scheduler.add(op);
  // A family's outputs share its last loop.
  const lastLevels = new Map<Family | undefined, number>();
  for (const [op, { family }] of outputs) {
    if (op.family !== family) scheduler.export(op);
    lastLevels.set(family, Math.max(lastLevels.get(family) ?? 0, scheduler.levelFor(op, family)));
  }
  for (const output of outputs)
    scheduler.passAt(lastLevels.get(output[1].family) as number, output[1].family).copies.push(output);
  return {
    passes: scheduler.finish(),
    places: scheduler.places,
    known,
    totals: work.filter(({ kind }) => kind === "total"),
  };
}
