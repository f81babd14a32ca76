// Compiles and instantiates the kernel, and says why when an engine will not.
import { checkKeys, checkObject, mismatch } from "../options/check.js";
import { KERNEL_LENGTH, KERNEL_STAMP, KERNEL_TEXT, UNPACKER } from "./embedded-binary.js";
import { type Unpacker, unpackBytes } from "./packing.js";

/**
 * Where a separately hosted `lexgrad.wasm` comes from: a URL, also as a string, a `Response`, an `ArrayBuffer`, a view
 * of one, or a `WebAssembly.Module`.
 */
// Naming those types would need the DOM library, and check no more: there every object is a WebAssembly.Module.
export type WasmSource = string | object;

/** The options of `init`. */
export interface InitOptions {
  /** The binary of this very release; the embedded copy by default. */
  wasm?: WasmSource | PromiseLike<WasmSource>;
}

const WAY_OUT = 'import integrateBatch from "lexgrad/reference", which needs no WebAssembly';
const NO_ADDRESS_SPACE =
  "WebAssembly could not reserve its memory: up to 10 GB of address space for each thread. Lift the limit on virtual " +
  "memory (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later)";
/** The smallest module with a v128 in it: one function type. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

/** What engines say of a module, a function or its locals that pass their limits. */
const TOO_LARGE = /larger than|too (?:large|big|many)|maximum function size|exceeds/i;

let compiled: WebAssembly.Module | undefined;

function embeddedBytes(): Uint8Array<ArrayBuffer> {
  const unpacker = instantiate(compileNow(new Uint8Array(UNPACKER))) as unknown as Unpacker;
  return unpackBytes(unpacker, KERNEL_TEXT, KERNEL_LENGTH);
}

function forbidsCompiling(): boolean {
  try {
    new WebAssembly.Module(new Uint8Array(SIMD_PROBE.slice(0, 8)));
    return false;
  } catch {
    return true;
  }
}

function explain(cause: unknown, otherwise: string): Error {
  let message = `${otherwise}: ${cause instanceof Error ? cause.message : cause}`;
  if (typeof WebAssembly === "undefined") {
    message = `lexgrad needs WebAssembly, which this engine lacks or has turned off. Turn it on, or ${WAY_OUT}`;
  } else if (forbidsCompiling()) {
    message = `This page may not compile WebAssembly. Add 'wasm-unsafe-eval' to script-src in its Content Security Policy, or ${WAY_OUT}`;
  } else if (!WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    message = `lexgrad needs WebAssembly SIMD, which this engine or processor lacks. Use a current browser or Node, or ${WAY_OUT}`;
  }
  return new Error(message, { cause });
}

function oversized({ length }: Uint8Array, cause: unknown): RangeError {
  const remedy = /main thread/i.test(String(cause))
    ? 'Run the job in a worker, as integrateParallel of "lexgrad/parallel" does'
    : 'Use fewer kinds of term, a looser tolerance, or the method "leapfrog"';
  return new RangeError(
    `The formulas compile to ${(length / 1e6).toFixed(1)} MB of WebAssembly, which this engine does not take (${(cause as Error).message}). ${remedy}`,
    { cause },
  );
}

export function compileNow(bytes: Uint8Array<ArrayBuffer>, advice = ""): WebAssembly.Module {
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    // Only the kernel comes with advice of its own.
    if (!advice && TOO_LARGE.test(String(cause))) throw oversized(bytes, cause);
    throw explain(cause, `lexgrad could not compile WebAssembly${advice}`);
  }
}

export function kernelModule(): WebAssembly.Module {
  compiled ??= compileNow(embeddedBytes(), " synchronously (try `await init()` first)");
  return compiled;
}

function instantiate(module: WebAssembly.Module, host: WebAssembly.ModuleImports = {}): WebAssembly.Exports {
  try {
    return new WebAssembly.Instance(module, { host }).exports;
  } catch (cause) {
    if (!/out of memory/i.test(String(cause))) throw cause;
    throw new RangeError(NO_ADDRESS_SPACE, { cause });
  }
}

export function instantiateKernel(host: WebAssembly.ModuleImports): WebAssembly.Exports {
  return instantiate(kernelModule(), host);
}

/** Unlike `instanceof`, this knows the objects of another frame or test sandbox. */
function isA(kind: string, value: unknown): boolean {
  return Object.prototype.toString.call(value) === `[object ${kind}]`;
}

async function bytesOf(source: unknown): Promise<BufferSource> {
  if (isA("ArrayBuffer", source) || ArrayBuffer.isView(source)) return source as BufferSource;
  const isUrl = typeof source === "string" || isA("URL", source);
  const response = isUrl ? await fetchBinary(String(source)) : (source as Response);
  if (!isA("Response", response))
    throw new TypeError(mismatch("wasm", "a URL, a Response, bytes or a WebAssembly.Module", source));
  if (!response.ok)
    throw new Error(
      `wasm could not be loaded from ${response.url || "the response"}: HTTP ${response.status}`,
    );
  return response.arrayBuffer();
}

async function fetchBinary(url: string): Promise<Response> {
  try {
    return await fetch(url);
  } catch (cause) {
    throw new Error(`wasm could not be fetched from ${url}. For a file, read it and pass the bytes`, {
      cause,
    });
  }
}

async function compileLater(source: unknown): Promise<WebAssembly.Module> {
  if (isA("WebAssembly.Module", source)) return source as WebAssembly.Module;
  const bytes = await bytesOf(source);
  try {
    // Engines take no DataView.
    return await WebAssembly.compile(
      ArrayBuffer.isView(bytes) ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength) : bytes,
    );
  } catch (cause) {
    throw explain(cause, "wasm is not a WebAssembly binary");
  }
}

/**
 * Compiles the kernel ahead of time, from a separately hosted `lexgrad.wasm` if given.
 * Optional: without it, the embedded copy is compiled on first use.
 * Rejects, and changes nothing, if the binary cannot be had or is of another release, or the engine cannot run it.
 */
export async function init(options: InitOptions = {}): Promise<void> {
  // A URL or a Response has no keys of its own, so `init(url)` would pass for `init({})`.
  if (!isA("Object", options)) throw new TypeError(mismatch("options", "as in init({ wasm })", options));
  checkKeys("option", checkObject("options", options), ["wasm"]);
  const module = await compileLater(options.wasm === undefined ? embeddedBytes() : await options.wasm);
  if (WebAssembly.Module.customSections(module, KERNEL_STAMP).length === 0) {
    throw new RangeError(
      "wasm must be the lexgrad.wasm of this release; got another binary. Copy it again from the package",
    );
  }
  compiled = module;
}
