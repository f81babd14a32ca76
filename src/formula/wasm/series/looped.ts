// The series of a formula that is too large to write out, and has no shapes that recur.

import { PAIR } from "../../../kernel/contract.js";
import type { Op } from "../../arithmetic/graph.js";
import type { SeriesPlan } from "../../lower/series/plan.js";
import type { Product, Tail } from "../../lower/series/tail.js";
import { I32 } from "../encoding.js";
import { SeriesWriter } from "./writer.js";

/** Orders 2 and up, in a loop. `orderAt` points at the order below, so the code is that of k = 2. */
export class Looped extends SeriesWriter {
  private offsetOf = (_tail: Tail, _k: number): number => 0;
  /** Locals: the pair's block and the place in it; the order; and 1 if that is even, else 0. */
  private block = 0;
  private orderAt = 0;
  private k = 0;
  private isEven = 0;

  protected vanishes(): boolean {
    return false;
  }

  protected coefficient(tail: Tail, k: number): void {
    this.code.op("get", this.orderAt).access("load", this.offsetOf(tail, k - 1));
  }

  protected orderItself(): void {
    this.code.op("get", this.k);
  }

  protected overOrder(_: number, sign: number, scale?: Op): void {
    this.factor(scale ?? 1)
      .op("get", this.k)
      .simd("div");
    if (sign < 0) this.code.simd("neg");
  }

  private pointer(from: number, offset = 0): number {
    this.code.op("get", from).i32(offset).op("i32Add");
    return this.locals.keep(undefined, I32);
  }

  /** The locals of a term's weight, before the first, and of its rise from term to term. */
  private beginRamp(ramp: number): { now: number; rise: number } {
    this.factor(-1);
    const now = this.locals.keep();
    this.factor(ramp).op("get", this.k).simd("div");
    return { now, rise: this.locals.keep() };
  }

  protected product(_: Tail, { a, b, ramp }: Product): void {
    const { code, locals } = this;
    this.factor(0);
    const sum = locals.keep();
    const [up, down] = [this.pointer(this.block), this.pointer(this.orderAt)];
    const weight = ramp === undefined ? undefined : this.beginRamp(ramp);
    code.beginLoop();
    code.op("get", up).access("load", this.offsetOf(a, 1));
    code.op("get", down).access("load", this.offsetOf(b, 0)).simd("mul");
    if (weight)
      code.op("get", weight.now).op("get", weight.rise).simd("add").op("tee", weight.now).simd("mul");
    const term = locals.keep();
    code.op("get", term).op("get", sum).simd("add").op("set", sum);
    code.op("get", down).i32(PAIR).op("i32Sub").op("set", down);
    code.endLoop(up, PAIR, a === b ? down : this.orderAt).op("get", sum);
    // A square has each term twice, but for the middle one of an even order.
    if (a === b)
      code.op("get", sum).op("get", term).op("get", this.isEven).simd("mul").simd("sub").simd("add");
  }

  /** The address of the pair's block is on the stack. */
  write({ tails, seriesSize }: SeriesPlan, offsetOf: (tail: Tail, k: number) => number): void {
    const { code, locals } = this;
    this.offsetOf = offsetOf;
    this.block = locals.keep(undefined, I32);
    this.factor(1);
    this.k = locals.keep();
    this.factor(0);
    this.isEven = locals.keep();
    const orderEnd = this.pointer(this.block, seriesSize - PAIR);
    this.orderAt = this.pointer(this.block, PAIR);
    code.beginLoop();
    this.factor(1).op("get", this.k).simd("add").op("set", this.k);
    this.factor(1).op("get", this.isEven).simd("sub").op("set", this.isEven);
    for (const tail of tails) {
      code.op("get", this.orderAt);
      locals.within(() => this.evaluate(tail, 2));
      code.access("store", offsetOf(tail, 1));
    }
    code.endLoop(this.orderAt, PAIR, orderEnd);
  }
}
