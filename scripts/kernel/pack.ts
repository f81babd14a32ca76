// The binary → the text that the unpacker reads, and the unpacker itself.
import asc from "assemblyscript/asc";
import { type Unpacker, unpackBytes } from "../../src/kernel/packing.ts";
import {
  BACKSLASH,
  BASE,
  CHANCE_BITS,
  FIRST_DIGIT,
  LEAST_RANGE,
  OUTPUT,
  PAGES,
} from "./unpacker/contract.ts";

interface Packer extends Unpacker {
  child(fork: number, turn: number): number;
}

async function compile(isPacking: boolean): Promise<Uint8Array<ArrayBuffer>> {
  let binary = new Uint8Array();
  const entries = isPacking ? "index.ts tree.ts" : "index.ts";
  const flags = `-O3 --runtime stub --noAssert --initialMemory ${PAGES} --use IS_PACKING=${Number(isPacking)}`;
  // In its own folder, asc does not find the kernel's asconfig.json.
  const { error } = await asc.main(
    `${entries} ${flags} --baseDir scripts/kernel/unpacker --outFile unpacker.wasm`.split(" "),
    {
      stderr: process.stderr,
      writeFile(_, contents) {
        binary = new Uint8Array(contents as Uint8Array);
      },
    },
  );
  if (error) throw error;
  return binary;
}

export function compileUnpacker(): Promise<Uint8Array<ArrayBuffer>> {
  return compile(false);
}

/** By Huffman's rule: the two rarest groups of bytes are joined, again and again. */
function depthsFor(bytes: Uint8Array): number[] {
  const depths: number[] = Array(256).fill(0);
  const groups = depths.map((_, byte) => ({ count: 1, members: [byte] }));
  for (const byte of bytes) groups[byte].count++;
  while (groups.length > 1) {
    const [a, b] = groups.sort((a, b) => a.count - b.count).splice(0, 2);
    const members = [...a.members, ...b.members];
    for (const byte of members) depths[byte]++;
    groups.push({ count: a.count + b.count, members });
  }
  return depths;
}

/** Adds to the number that the digits spell. */
function add(digits: number[], amount: number): void {
  for (let k = digits.length - 1, carry = amount; carry > 0; k--) {
    const sum = digits[k] + carry;
    digits[k] = sum % BASE;
    carry = Math.floor(sum / BASE);
  }
}

function textOf(digits: number[]): string {
  const codes = digits.map((digit) => FIRST_DIGIT + digit);
  return codes.map((code) => String.fromCharCode(code < BACKSLASH ? code : code + 1)).join("");
}

function checkRoom(length: number): void {
  if (length > OUTPUT) throw new Error("The kernel is too large for the unpacker; raise OUTPUT and PAGES");
}

/** Runs the unpacker, built so that it asks for each turn and does not read it. */
export async function packBytes(bytes: Uint8Array): Promise<string> {
  checkRoom(bytes.length);
  // The digits spell the lower end of the range. Each turn keeps its share of it: a 1 the lower part, and a 0 the upper.
  const digits: number[] = [];
  let range = 1;
  const leadsTo = (node: number, byte: number): boolean =>
    node < 0 ? node === ~byte : leadsTo(packer.child(node, 0), byte) || leadsTo(packer.child(node, 1), byte);

  function writeTurn(chanceOfOne: number, at: number, fork: number): number {
    for (; range < LEAST_RANGE; range *= BASE) digits.push(0);
    const split = (range >> CHANCE_BITS) * chanceOfOne;
    const isOne = leadsTo(packer.child(fork, 1), bytes[at]);
    if (!isOne) add(digits, split);
    range = isOne ? split : range - split;
    return Number(isOne);
  }

  const { instance } = await WebAssembly.instantiate(await compile(true), { index: { writeTurn } });
  const packer = instance.exports as unknown as Packer;
  const depths = textOf(depthsFor(bytes));
  unpackBytes(packer, depths, bytes.length);
  const text = depths + textOf(digits);
  checkRoom(text.length);
  return text;
}
