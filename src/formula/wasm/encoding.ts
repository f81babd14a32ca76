// The pieces of WebAssembly's binary format that a plugin needs.

export const I32 = 0x7f;
export const V128 = 0x7b;
const NO_RESULT = 0x40;

/** The prefix of a vector instruction, and the alignment of 2² bytes that every load and store may declare. */
const SIMD = 0xfd;
const ALIGNED = 2;

const OPCODE = {
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  brIf: 0x0d,
  call: 0x10,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  globalGet: 0x23,
  i32Load: 0x28,
  i32Const: 0x41,
  i32LtU: 0x49,
  i32Add: 0x6a,
  i32Sub: 0x6b,
  i32Mul: 0x6c,
} as const;

const SIMD_OPCODE = {
  load: 0x00,
  loadLane: 0x57,
  loadToBoth: 0x0a,
  store: 0x0b,
  storeLane: 0x5b,
  shuffle: 0x0d,
  anyTrue: 0x53,
  const: 0x0c,
  splat32: 0x11,
  eq: 0x47,
  lt: 0x49,
  and: 0x4e,
  or: 0x50,
  xor: 0x51,
  select: 0x52,
  floor: 0x75,
  nearest: 0x94,
  abs: 0xec,
  neg: 0xed,
  sqrt: 0xef,
  add: 0xf0,
  sub: 0xf1,
  mul: 0xf2,
  div: 0xf3,
  least: 0xf6,
  most: 0xf7,
} as const;

/** Bytes as they are written. Each method returns the writer. */
export class Code {
  private buffer = new Uint8Array(1024);
  private length = 0;

  get bytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  private grow(count: number): void {
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  /** An opcode if there is one, and then LEB128, which leaves a value under 128 as it is. */
  number(value: number, opcode?: number): this {
    if (this.length + 6 > this.buffer.length) this.grow(6);
    let { buffer, length } = this;
    if (opcode) buffer[length++] = opcode;
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) buffer[length++] = rest | 0x80;
    buffer[length] = rest;
    this.length = length + 1;
    return this;
  }

  append(bytes: ArrayLike<number>): this {
    if (this.length + bytes.length > this.buffer.length) this.grow(bytes.length);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
    return this;
  }

  /** Puts what `write` writes before the byte `at`. */
  insert(at: number, write: () => void): this {
    const rest = this.buffer.slice(at, this.length);
    this.length = at;
    write();
    return this.append(rest);
  }

  sized(bytes: ArrayLike<number>): this {
    return this.number(bytes.length).append(bytes);
  }

  op(name: keyof typeof OPCODE, immediate?: number): this {
    return immediate === undefined ? this.number(OPCODE[name]) : this.number(immediate, OPCODE[name]);
  }

  /** For a value that is not negative. Its top bit must not be taken for a sign. */
  i32(value: number): this {
    this.op("i32Const", value);
    if (!(this.buffer[this.length - 1] & 0x40)) return this;
    this.buffer[this.length - 1] |= 0x80;
    return this.number(0);
  }

  simd(name: keyof typeof SIMD_OPCODE): this {
    return this.number(SIMD_OPCODE[name], SIMD);
  }

  access(name: "load" | "store" | "loadToBoth", offset: number): this {
    return this.simd(name).number(offset, ALIGNED);
  }

  accessLane(name: "loadLane" | "storeLane", offset: number, lane: number): this {
    return this.simd(name).number(offset, ALIGNED).number(lane);
  }

  loadInteger(offset: number): this {
    return this.op("i32Load", ALIGNED).number(offset);
  }

  /** Pushes one lane of a local, in both lanes. */
  laneToBoth(local: number, lane: number): this {
    const bytes = Array.from({ length: 16 }, (_, k) => 8 * lane + (k % 8));
    return this.op("get", local).op("get", local).simd("shuffle").append(bytes);
  }

  /** Takes an integer. With `givesVector`, both ways leave one. */
  beginIf(givesVector = false): this {
    return this.op("if", givesVector ? V128 : NO_RESULT);
  }

  beginLoop(): this {
    return this.op("loop", NO_RESULT);
  }

  /** Adds `stride` to the local `counter`, and repeats the loop while that is below the local `end`. */
  endLoop(counter: number, stride: number, end: number): this {
    return this.op("get", counter)
      .i32(stride)
      .op("i32Add")
      .op("tee", counter)
      .op("get", end)
      .op("i32LtU")
      .op("brIf", 0)
      .op("end");
  }

  /** This code as a function's body, with locals of these types after its arguments. */
  body(types: readonly number[]): Uint8Array {
    const body = new Code().number(types.length);
    for (const type of types) body.number(1).number(type);
    return body.append(this.bytes).op("end").bytes;
  }
}

/** Every function takes `arity` integers and returns nothing. */
export interface Signature {
  name: string;
  arity: number;
}

const ascii = (text: string): number[] => [...text].map((character) => character.charCodeAt(0));

/** A module that imports functions and memory from "kernel", and exports all its own functions in order. */
export function encodeModule(
  imports: readonly Signature[],
  constants: readonly number[],
  functions: readonly { arity: number; body: Uint8Array }[],
): Uint8Array<ArrayBuffer> {
  const module = new Code().append([0, 97, 115, 109, 1, 0, 0, 0]);
  function section<Item>(
    id: number,
    items: readonly Item[],
    write: (code: Code, item: Item, index: number) => void,
  ): void {
    const code = new Code().number(items.length);
    items.forEach((item, index) => {
      write(code, item, index);
    });
    module.number(id).sized(code.bytes);
  }
  section(
    1,
    [...Array(Math.max(...[...imports, ...functions].map(({ arity }) => arity)) + 1).keys()],
    (code, arity) => code.number(0x60).sized(Array(arity).fill(I32)).number(0),
  );
  section(2, [...imports, undefined], (code, routine) =>
    code
      .sized(ascii("kernel"))
      .sized(ascii(routine?.name ?? "memory"))
      .append(routine ? [0, routine.arity] : [2, 0, 0]),
  );
  section(3, functions, (code, { arity }) => code.number(arity));
  // Mutable, so that they are loaded: V8 would rebuild a true constant in every iteration of a loop.
  section(6, constants, (code, value) => {
    const view = new DataView(new ArrayBuffer(16));
    for (const at of [0, 8]) view.setFloat64(at, value, true);
    code.append([V128, 1]).simd("const").append(new Uint8Array(view.buffer)).op("end");
  });
  section(7, functions, (code, _, index) =>
    code
      .sized(ascii(`${index}`))
      .number(0)
      .number(imports.length + index),
  );
  section(10, functions, (code, { body }) => code.sized(body));
  return module.bytes;
}
