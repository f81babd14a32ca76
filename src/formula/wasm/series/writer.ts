// The arithmetic of one coefficient.

import type { Op } from "../../arithmetic/graph.js";
import type { Combination, Product, Tail } from "../../lower/series/tail.js";
import type { Code } from "../encoding.js";
import type { Locals } from "../locals.js";
import type { PluginWriter } from "../module.js";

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
  protected readonly code: Code;

  /** `loadFactor` pushes a value from the start of the step. */
  constructor(
    protected readonly locals: Locals,
    protected readonly plugin: PluginWriter,
    private readonly scale: Op,
    private readonly loadFactor: (op: Op) => void,
  ) {
    this.code = locals.code;
  }

  protected factor(op: Op | number): Code {
    const key = typeof op !== "number" && op.kind === "constant" ? op.value : op;
    const local =
      typeof key === "number"
        ? this.locals.holding(`constant ${key}`, () => this.code.op("globalGet", this.plugin.constant(key)))
        : this.locals.holding(key, () => this.loadFactor(key));
    return this.code.op("get", local);
  }

  // Each of these pushes a value.
  protected abstract coefficient(tail: Tail, k: number): void;
  protected abstract product(tail: Tail, rule: Product, k: number): void;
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

  /** Pushes a tail's coefficient of order k, from its rule. That must stay within a family. */
  protected evaluate(tail: Tail, k: number): void {
    const { code } = this;
    const { rule } = tail;
    if (this.vanishes(tail, k)) this.factor(0);
    else if (rule.kind === "product") this.product(tail, rule, k);
    else if (rule.kind === "weighted") {
      this.coefficient(rule.of, k);
      this.orderItself(k);
      code.simd("mul");
    } else if (rule.kind === "integral" && k === 1) this.factor(rule.first);
    else if (rule.kind === "integral" || rule.kind === "sum") {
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
