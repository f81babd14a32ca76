// Slices and outcomes as JSON, bit for bit. What JSON lacks becomes a pair: ["Float64Array", base64], ["number", "-0"].
import { bytesOf } from "../parallel/sizes.js";

/** In base64, with room to spare, this fits a string of Redis or of JavaScript. */
const MAX_BYTES = 128 * 2 ** 20;

const ARRAY_TYPES = [Float64Array, Uint32Array, Uint8Array];

export function checkSize(bytes: number): void {
  if (bytes <= MAX_BYTES) return;
  throw new RangeError(
    `A slice on the queue must hold at most ${MAX_BYTES / 2 ** 20} MiB; got ${Math.ceil(bytes / 2 ** 20)} MiB. ` +
      "Raise saveEvery, shorten saveAt, set crossing.stop, or run on one machine",
  );
}

function mapValues(tree: object, change: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(tree).map(([key, value]) => [key, change(value)]));
}

function packValue(value: unknown): unknown {
  if (typeof value === "number") {
    if (Object.is(value, -0)) return ["number", "-0"];
    return Number.isFinite(value) ? value : ["number", String(value)];
  }
  if (typeof value !== "object" || value === null) return value;
  if (!(Symbol.iterator in value)) return mapValues(value, packValue);
  const isKept = ARRAY_TYPES.some((type) => value.constructor === type);
  const array = isKept ? (value as Float64Array) : new Float64Array(value as Iterable<number>);
  return [
    array.constructor.name,
    Buffer.from(array.buffer, array.byteOffset, array.byteLength).toString("base64"),
  ];
}

export function pack(value: object): unknown {
  checkSize(bytesOf(value));
  return packValue(value);
}

function unpackPair([tag, text]: unknown[]): unknown {
  if (tag === "number" && ["-0", "NaN", "Infinity", "-Infinity"].includes(text as string))
    return Number(text);
  const Type = ARRAY_TYPES.find(({ name }) => name === tag);
  if (!Type || typeof text !== "string")
    throw new TypeError("A list must be a known type and its bytes in base64");
  const size = Buffer.byteLength(text, "base64");
  checkSize(size);
  const array = new Type(Math.floor(size / Type.BYTES_PER_ELEMENT));
  // Node skips what is not base64, which shows as a short count.
  if (Buffer.from(array.buffer).write(text, "base64") !== size)
    throw new RangeError(`The bytes of a ${Type.name} are damaged or cut`);
  return array;
}

/** The result is yet to be checked. */
export function unpack(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  return Array.isArray(value) ? unpackPair(value) : mapValues(value, unpack);
}
