// The unpacker: a range decoder that turns the embedded text back into the kernel. The better the model foresees a turn, the
// less text it takes. This is AssemblyScript, since code that runs only once is several times slower in JavaScript.
import { follow } from "./contexts";
import { BACKSLASH, BASE, CHANCE_BITS, FIRST_DIGIT, LEAST_RANGE, OUTPUT } from "./contract";
import { chanceOfOne, learn, tabulateChances } from "./model";
import { buildTree, child } from "./tree";

/** scripts/kernel/pack.ts gives this, and sets IS_PACKING, to write the text with this very model. */
declare function writeTurn(chanceOfOne: i32, at: i32, fork: i32): i32;

/** The depths come first. */
let read = 256;
let range = 1;
/** The text's number, less the lower end of the range. */
let value = 0;

function readTurn(chance: i32): i32 {
  for (; range < LEAST_RANGE; range *= BASE) {
    const code: i32 = load<u8>(read++);
    value = value * BASE + code - FIRST_DIGIT - i32(code > BACKSLASH);
  }
  const split = (range >> CHANCE_BITS) * chance;
  const isOne = value < split;
  value -= isOne ? 0 : split;
  range = isOne ? split : range - split;
  return i32(isOne);
}

/** Exported so that it is not inlined: engines swap in optimised code only between calls. */
export function unpackByte(at: i32): void {
  let fork = 0;
  do {
    const chance = chanceOfOne(fork);
    const turn = IS_PACKING ? writeTurn(chance, at, fork) : readTurn(chance);
    learn(fork, (turn << CHANCE_BITS) - chance);
    fork = child(fork, turn);
  } while (fork > 0);
  store<u8>(at, ~fork, OUTPUT);
  follow(~fork);
}

/** Reads the text at address 0, and returns the address of the bytes. */
export function unpack(length: i32): i32 {
  buildTree();
  tabulateChances();
  for (let at = 0; at < length; at++) unpackByte(at);
  return OUTPUT;
}
