// What is known before a byte of WebAssembly. Each *context* is hashed to a *slot* in the table of weights.
// Nothing here has to be right: data and headers are read as if they were code, and only pack less well.
import { WEIGHT_BITS } from "./memory";

/** The slots of the last byte and the last two; of this instruction after one opcode and after three; and of the byte's role in it. */
export let afterByte = 0;
export let afterPair = 0;
export let afterOp = 0;
export let afterOps = 0;
export let byRole = 0;

const F64_CONST = 0x44;
const SIMD_PREFIX = 0xfd;
/** Opcodes after the prefix count from here. */
const SIMD = 0x100;
const V128_CONST = SIMD + 0x0c;

/** The last bytes. */
let recent = 0;
/** The present instruction: its opcode, how many numbers it still lacks, and a hash of its bytes so far. */
let op = 0;
let lacking = 0;
let instruction = 0;
/** The opcodes before it, in 9 bits each. */
let ops = 0;

function immediatesOf(op: i32): i32 {
  if (op === F64_CONST) return 8;
  if (op === V128_CONST) return 16;
  // Loads and stores have an alignment and an offset.
  if ((op >= 0x28 && op < 0x3f) || (op >= SIMD && op < V128_CONST)) return 2;
  const isBlock = op >= 0x02 && op < 0x05;
  const isBranchOrCall = op === 0x0c || op === 0x0d || op === 0x10;
  const isVariableOrInteger = op >= 0x20 && op < 0x43;
  const isUnfinished = op === SIMD_PREFIX || op >= SIMD + 0x80;
  return i32(isBlock || isBranchOrCall || isVariableOrInteger || isUnfinished);
}

function hash(seed: i32, value: i32): i32 {
  return (rotl(seed, 13) + value + 1) * 0x2c9277b5;
}

function slotOf(context: i32, first: i32, second: i32): i32 {
  return (hash(hash(context, first), second) >>> (32 - WEIGHT_BITS)) * 4;
}

function followInstruction(byte: i32): void {
  instruction = hash(instruction, byte);
  if (lacking === 0 || op === SIMD_PREFIX) {
    op = lacking * SIMD + byte;
    lacking = immediatesOf(op);
  } else if (byte < 0x80 || op === F64_CONST || op === V128_CONST) lacking--;
  if (lacking === 0) {
    ops = (ops << 9) | op;
    instruction = 0;
  }
}

/** Takes in a byte, and sets the slots for the next. */
export function follow(byte: i32): void {
  recent = (recent << 8) | byte;
  followInstruction(byte);
  afterByte = slotOf(0, recent & 0xff, 0);
  afterPair = slotOf(1, recent & 0xffff, 0);
  afterOp = slotOf(2, instruction, ops & 0x1ff);
  afterOps = slotOf(3, instruction, ops & 0x7ffffff);
  byRole = slotOf(4, lacking ? op : 0, lacking);
}
