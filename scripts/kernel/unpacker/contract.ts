// What the unpacker and scripts/kernel/pack.ts agree on. Both languages compile it.
//
// The text is in digits of base 64, which gzip stores in just 6 bits. The first 256 give each byte's depth in the tree, and
// the others spell one long number for the range coder.

export const BASE = 64;
/** The digits are the characters from ">" to "~", but for the backslash, which a string would have to escape. */
export const FIRST_DIGIT = 62;
export const BACKSLASH = 92;

/** A narrower range takes in another digit. */
export const LEAST_RANGE = 1 << 24;
/** A chance is a whole number out of 2¹⁶. */
export const CHANCE_BITS = 16;

/** The text is at address 0, and the bytes come out here. Each has this much room. */
export const OUTPUT = 1 << 19;
/** All of the memory, in pages of 64 KiB: the text, the bytes, and the tables of memory.ts. */
export const PAGES = 49;
