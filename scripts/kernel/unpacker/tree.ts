// A byte is a walk down a Huffman tree, which takes 5½ *turns* on average and not 8.
// The forks are numbered breadth first from the root at 0, so that the common ones share a line of the cache.
import { FIRST_DIGIT } from "./contract";
import { TREE } from "./memory";

/** From the depths at the start of the text. */
export function buildTree(): void {
  let entries = 0;
  for (let depth = 1, forks = 1; entries < 2 * forks; depth++) {
    const levelEnd = 2 * forks;
    for (let byte = 0; byte < 256; byte++)
      if (load<u8>(byte) === FIRST_DIGIT + depth) store<i32>(4 * entries++, ~byte, TREE);
    while (entries < levelEnd) store<i32>(4 * entries++, forks++, TREE);
  }
}

/** A fork's number, or ~byte for a leaf. */
export function child(fork: i32, turn: i32): i32 {
  return load<i32>(8 * fork + 4 * turn, TREE);
}
