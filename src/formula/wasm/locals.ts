// A function's locals, and what each holds. They are used again from loop to loop, since engines limit their number.
import { type Code, I32, V128 } from "./encoding.js";

type Type = typeof I32 | typeof V128;

export class Locals {
  private readonly types: Type[] = [];
  private readonly free: Record<Type, number[]> = { [I32]: [], [V128]: [] };
  /** In the order in which they were taken. */
  private readonly taken: { local: number; key: unknown }[] = [];
  private readonly held = new Map<unknown, number>();

  /** The function's arguments have these names, and come first. */
  constructor(
    readonly code: Code,
    private readonly args: readonly string[],
  ) {}

  argument(name: string): number {
    return this.args.indexOf(name);
  }

  /** Moves the top of the stack to a local, in which `key` then finds it. */
  keep(key?: unknown, type: Type = V128): number {
    const local = this.free[type].pop() ?? this.reserve(type);
    this.taken.push({ local, key });
    if (key !== undefined) this.held.set(key, local);
    this.code.op("set", local);
    return local;
  }

  /** A local that no code so far has used, and that is never given out again. */
  reserve(type: Type): number {
    return this.args.length + this.types.push(type) - 1;
  }

  find(key: unknown): number | undefined {
    return this.held.get(key);
  }

  /** The local that holds `key`. The first time, `push` puts its value on the stack. */
  holding(key: unknown, push: () => void, type: Type = V128): number {
    if (this.held.has(key)) return this.held.get(key) as number;
    push();
    return this.keep(key, type);
  }

  /** The vector that `key` finds is not needed again. */
  release(key: unknown): void {
    this.free[V128].push(this.held.get(key) as number);
    this.held.delete(key);
  }

  /** For a loop, or code that may be skipped: the locals that it takes hold nothing after it, but for those that `last`. */
  within(write: () => void, last?: ReadonlySet<unknown>): void {
    const before = this.taken.length;
    write();
    for (const { local, key } of this.taken.splice(before).reverse()) {
      if (key !== undefined && this.held.get(key) !== local) continue;
      if (last?.has(key)) {
        this.taken.push({ local, key });
        continue;
      }
      this.held.delete(key);
      this.free[this.types[local - this.args.length]].push(local);
    }
  }

  body(): Uint8Array {
    return this.code.body(this.types);
  }
}
