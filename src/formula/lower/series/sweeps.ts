// Orders the coefficients into *sweeps*. Each is one loop, over the pairs of lanes or over the terms of a family, and does
// a few orders, which share their loads. A sweep ends early where it needs another family: with ẋ = p/m, after two orders.
import { listUnder } from "../../../lists-by-key.js";
import type { Family } from "../../arithmetic/family.js";
import type { SeriesPlan } from "./plan.js";
import { coefficientKey, lagOf, operandsOf, type Tail } from "./tail.js";

/** The most orders in a family's first sweep, and in each later one. More would not stay in registers. */
const FIRST_ORDERS = 4;
const ORDERS_AT_ONCE = 3;

export interface Sweep {
  family?: Family;
  /** The coefficients that are kept or added to a total, in order. Others are worked out where they are read. */
  jobs: [tail: Tail, k: number][];
  /** The first and the last order of each product that it works out. */
  products: Map<Tail, [first: number, last: number]>;
  /** Of the tails that it multiplies: the highest order that earlier sweeps have kept. */
  known: Map<Tail, number>;
}

/** An integral's coefficient k + 1 follows from its rate's k, and belongs with that. */
const leadOf = ({ rule }: Tail): number => +(rule.kind === "integral");

class Scheduler {
  /** The highest order that is done of each tail with jobs: with the sweep in hand, and before it. */
  private readonly done = new Map<Tail, number>();
  private readonly before = new Map<Tail, number>();

  constructor(private readonly plan: SeriesPlan) {}

  hasJobs(tail: Tail): boolean {
    return tail.rule.kind === "share" || (this.plan.slots.has(tail) && tail.rule.kind !== "total");
  }

  isFinished(tail: Tail): boolean {
    return (this.done.get(tail) ?? 0) >= (this.plan.needs.get(tail) as number);
  }

  private knownBefore(tail: Tail): number {
    const { rule } = tail;
    if (rule.kind !== "total") return this.before.get(tail) ?? 0;
    return Math.min(...rule.shares.map((share) => this.knownBefore(share)));
  }

  /** Whether a coefficient's operands are there. `ready` has the ones that are worked out on the way. */
  private isReady(tail: Tail, k: number, ready: Set<number>): boolean {
    const key = coefficientKey(tail, k);
    if (this.plan.vanishes(tail, k) || ready.has(key)) return true;
    const order = k - lagOf(tail);
    const isThere = (operand: Tail): boolean => {
      if (order < 1) return true;
      if (!this.plan.slots.has(operand)) return this.isReady(operand, order, ready);
      const mustBeEarlier = tail.rule.kind === "gather" || operand.rule.kind === "total";
      return (mustBeEarlier ? this.knownBefore(operand) : (this.done.get(operand) ?? 0)) >= order;
    };
    if (!operandsOf(tail).every(isThere)) return false;
    ready.add(key);
    return true;
  }

  private noteProducts(sweep: Sweep, tail: Tail, k: number, seen: Set<number>): void {
    const { rule } = tail;
    if (this.plan.vanishes(tail, k) || seen.has(coefficientKey(tail, k))) return;
    seen.add(coefficientKey(tail, k));
    if (rule.kind === "product") {
      sweep.products.set(tail, [sweep.products.get(tail)?.[0] ?? k, k]);
      for (const operand of [rule.a, rule.b]) sweep.known.set(operand, this.knownBefore(operand));
    }
    for (const operand of operandsOf(tail))
      if (!this.plan.slots.has(operand)) this.noteProducts(sweep, operand, k - lagOf(tail), seen);
  }

  /** `tails` are one family's that have jobs left, the integrals last. */
  sweep(tails: readonly Tail[]): Sweep {
    const sweep: Sweep = { family: tails[0].family, jobs: [], products: new Map(), known: new Map() };
    const levelAfter = (tail: Tail): number => (this.done.get(tail) ?? 0) + 1 - leadOf(tail);
    const first = tails.reduce((least, tail) => Math.min(least, levelAfter(tail)), this.plan.order);
    const last = first <= 1 ? FIRST_ORDERS : first + ORDERS_AT_ONCE - 1;
    const [ready, seen] = [new Set<number>(), new Set<number>()];
    // The order that only x needs is not worth a loop of its own.
    for (let level = first; level <= (last < this.plan.order - 1 ? last : this.plan.order); level++) {
      for (const tail of tails) {
        const k = level + leadOf(tail);
        if (levelAfter(tail) !== level || this.isFinished(tail) || !this.isReady(tail, k, ready)) continue;
        sweep.jobs.push([tail, k]);
        this.noteProducts(sweep, tail, k, seen);
        this.done.set(tail, k);
      }
    }
    for (const [tail, k] of sweep.jobs) this.before.set(tail, k);
    return sweep;
  }
}

export function sweepsOf(plan: SeriesPlan): Sweep[] {
  const scheduler = new Scheduler(plan);
  const byFamily = new Map<Family | undefined, Tail[]>();
  const inOrder = plan.tails
    .filter((tail) => scheduler.hasJobs(tail))
    .sort((a, b) => (a.family?.id ?? -1) - (b.family?.id ?? -1) || leadOf(a) - leadOf(b));
  for (const tail of inOrder) listUnder(byFamily, tail.family, tail);
  const sweeps: Sweep[] = [];
  for (let before = -1; sweeps.length > before; ) {
    before = sweeps.length;
    for (const tails of byFamily.values()) {
      const left = tails.filter((tail) => !scheduler.isFinished(tail));
      const sweep = left.length > 0 && scheduler.sweep(left);
      if (sweep && sweep.jobs.length > 0) sweeps.push(sweep);
    }
  }
  if (!inOrder.every((tail) => scheduler.isFinished(tail))) throw new Error("A series waits for itself");
  return sweeps;
}
