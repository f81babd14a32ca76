// The code that the kernel is embedded in, on other bytes than today's kernel too.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compileUnpacker, packBytes } from "../../scripts/kernel/pack.ts";
import { OUTPUT } from "../../scripts/kernel/unpacker/contract.ts";
import { unpackBytes } from "../../src/kernel/packing.ts";

const unpacker = await compileUnpacker();
const kernel = readFileSync("dist/lexgrad.wasm");

const noise = (length) => createHash("shake128", { outputLength: length }).digest();

test.each([
  ["the kernel", kernel],
  ["no bytes", Buffer.alloc(0)],
  ["one byte", Buffer.from([255])],
  ["noise", noise(50_000)],
  ["a surprise after a long run", Buffer.concat([Buffer.alloc(OUTPUT - 100), noise(100)])],
])("%s comes back from a text that a script can hold unescaped", async (_, bytes) => {
  const text = await packBytes(bytes);
  expect(text).toMatch(/^[>-[\]-~]+$/);
  const { instance } = await WebAssembly.instantiate(unpacker);
  expect(bytes.equals(unpackBytes(instance.exports, text, bytes.length))).toBe(true);
});

test("a kernel that outgrows the unpacker's memory stops the build", async () => {
  await expect(packBytes(Buffer.alloc(OUTPUT + 1))).rejects.toThrow(/too large/);
  await expect(packBytes(noise(OUTPUT))).rejects.toThrow(/too large/);
});

test("the unpacker is within the 4 kB that every browser compiles synchronously", () => {
  expect(unpacker.length).toBeLessThan(4096);
});
