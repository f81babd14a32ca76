// A few orders of every series, with each product written out. The orders share their loads, and the processor overlaps
// the pairs, which are independent.

import type { Op } from "../../arithmetic/graph.js";
import type { Tail } from "../../lower/series/recurrences.js";
import { Local, SeriesWriter } from "./writer.js";

/** V8 puts off all arithmetic until a store needs it, and would then run out of registers. */
const TERMS_BETWEEN_STORES = 5;

/** One number for a tail's coefficient. */
const keyOf = (tail: Tail, k: number): number => tail.id * 32 + k;

export class WrittenOut extends SeriesWriter {
  /** By key: the locals of the coefficients that this loop has at hand. */
  private values = new Map<number, number>();
  /** By key: the locals of the products' sums so far, and the addresses where they wait for their newest terms. */
  private sums = new Map<number, number>();
  private parked = new Map<number, number>();
  private steps = new Map<number, number>();
  /** The orders of this loop. */
  private first = 1;
  private last = 1;

  protected vanishes(tail: Tail, k: number): boolean {
    return this.plan.vanishes(tail, k);
  }

  /** A tail with no series is worked out where it is first read. */
  private local(tail: Tail, k: number): number {
    const key = keyOf(tail, k);
    let local = this.values.get(key);
    if (local === undefined) {
      if (this.plan.slots.has(tail)) this.code.op("get", Local.Block).access("load", this.offset(tail, k));
      else this.evaluate(tail, k);
      local = this.keep();
      this.values.set(key, local);
    }
    return local;
  }

  /** Takes a coefficient from the stack. */
  private store(tail: Tail, k: number): void {
    const local = this.keep();
    this.values.set(keyOf(tail, k), local);
    this.code.op("get", Local.Block).op("get", local).access("store", this.offset(tail, k));
  }

  protected coefficient(tail: Tail, k: number): void {
    this.code.op("get", this.local(tail, k));
  }

  protected orderItself(k: number): void {
    this.factor(k);
  }

  protected overOrder(k: number, sign: number, scale?: Op): void {
    if (scale && !this.steps.has(sign * k)) {
      this.factor(sign / k);
      this.factor(scale).simd("mul");
      this.steps.set(sign * k, this.keep());
    }
    if (scale) this.code.op("get", this.steps.get(sign * k));
    else this.factor(sign / k);
  }

  /** Adds aⱼ·bₖ₋ⱼ to a product's sum. A square has each term but the middle one twice. */
  private addTerm(tail: Tail, a: Tail, b: Tail, k: number, j: number): void {
    if (this.vanishes(a, j) || this.vanishes(b, k - j) || (a === b && 2 * j >= k)) return;
    const left = this.local(a, j);
    const right = this.local(b, k - j);
    const sum = this.sums.get(keyOf(tail, k));
    this.code.op("get", left).op("get", right).simd("mul");
    if (sum === undefined) this.sums.set(keyOf(tail, k), this.keep());
    else this.code.op("get", sum).simd("add").op("set", sum);
  }

  /** The highest order that is known when this loop begins. After the first loop, integrals are one ahead. */
  private known({ rule }: Tail): number {
    return rule.kind === "integral" && this.first > 1 ? this.first : this.first - 1;
  }

  /** The terms of all this loop's orders that need only earlier loops. They come first, so that the newest ends the chain. */
  private addOldTerms(tail: Tail, a: Tail, b: Tail): void {
    const last = Math.min(this.last, this.plan.needs.get(tail) as number);
    const knownA = this.known(a);
    const knownB = this.known(b);
    for (let j = 1; j <= knownA; j++) {
      const isLast = j === knownA;
      for (let k = this.first; k <= last && k - j <= knownB; k++) this.addTerm(tail, a, b, k, j);
      for (let k = this.first + +isLast; (isLast || j % TERMS_BETWEEN_STORES === 0) && k <= last; k++) {
        const key = keyOf(tail, k);
        if (!this.sums.has(key)) continue;
        if (!this.parked.has(key)) this.parked.set(key, this.scratch(this.parked.size));
        this.code
          .i32(0)
          .op("get", this.sums.get(key))
          .access("store", this.parked.get(key) as number);
      }
    }
  }

  protected product(tail: Tail, a: Tail, b: Tail, k: number): void {
    const { code } = this;
    const key = keyOf(tail, k);
    if (k === this.first) this.addOldTerms(tail, a, b);
    else if (this.parked.has(key))
      code
        .i32(0)
        .access("load", this.parked.get(key) as number)
        .op("set", this.sums.get(key));
    const knownA = this.known(a);
    const knownB = this.known(b);
    for (let newer = Math.max(this.first, Math.ceil(k / 2)); newer < k; newer++) {
      const older = k - newer;
      if (older < newer && (older > knownA || newer > knownB)) this.addTerm(tail, a, b, k, older);
      if (newer > knownA || older > knownB) this.addTerm(tail, a, b, k, newer);
    }
    const sum = this.sums.get(key);
    const hasMiddle = a === b && k % 2 === 0 && !this.vanishes(a, k / 2);
    if (sum !== undefined) code.op("get", sum);
    if (sum !== undefined && a === b) code.op("get", sum).simd("add");
    if (hasMiddle)
      code
        .op("get", this.local(a, k / 2))
        .op("get", this.local(a, k / 2))
        .simd("mul");
    if (hasMiddle && sum !== undefined) code.simd("add");
    if (!hasMiddle && sum === undefined) this.factor(0);
  }

  /** `values` has the outputs' terms of order 0. */
  write(first: number, last: number, values: readonly (readonly [Tail, Op])[]): void {
    const { tails, needs, slots } = this.plan;
    const writeOrder = (k: number, ofIntegrals: boolean): void => {
      for (const tail of tails) {
        if (
          !slots.has(tail) ||
          k > (needs.get(tail) as number) ||
          (tail.rule.kind === "integral") !== ofIntegrals
        )
          continue;
        this.evaluate(tail, k);
        this.store(tail, k);
      }
    };
    [this.first, this.last] = [first, last];
    for (const locals of [this.values, this.sums, this.parked, this.steps]) locals.clear();
    this.eachPair(() => {
      for (const [tail, value] of first === 1 ? values : []) {
        this.factor(value);
        this.store(tail, 0);
      }
      if (first === 1) writeOrder(1, true);
      for (let k = first; k <= last; k++) {
        writeOrder(k, false);
        writeOrder(k + 1, true);
      }
    });
  }
}
