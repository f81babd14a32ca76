// The kernel is embedded as ASCII text, by a code that knows WebAssembly and so packs it a sixth smaller than gzip does.
// A second, tiny module reads that text: scripts/kernel/unpacker/.

export interface Unpacker {
  memory: WebAssembly.Memory;
  unpack(length: number): number;
}

/** The unpacker must be a fresh instance. */
export function unpackBytes(unpacker: Unpacker, text: string, length: number): Uint8Array<ArrayBuffer> {
  const input = new Uint8Array(unpacker.memory.buffer);
  for (let i = 0; i < text.length; i++) input[i] = text.charCodeAt(i);
  const start = unpacker.unpack(length);
  return new Uint8Array(unpacker.memory.buffer).slice(start, start + length);
}
