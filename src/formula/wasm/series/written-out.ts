// The body of a sweep, with each product written out.

import { listUnder } from "../../../lists-by-key.js";
import type { Link } from "../../arithmetic/family.js";
import type { Op } from "../../arithmetic/graph.js";
import { jumps, type SeriesPlan } from "../../lower/series/plan.js";
import type { Recurrences } from "../../lower/series/recurrences.js";
import type { Sweep } from "../../lower/series/sweeps.js";
import { coefficientKey, lagOf, operandsOf, type Product, type Tail } from "../../lower/series/tail.js";
import type { Locals } from "../locals.js";
import type { PluginWriter } from "../module.js";
import { inRuns } from "../runs.js";
import { SeriesWriter } from "./writer.js";

/** V8 puts off all arithmetic until a store needs it, and would then run out of registers. */
const TERMS_BETWEEN_STORES = 5;

/** How a loop reads and writes. The loads push their value. */
export interface SeriesMemory {
  loadFactor(op: Op): void;
  load(tail: Tail, k: number, link?: Link): void;
  store(tail: Tail, k: number, local: number): void;
  addTo?(total: Tail, k: number, link: Link, local: number, isNegated: boolean): void;
}

type Job = Sweep["jobs"][number];

export interface Series {
  recurrences: Recurrences;
  plan: SeriesPlan;
  /** The outputs from this one on get their order 0 too. */
  firstWatched: number;
}

export class WrittenOut extends SeriesWriter {
  /** By coefficient: the locals of the products' sums so far, and the addresses where they wait for their newest terms. */
  private readonly sums = new Map<number, number>();
  private readonly parked = new Map<number, number>();
  private readonly plan: SeriesPlan;

  constructor(
    locals: Locals,
    plugin: PluginWriter,
    private readonly series: Series,
    private readonly sweep: Sweep,
    private readonly memory: SeriesMemory,
  ) {
    super(locals, plugin, series.recurrences.scale, memory.loadFactor);
    this.plan = series.plan;
  }

  protected vanishes(tail: Tail, k: number): boolean {
    return this.plan.vanishes(tail, k);
  }

  /** Writes code that runs only if some lane has the mask. With `givesVector` it leaves one, which is else 0. */
  private ifAny(mask: Op, givesVector: boolean, write: () => void): void {
    const { code, locals } = this;
    this.factor(mask).simd("anyTrue").beginIf(givesVector);
    locals.within(write);
    if (givesVector) code.op("else").op("globalGet", this.plugin.constant(0));
    code.op("end");
  }

  protected override evaluate(tail: Tail, k: number): void {
    const { rule } = tail;
    if (this.vanishes(tail, k)) this.factor(0);
    else if (rule.kind === "gather") this.memory.load(rule.of, k, rule.link);
    else if (rule.kind === "sum" && rule.mask && jumps(tail, this.plan.conditions))
      this.ifAny(rule.mask, true, () => super.evaluate(tail, k));
    else super.evaluate(tail, k);
  }

  /** A tail that is not kept is worked out where it is first read. */
  private local(tail: Tail, k: number): number {
    const key = coefficientKey(tail, k);
    const local = this.locals.find(key);
    if (local !== undefined) return local;
    if (this.plan.slots.has(tail)) this.memory.load(tail, k);
    else this.evaluate(tail, k);
    return this.locals.keep(key);
  }

  protected coefficient(tail: Tail, k: number): void {
    this.code.op("get", this.local(tail, k));
  }

  protected orderItself(k: number): void {
    this.factor(k);
  }

  private stepOver(k: number, sign: number): number {
    return this.locals.holding(`step ${sign * k}`, () => {
      this.factor(sign / k);
      this.factor(this.series.recurrences.scale).simd("mul");
    });
  }

  protected overOrder(k: number, sign: number, scale?: Op): void {
    if (scale) this.code.op("get", this.stepOver(k, sign));
    else this.factor(sign / k);
  }

  /** Adds aⱼ·bₖ₋ⱼ to a product's sum. A square has each term but the middle one twice. Returns whether it counts. */
  private addTerm(tail: Tail, { a, b, ramp }: Product, k: number, j: number): boolean {
    if (this.vanishes(a, j) || this.vanishes(b, k - j) || (a === b && 2 * j >= k)) return false;
    const left = this.local(a, j);
    const right = this.local(b, k - j);
    const sum = this.sums.get(coefficientKey(tail, k));
    this.code.op("get", left);
    if (ramp !== undefined) this.code.op("globalGet", this.plugin.constant((ramp * j) / k - 1)).simd("mul");
    this.code.op("get", right).simd("mul");
    if (sum === undefined) this.sums.set(coefficientKey(tail, k), this.locals.keep());
    else this.code.op("get", sum).simd("add").op("set", sum);
    return true;
  }

