// What both forms of `expand` share: the loop over the pairs, and the arithmetic of one coefficient.

import { PAIR, ROW } from "../../../kernel/contract.js";
import type { Op, Row } from "../../arithmetic/graph.js";
import type { SeriesPlan } from "../../lower/series/plan.js";
import type { Combination, Tail } from "../../lower/series/recurrences.js";
import type { Code } from "../encoding.js";
import type { PluginWriter } from "../module.js";

/** The function's arguments, and then its locals. */
export enum Local {
  State,
  Scale,
  Series,
  Begin,
  End,
  Lane,
  Block,
  LaneState,
  LaneScale,
  OrderAt,
  OrderEnd,
  Up,
  Down,
  FirstVector,
}

/** A term of a combination. `unit` is its factor if that is ±1, and else 0. */
interface Summand {
  tail: Tail;
  factor: Op;
  unit: number;
}

const summands = new WeakMap<Combination, Summand[]>();

/** Those to be subtracted come last. */
function termsOf(whole: Combination): Summand[] {
  if (!summands.has(whole)) {
    const terms = [...whole].map(([tail, factor]) => ({
      tail,
      factor,
      unit: +factor.is(1) - +factor.is(-1),
    }));
    summands.set(
      whole,
      terms.sort((a, b) => +(a.unit < 0) - +(b.unit < 0)),
    );
  }
  return summands.get(whole) as Summand[];
}

/** Writes the arithmetic of one coefficient, for a k that is known now or only when the code runs. */
export abstract class SeriesWriter {
  private vectors = 0;
  private mostVectors = 0;
  private factors = new Map<Op | number, number>();

  constructor(
    readonly code: Code,
    readonly plan: SeriesPlan,
    private readonly scale: Op,
    private readonly rowOf: (op: Op) => Row,
    private readonly plugin: PluginWriter,
  ) {}

  get usedVectors(): number {
    return Math.max(this.mostVectors, this.vectors);
  }

  protected offset(tail: Tail, k: number): number {
    return (this.plan.slots.get(tail) as number) * this.plan.seriesSize + k * PAIR;
  }

  /** An address that all pairs share, so that it stays in the cache. */
  protected scratch(index: number): number {
    return this.plugin.passingRow(Math.floor((index * PAIR) / ROW)).offset + ((index * PAIR) % ROW);
  }

  /** Moves the top of the stack to a new local. */
  protected keep(): number {
    this.code.op("set", Local.FirstVector + this.vectors);
    return Local.FirstVector + this.vectors++;
  }

  protected forgetLocals(first = 0): void {
    this.mostVectors = this.usedVectors;
    this.vectors = first;
    this.factors = new Map();
  }

  protected factor(op: Op | number): Code {
    const key = typeof op !== "number" && op.kind === "constant" ? op.value : op;
    if (!this.factors.has(key)) {
      if (typeof key === "number") this.code.op("globalGet", this.plugin.constant(key));
      else {
        const { base, offset } = key.row ?? this.rowOf(key);
        this.code
          .op("get", base === "state" ? Local.LaneState : base === "scale" ? Local.LaneScale : Local.Lane)
          .access("load", offset);
      }
      this.factors.set(key, this.keep());
    }
    return this.code.op("get", this.factors.get(key));
  }

  protected eachPair(body: () => void): void {
    const { code } = this;
    this.forgetLocals();
    code
      .op("get", Local.Begin)
      .op("set", Local.Lane)
      .op("get", Local.Series)
      .op("set", Local.Block)
      .beginLoop();
    code.op("get", Local.State).op("get", Local.Lane).op("i32Add").op("set", Local.LaneState);
    code.op("get", Local.Scale).op("get", Local.Lane).op("i32Add").op("set", Local.LaneScale);
    body();
    code
      .op("get", Local.Block)
      .i32(this.plan.slots.size * this.plan.seriesSize)
      .op("i32Add")
      .op("set", Local.Block)
      .endLoop(Local.Lane, PAIR, Local.End);
  }

  // Each of these pushes a value.
  protected abstract coefficient(tail: Tail, k: number): void;
  protected abstract product(tail: Tail, a: Tail, b: Tail, k: number): void;
  protected abstract orderItself(k: number): void;
  /** `sign`/k, times `scale` if one is given. */
  protected abstract overOrder(k: number, sign: number, scale?: Op): void;
  protected abstract vanishes(tail: Tail, k: number): boolean;

  /** Pushes the combination times the sign that it returns, or nothing if it returns 0. That spares products by −1. */
  private combination(whole: Combination, k: number): number {
    let sign = 0;
    for (const { tail, factor, unit } of termsOf(whole)) {
      if (this.vanishes(tail, k)) continue;
      this.coefficient(tail, k);
      if (!unit) this.factor(factor).simd("mul");
      if (sign) this.code.simd((unit || 1) === sign ? "add" : "sub");
      sign ||= unit || 1;
    }
    return sign;
  }

  /** Pushes a tail's coefficient of order k, from its rule. */
  protected evaluate(tail: Tail, k: number): void {
    const { code } = this;
    const { rule } = tail;
    if (this.vanishes(tail, k)) this.factor(0);
    else if (rule.kind === "product") this.product(tail, rule.a, rule.b, k);
    else if (rule.kind === "weighted") {
      this.coefficient(rule.of, k);
      this.orderItself(k);
      code.simd("mul");
    } else if (rule.kind === "integral" && k === 1) this.factor(rule.first);
    else {
      const isIntegral = rule.kind === "integral";
      const divided = isIntegral ? this.combination(rule.rate, k - 1) : this.combination(rule.divided, k);
      if (divided) {
        this.overOrder(k, divided, isIntegral ? this.scale : undefined);
        code.simd("mul");
      }
      const plain = isIntegral ? 0 : this.combination(rule.plain, k);
      if (divided && plain) code.simd(plain > 0 ? "add" : "sub");
      else if (plain < 0) code.simd("neg");
      else if (!divided && !plain) this.factor(0);
      if (!isIntegral && rule.mask) this.factor(rule.mask).simd("and");
    }
  }
}
