// One loop over the terms of a family, for the one pair of lanes that a large system has. The pair holds a term of two
// members; or, for a lone member, two terms. Each term has the same arithmetic either way, and totals take their terms in
// the same order, so the bits are the same.
import { IS_LONE, LOOP_MEMORY } from "../../../kernel/contract.js";
import { type Family, type Link, NOWHERE, sizeOf } from "../../arithmetic/family.js";
import type { Totalling } from "../../arithmetic/graph.js";
import { Code, I32, V128 } from "../encoding.js";
import { Locals } from "../locals.js";
import { LANE, OWN, type Place, type TermMemory, type Walk } from "./memory.js";

/** A function that is being written, for a pair of members or for a lone one. */
export interface Context {
  locals: Locals;
  memory: TermMemory;
  isLone: boolean;
}

/** Two of its terms are side by side. */
function isPacked(family: Family | undefined, isLone: boolean): boolean {
  return isLone && sizeOf(family) > 1;
}

/** Writes a function's body both ways, unless each of its `families` has just one term. */
export function emitBothWays(
  args: readonly string[],
  memory: TermMemory,
  families: readonly (Family | undefined)[],
  write: (context: Context) => void,
): Uint8Array {
  const code = new Code();
  const locals = new Locals(code, args);
  code.i32(0).loadInteger(LOOP_MEMORY);
  locals.keep(OWN, I32);
  if (families.some((family) => isPacked(family, true))) {
    code.i32(0).loadInteger(IS_LONE).beginIf();
    write({ locals, memory, isLone: true });
    code.op("else");
    write({ locals, memory, isLone: false });
    code.op("end");
  } else write({ locals, memory, isLone: false });
  return locals.body();
}

export function pushBase(locals: Locals, base: string): Code {
  const { code } = locals;
  return base === "memory" ? code.i32(0) : code.op("get", locals.find(base) ?? locals.argument(base));
}

/** The turns of a loop over a family, and the pairs that an array of it fills. */
export function pairsOf(family: Family | undefined, isLone: boolean): number {
  return Math.ceil(sizeOf(family) / (isPacked(family, isLone) ? 2 : 1));
}

export class TermLoop {
  readonly code: Code;
  private readonly locals: Locals;
  /** 2 if two terms are side by side. */
  private readonly terms: number;
  private readonly turns: number;
  /** The locals of the totals that stay in registers. */
  private readonly running = new Map<Place, number>();
  /** Each moves on by its step in every turn. */
  private readonly pointers = new Map<string, { base: string; step: number; local: number }>();
  /** What the second of two terms adds to totals, which must wait for all that the first adds. */
  private readonly additions: (() => void)[] = [];

  constructor(
    private readonly context: Context,
    private readonly family: Family | undefined,
  ) {
    this.locals = context.locals;
    this.code = context.locals.code;
    this.terms = isPacked(family, context.isLone) ? 2 : 1;
    this.turns = pairsOf(family, context.isLone);
  }

  write(body: () => void): void {
    const { code, locals, pointers, turns } = this;
    const start = code.bytes.length;
    locals.within(() => {
      body();
      for (const add of this.additions) add();
    });
    if (turns === 1) return;
    // A body that adds one value to a total again and again has none.
    if (pointers.size === 0) this.pointerTo(OWN, 1);
    // Only now is it known which pointers the body needs. The first also counts the turns.
    const [[first, ...others], end] = [[...pointers.values()], locals.reserve(I32)];
    code.insert(start, () => {
      for (const [{ offset }, total] of this.running)
        pushBase(locals, OWN).access("load", offset).op("set", total);
      for (const { base, local } of pointers.values()) pushBase(locals, base).op("set", local);
      code
        .op("get", first.local)
        .i32(turns * first.step)
        .op("i32Add")
        .op("set", end)
        .beginLoop();
    });
    for (const { local, step } of others) code.op("get", local).i32(step).op("i32Add").op("set", local);
    code.endLoop(first.local, first.step, end);
    for (const [{ offset }, total] of this.running)
      pushBase(locals, OWN).op("get", total).access("store", offset);
  }

  private isPacked({ mayBePacked, family }: Place): boolean {
    return !!mayBePacked && isPacked(family, this.context.isLone);
  }

  /** Of a term's value, from the place's offset. */
  private offsetIn(place: Place, term: number): number {
    const { cells, spacing = 0, family } = place;
    if (cells) return cells.offsets[term];
    return this.isPacked(place) && term < sizeOf(family)
      ? (term >> 1) * spacing + (term & 1) * LANE
      : term * spacing;
  }