  /**
   * The terms of all this sweep's orders that need only earlier sweeps. They come first, so that the newest ends the chain.
   * Their coefficients are loaded afresh for each product: kept, they would go to the stack and back.
   */
  private addOldTerms(tail: Tail, rule: Product, knownA: number, knownB: number): void {
    const [first, last] = this.sweep.products.get(tail) as [number, number];
    const firstKey = coefficientKey(tail, first);
    const unparked = new Set<number>();
    const park = (): void => {
      for (const key of unparked) {
        if (!this.parked.has(key)) this.parked.set(key, this.plugin.scratch(this.parked.size));
        this.code
          .i32(0)
          .op("get", this.sums.get(key))
          .access("store", this.parked.get(key) as number);
      }
      unparked.clear();
    };
    this.locals.within(() => {
      for (let j = 1; j <= knownA; j++) {
        if (j % TERMS_BETWEEN_STORES === 1) park();
        for (let k = first; k <= last && k - j <= knownB; k++)
          if (this.addTerm(tail, rule, k, j)) unparked.add(coefficientKey(tail, k));
      }
      unparked.delete(firstKey);
      park();
      if (this.sums.has(firstKey)) this.code.op("get", this.sums.get(firstKey));
    });
    if (this.sums.has(firstKey)) this.sums.set(firstKey, this.locals.keep());
  }

  protected product(tail: Tail, rule: Product, k: number): void {
    const { a, b } = rule;
    const { code, sweep } = this;
    const key = coefficientKey(tail, k);
    const [first, last] = sweep.products.get(tail) as [number, number];
    const [knownA, knownB] = [a, b].map((operand) => Math.min(sweep.known.get(operand) as number, last - 1));
    if (k === first) this.addOldTerms(tail, rule, knownA, knownB);
    else if (this.parked.has(key)) {
      code.i32(0).access("load", this.parked.get(key) as number);
      this.sums.set(key, this.locals.keep());
    }
    for (let newer = Math.ceil(k / 2); newer < k; newer++) {
      const older = k - newer;
      if (older < newer && (older > knownA || newer > knownB)) this.addTerm(tail, rule, k, older);
      if (newer > knownA || older > knownB) this.addTerm(tail, rule, k, newer);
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

  private writeJob([tail, k]: Job): void {
    const { rule } = tail;
    if (rule.kind === "share") {
      if (!this.vanishes(tail, k))
        this.memory.addTo?.(rule.into, k, rule.link, this.local(rule.of, k), rule.isNegated);
      return;
    }
    const { recurrences, firstWatched } = this.series;
    const slot = this.plan.slots.get(tail) as number;
    if (k === 1 && slot >= firstWatched && slot < recurrences.outputs.length) {
      this.factor(recurrences.outputs[slot].value);
      this.memory.store(tail, 0, this.locals.keep());
    }
    this.evaluate(tail, k);
    this.memory.store(tail, k, this.locals.keep(coefficientKey(tail, k)));
  }

  /** Before a loop over terms: works out what its integrals share. */
  writeSteps(): void {
    for (const [{ rule }, k] of this.sweep.jobs) if (rule.kind === "integral" && k > 1) this.stepOver(k, 1);
  }

  /** The jobs of this sweep whose coefficients a tail reads at the order k: all that are there up to that. */
  private readBy(tail: Tail, k: number, byTail: ReadonlyMap<Tail, Job[]>): Job[] {
    const order = k - lagOf(tail);
    return operandsOf(tail).flatMap((operand) =>
      this.plan.slots.has(operand)
        ? (byTail.get(operand) ?? []).filter((job) => job[1] <= order)
        : this.readBy(operand, order, byTail),
    );
  }

  write(): void {
    const { jobs } = this.sweep;
    const { conditions } = this.plan;
    const byTail = new Map<Tail, Job[]>();
    for (const job of jobs) listUnder(byTail, job[0], job);
    const runs =
      conditions.size > 0
        ? inRuns(
            jobs,
            ([tail]) => `${conditions.get(tail)?.id}`,
            ([tail, k]) => this.readBy(tail, k, byTail),
          )
        : [jobs];
    for (const run of runs) {
      const condition = conditions.get(run[0][0]);
      const writeRun = (): void => {
        for (const job of run) this.writeJob(job);
      };
      if (condition) this.ifAny(condition, false, writeRun);
      else writeRun();
    }
  }
}
