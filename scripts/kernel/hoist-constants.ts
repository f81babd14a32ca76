// Loads each inner loop's vector constants into locals before the loop. V8 would otherwise build or load them anew in
// every iteration, and those instructions crowd the window in which the processor overlaps members.
// It works on Binaryen's text, which has one instruction a line and indents each block.

import { COLUMN_PLACES, CONSTANT_POOL } from "../../src/kernel/contract.ts";

/** x86-64 has 16 vector registers, and the arithmetic needs the others. */
const MOST_HOISTED = 12;

const INNER_LOOP = /^( +)loop .*\n(?:(?! +(?:loop|call))\1 .*\n)*\1end$/gm;
const VECTOR_CONSTANT = /v128\.const i32x4 ((?:0x\w{8} ?){4})/g;
const FIXED_LOAD = /i32\.const (\d+)\s+v128\.load$/gm;

type AddressTest = (address: number) => boolean;

function withPooledConstants(text: string): string {
  const pool: string[] = [];
  const pooled = text.replace(VECTOR_CONSTANT, (whole, words: string) => {
    if (!/[1-9a-f]/.test(words)) return whole;
    if (!pool.includes(words)) pool.push(words);
    return `i32.const ${CONSTANT_POOL + 16 * pool.indexOf(words)} v128.load`;
  });
  if (CONSTANT_POOL + 16 * pool.length > COLUMN_PLACES)
    throw new Error("The kernel has too many vector constants");
  const bytes = Buffer.from(
    Uint32Array.from(
      pool.flatMap((words) => words.split(" ")),
      Number,
    ).buffer,
  );
  return pooled.replace(
    /\)\s*$/,
    ` (data (i32.const ${CONSTANT_POOL}) "${bytes.toString("hex").replace(/../g, "\\$&")}")\n)`,
  );
}

/** Only tables have initial data. Any other address is a row, which the loop may change. */
function constantTest(text: string): AddressTest {
  const tables = [...text.matchAll(/\(data (?:\S+ )?\(i32\.const (\d+)\) "(.*)"\)/g)].map(
    ([, at, bytes]) => ({
      from: Number(at),
      to: Number(at) + bytes.replace(/\\(\w\w|.)/g, ".").length,
    }),
  );
  return (address) => tables.some(({ from, to }) => address + 16 > from && address < to);
}

function hoistedFromLoop(loop: string, isConstant: AddressTest): string {
  const addresses: string[] = [];
  const body = loop.replace(FIXED_LOAD, (whole, address: string) => {
    if (!isConstant(Number(address))) return whole;
    if (!addresses.includes(address) && addresses.length < MOST_HOISTED) addresses.push(address);
    return addresses.includes(address) ? `local.get $constant${addresses.indexOf(address)}` : whole;
  });
  return (
    addresses.map((address, k) => `i32.const ${address} v128.load local.set $constant${k}\n`).join("") + body
  );
}

export function hoistConstants(text: string): string {
  const locals = Array.from({ length: MOST_HOISTED }, (_, k) => `  (local $constant${k} v128)\n`).join("");
  const pooled = withPooledConstants(text);
  const isConstant = constantTest(pooled);
  return pooled.replace(/^( \(func .*\n)((?: {2}.*\n)*)/gm, (whole, header: string, body: string) =>
    body.includes("v128") && body.includes(" loop ")
      ? header + locals + body.replace(INNER_LOOP, (loop) => hoistedFromLoop(loop, isConstant))
      : whole,
  );
}
