// The series of a formula that is too large to write out.

import { PAIR } from "../../../kernel/contract.js";
import type { Op } from "../../arithmetic/graph.js";
import type { Tail } from "../../lower/series/recurrences.js";
import { Local, SeriesWriter } from "./writer.js";

/** Orders 2 and up, in a loop. Local.OrderAt points at the order below, so the code is that of k = 2. */
export class Looped extends SeriesWriter {
  /** Locals: the order, and 1 if it is even, else 0. */
  private k = 0;
  private isEven = 0;

  protected vanishes(): boolean {
    return false;
  }

  protected coefficient(tail: Tail, k: number): void {
    this.code.op("get", Local.OrderAt).access("load", this.offset(tail, k - 1));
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

  protected product(_: Tail, a: Tail, b: Tail): void {
    const { code } = this;
    this.factor(0);
    const sum = this.keep();
    code
      .op("get", Local.Block)
      .op("set", Local.Up)
      .op("get", Local.OrderAt)
      .op("set", Local.Down)
      .beginLoop();
    code
      .op("get", Local.Up)
      .access("load", this.offset(a, 1))
      .op("get", Local.Down)
      .access("load", this.offset(b, 0));
    code.simd("mul");
    const term = this.keep();
    code.op("get", term).op("get", sum).simd("add").op("set", sum);
    code
      .op("get", Local.Down)
      .i32(PAIR)
      .op("i32Sub")
      .op("set", Local.Down)
      .endLoop(Local.Up, PAIR, a === b ? Local.Down : Local.OrderAt)
      .op("get", sum);
    // A square has each term twice, but for the middle one of an even order.
    if (a === b)
      code.op("get", sum).op("get", term).op("get", this.isEven).simd("mul").simd("sub").simd("add");
  }

  write(): void {
    const { code } = this;
    this.eachPair(() => {
      this.factor(1);
      this.k = this.keep();
      this.factor(0);
      this.isEven = this.keep();
      code
        .op("get", Local.Block)
        .i32(this.plan.seriesSize - PAIR)
        .op("i32Add")
        .op("set", Local.OrderEnd);
      code.op("get", Local.Block).i32(PAIR).op("i32Add").op("set", Local.OrderAt).beginLoop();
      this.factor(1).op("get", this.k).simd("add").op("set", this.k);
      this.factor(1).op("get", this.isEven).simd("sub").op("set", this.isEven);
      for (const tail of this.plan.tails) {
        this.forgetLocals(4);
        code.op("get", Local.OrderAt);
        this.evaluate(tail, 2);
        code.access("store", this.offset(tail, 1));
      }
      code.endLoop(Local.OrderAt, PAIR, Local.OrderEnd);
    });
  }
}