  /** An odd family's last pair has its last term twice. That adds to no total twice, as `isTotal` asks. */
  private walkOf(place: Place, lane: number, link: Link | undefined, isTotal: boolean): Walk {
    const size = sizeOf(this.family);
    const offsets = Int32Array.from({ length: this.turns }, (_, turn) => {
      const term = turn * this.terms + lane;
      const own = Math.min(term, size - 1);
      const at = link?.places[own] ?? (place.family ? own : 0);
      if (isTotal) return this.offsetIn(place, at === NOWHERE || term >= size ? sizeOf(place.family) : at);
      return this.offsetIn(place, Math.max(at, 0));
    });
    const [first, step] = [offsets[0], (offsets[1] ?? offsets[0]) - offsets[0]];
    const isEven = step >= 0 && offsets.every((offset, turn) => offset === first + turn * step);
    return isEven ? { first, step } : { first: this.context.memory.table(offsets) };
  }

  private pointerTo(base: string, step: number): number {
    const key = `${base} ${step}`;
    const pointer = this.pointers.get(key) ?? { base, step, local: this.locals.reserve(I32) };
    this.pointers.set(key, pointer);
    return pointer.local;
  }

  private pointer(base: string, step: number): Code {
    return step === 0 ? pushBase(this.locals, base) : this.code.op("get", this.pointerTo(base, step));
  }

  /** Pushes the address of a term's value, and returns the offset that goes with it. */
  private address(place: Place, lane: number, link?: Link, isTotal = false): number {
    const { locals } = this;
    const { base, family, cells, spacing } = place;
    const { memory } = this.context;
    const layout = `${family?.id} ${cells ? `#${cells.id}` : spacing} ${this.isPacked(place)}`;
    const key = `${this.family?.id} ${this.terms} ${layout} ${lane} ${link?.id} ${isTotal}`;
    if (!memory.walks.has(key)) memory.walks.set(key, this.walkOf(place, lane, link, isTotal));
    const { first, step } = memory.walks.get(key) as Walk;
    if (step !== undefined) {
      this.pointer(base, step);
      return place.offset + first;
    }
    const entry = locals.holding(`entry ${first}`, () => this.pointer(OWN, 4).loadInteger(first), I32);
    const push = (): Code => pushBase(locals, base).op("get", entry).op("i32Add");
    this.code.op("get", locals.holding(`${base} at ${first}`, push, I32));
    return place.offset;
  }

  /** The loop's pairs are the place's own. */
  private matches(place: Place, link?: Link): boolean {
    const hasTwoTerms = place.isShared || this.isPacked(place);
    return this.terms === 1 ? !hasTwoTerms : hasTwoTerms && !link;
  }

  /** Pushes each term's value, or with a link the value at its place. */
  load(place: Place, link?: Link): void {
    const { code } = this;
    if (this.matches(place, link)) code.access("load", this.address(place, 0, link));
    else if (this.terms === 1 || !place.family) code.access("loadToBoth", this.address(place, 0, link));
    else {
      const second = this.address(place, 1, link);
      code.access("loadToBoth", this.address(place, 0, link)).accessLane("loadLane", second, 1);
    }
  }

  /** The kernel keeps a copy of a lone member in the other lane, so a term goes to both. */
  private termIn(local: number, lane: number): number {
    if (this.terms === 1) return local;
    this.code.laneToBoth(local, lane);
    return this.locals.keep();
  }

  store(place: Place, local: number): void {
    const isWhole = this.matches(place);
    // In an odd family's last pair, the second lane is no term, and the first must overwrite it.
    for (let lane = isWhole ? 0 : this.terms - 1; lane >= 0; lane--) {
      const value = isWhole ? local : this.termIn(local, lane);
      const offset = this.address(place, lane);
      this.code.op("get", value).access("store", offset);
    }
  }

  /** As `addTo`, for a single total to which every term adds. In memory, each term would wait for the last. */
  addToOne(place: Place, link: Link, local: number, how: Totalling | "sub"): void {
    if (this.terms > 1 || this.turns === 1) {
      this.addTo(place, link, local, how);
      return;
    }
    const total = this.running.get(place) ?? this.locals.reserve(V128);
    this.running.set(place, total);
    this.code.op("get", total).op("get", local).simd(how).op("set", total);
  }

  /** Takes each term into the total at its place. The local must last to the end of the loop's body. */
  addTo(place: Place, link: Link, local: number, how: Totalling | "sub"): void {
    const { code } = this;
    const add = (lane: number): void => {
      const value = this.termIn(local, lane);
      const offset = this.address(place, lane, link, true);
      code.access(this.isPacked(place) ? "loadToBoth" : "load", this.address(place, lane, link, true));
      code.op("get", value).simd(how);
      if (this.isPacked(place)) code.accessLane("storeLane", offset, 0);
      else code.access("store", offset);
    };
    add(0);
    if (this.terms === 2) this.additions.push(() => add(1));
  }
}
