// Recurrences → the body of `expand(state, input, output, begin, end)`, which fills a block of series for each pair.
//
// The code is written out, with one loop over the pairs for every three orders. The pairs are independent, so the processor
// overlaps them. The three orders share their loads. V8 puts off all arithmetic until a store needs it, and would then run out
// of registers, so long sums are stored on the way.

import { PAIR, ROW } from "../../kernel/contract.js";
import type { Op, Row } from "../graph.js";
import { Code } from "../wasm/encoding.js";
import type { PluginWriter } from "../wasm/module.js";
import type { Combination, Recurrences, Tail } from "./recurrences.js";
import type { SeriesPlan } from "./series-plan.js";

const [
  STATE,
  INPUT,
  OUTPUT,
  BEGIN,
  END,
  LANE,
  BLOCK,
  LANE_STATE,
  LANE_INPUT,
  ORDER_AT,
  ORDER_END,
  UP,
  DOWN,
  FIRST_VECTOR,
] = Array(14).keys();

const FIRST_ORDERS = 4;
const ORDERS_AT_ONCE = 3;
const TERMS_BETWEEN_STORES = 5;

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
abstract class SeriesWriter {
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
    this.code.op("set", FIRST_VECTOR + this.vectors);
    return FIRST_VECTOR + this.vectors++;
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
          .op("get", base === "state" ? LANE_STATE : base === "input" ? LANE_INPUT : LANE)
          .access("load", offset);
      }
      this.factors.set(key, this.keep());
    }
    return this.code.op("get", this.factors.get(key));
  }

  protected eachPair(body: () => void): void {
    const { code } = this;
    this.forgetLocals();
    code.op("get", BEGIN).op("set", LANE).op("get", OUTPUT).op("set", BLOCK).beginLoop();
    code.op("get", STATE).op("get", LANE).op("i32Add").op("set", LANE_STATE);
    code.op("get", INPUT).op("get", LANE).op("i32Add").op("set", LANE_INPUT);
    body();
    code
      .op("get", BLOCK)
      .i32(this.plan.slots.size * this.plan.seriesSize)
      .op("i32Add")
      .op("set", BLOCK)
      .endLoop(LANE, PAIR, END);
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
    }
  }
}

/** One number for a tail's coefficient. */
const keyOf = (tail: Tail, k: number): number => tail.id * 32 + k;

class WrittenOut extends SeriesWriter {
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
      if (this.plan.slots.has(tail)) this.code.op("get", BLOCK).access("load", this.offset(tail, k));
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
    this.code.op("get", BLOCK).op("get", local).access("store", this.offset(tail, k));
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

/** Orders 2 and up, in a loop. ORDER_AT points at the order below, so the code is that of k = 2. */
class Looped extends SeriesWriter {
  private k = 0;

  protected vanishes(): boolean {
    return false;
  }

  protected coefficient(tail: Tail, k: number): void {
    this.code.op("get", ORDER_AT).access("load", this.offset(tail, k - 1));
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
    code.op("get", BLOCK).op("set", UP).op("get", ORDER_AT).op("set", DOWN).beginLoop();
    code.op("get", UP).access("load", this.offset(a, 1)).op("get", DOWN).access("load", this.offset(b, 0));
    code.simd("mul").op("get", sum).simd("add").op("set", sum);
    code.op("get", DOWN).i32(PAIR).op("i32Sub").op("set", DOWN).endLoop(UP, PAIR, ORDER_AT).op("get", sum);
  }

  write(): void {
    const { code } = this;
    this.eachPair(() => {
      this.factor(1);
      this.k = this.keep();
      code
        .op("get", BLOCK)
        .i32(this.plan.seriesSize - PAIR)
        .op("i32Add")
        .op("set", ORDER_END);
      code.op("get", BLOCK).i32(PAIR).op("i32Add").op("set", ORDER_AT).beginLoop();
      this.factor(1).op("get", this.k).simd("add").op("set", this.k);
      for (const tail of this.plan.tails) {
        this.forgetLocals(2);
        code.op("get", ORDER_AT);
        this.evaluate(tail, 2);
        code.access("store", this.offset(tail, 1));
      }
      code.endLoop(ORDER_AT, PAIR, ORDER_END);
    });
  }
}

/** The outputs from `firstWatched` on get their order 0 too. `rowOf` says where a factor is. */
export function emitSeries(
  { scale, outputs }: Recurrences,
  plan: SeriesPlan,
  firstWatched: number,
  rowOf: (op: Op) => Row,
  plugin: PluginWriter,
): Uint8Array {
  const { order, isLooped } = plan;
  const code = new Code();
  const [writtenOut, looped] = [WrittenOut, Looped].map(
    (Writer) => new Writer(code, plan, scale, rowOf, plugin),
  ) as [WrittenOut, Looped];
  const values = outputs.slice(firstWatched).map(({ tail, value }) => [tail, value] as const);
  if (isLooped) {
    writtenOut.write(1, 1, values);
    looped.write();
  } else
    for (let first = 1, last = FIRST_ORDERS; first < order; first = last + 1, last += ORDERS_AT_ONCE)
      writtenOut.write(first, last < order - 1 ? last : order, values);
  return code.body(FIRST_VECTOR - LANE, Math.max(writtenOut.usedVectors, looped.usedVectors));
}
