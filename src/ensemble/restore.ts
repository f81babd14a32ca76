import { checkKeys, checkObject, mismatch } from "../options/check.js";
import type { FunctionPotential } from "../potentials/types.js";
import { type Ensemble, openEnsemble } from "./ensemble.js";
import { decodeSnapshot } from "./snapshot.js";

function checkBytes(bytes: unknown): Uint8Array {
  if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  // `instanceof` would refuse a buffer from another frame.
  if (/^\[object (Shared)?ArrayBuffer]$/.test(Object.prototype.toString.call(bytes)))
    return new Uint8Array(bytes as ArrayBuffer);
  throw new TypeError(mismatch("bytes", "a Uint8Array or ArrayBuffer from snapshot()", bytes));
}

/**
 * Continues from the bytes of `snapshot()`, with the bits that the ensemble would have had. The bytes are copied.
 * JavaScript functions cannot be stored, so an ensemble that used them needs the same ones again as `potential`.
 * Bytes have no type: `State` and `Momenta` say what `x` and `p` are.
 *
 * @throws RangeError, with the cause, for bytes that are damaged, cut short or from a newer format.
 */
export function restoreEnsemble<State = Float64Array, Momenta = State>(
  bytes: ArrayBufferView | ArrayBufferLike,
  options?: { potential?: FunctionPotential },
): Ensemble<State, Momenta>;
export function restoreEnsemble(
  bytes: ArrayBufferView | ArrayBufferLike,
  options: { potential?: FunctionPotential } = {},
): Ensemble<unknown> {
  checkKeys("option", checkObject("options", options), ["potential"]);
  const saved = decodeSnapshot(checkBytes(bytes));
  const { potential } = options;
  if ((saved.options.potential as { kind?: string } | undefined)?.kind !== "functions") {
    if (potential !== undefined)
      throw new TypeError("potential is for snapshots of JavaScript functions only; this one holds its own");
    return openEnsemble(saved.options, saved);
  }
  if (typeof potential?.V !== "function") {
    throw new TypeError(
      mismatch(
        "potential",
        "the snapshot's { V, dV, d2V } again, as in restoreEnsemble(bytes, { potential })",
        potential,
      ),
    );
  }
  return openEnsemble({ ...saved.options, potential }, saved);
}
