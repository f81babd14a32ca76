// Loads each inner loop's vector constants into locals before the loop. V8 would otherwise build or load them anew in
// every iteration, and those instructions crowd the window in which the processor overlaps members.
// It works on Binaryen's text, which has one instruction a line and indents each block.

/** Static data ends before the pool, and the pool before COLUMNS in src/kernel/contract.ts. */
const POOL = 5632;
const POOL_END = 8192;
/** x86-64 has 16 vector registers, and the arithmetic needs the others. */
const MOST_HOISTED = 12;

const INNER_LOOP = /^( +)loop .*\n(?:(?! +(?:loop|call))\1 .*\n)*\1end$/gm;
const VECTOR_CONSTANT = /v128\.const i32x4 ((?:0x\w{8} ?){4})/g;
const FIXED_LOAD = /i32\.const (\d+)\s+v128\.load$/gm;

function withPooledConstants(text) {
  const staticEnd = Math.max(
    ...[...text.matchAll(/\(data \S+ \(i32\.const (\d+)\) "(.*)"\)/g)].map(
      ([, at, bytes]) => Number(at) + bytes.replace(/\\(\w\w|.)/g, ".").length,
    ),
  );
  const pool = [];
  const pooled = text.replace(VECTOR_CONSTANT, (whole, words) => {
    if (!/[1-9a-f]/.test(words)) return whole;
    if (!pool.includes(words)) pool.push(words);
    return `i32.const ${POOL + 16 * pool.indexOf(words)} v128.load`;
  });
  if (staticEnd > POOL || POOL + 16 * pool.length > POOL_END)
    throw new Error("The kernel's constants overlap");
  const bytes = Buffer.from(
    Uint32Array.from(
      pool.flatMap((words) => words.split(" ")),
      Number,
    ).buffer,
  );
  return pooled.replace(
    /\)\s*$/,
    ` (data (i32.const ${POOL}) "${bytes.toString("hex").replace(/../g, "\\$&")}")\n)`,
  );
}

function hoistedFromLoop(loop) {
  const addresses = [];
  const body = loop.replace(FIXED_LOAD, (whole, address) => {
    if (Number(address) >= POOL_END) return whole;
    if (!addresses.includes(address) && addresses.length < MOST_HOISTED) addresses.push(address);
    return addresses.includes(address) ? `local.get $constant${addresses.indexOf(address)}` : whole;
  });
  return (
    addresses.map((address, k) => `i32.const ${address} v128.load local.set $constant${k}\n`).join("") + body
  );
}

export function hoistConstants(text) {
  const locals = Array.from({ length: MOST_HOISTED }, (_, k) => `  (local $constant${k} v128)\n`).join("");
  return withPooledConstants(text).replace(/^( \(func .*\n)((?: {2}.*\n)*)/gm, (whole, header, body) =>
    body.includes("v128") && body.includes(" loop ")
      ? header + locals + body.replace(INNER_LOOP, hoistedFromLoop)
      : whole,
  );
}
