// Where the unpacker's tables are. Memory starts as zeros, which suits them all.
import { OUTPUT } from "./contract";

export const TREE: i32 = 2 * OUTPUT;
export const CHANCES: i32 = TREE + 4096;
export const WEIGHTS: i32 = CHANCES + 4096;
export const WEIGHT_BITS: i32 = 19;
