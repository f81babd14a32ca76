// What a snapshot of any version is read into, and the checks on the way. A sound checksum rules out accidents, but not
// another program's mistakes.
import type { PerMember } from "../options/per-member.js";
import type { AnyEnsembleOptions } from "../options/types.js";
import { damaged, type StoredFormat, viewOf } from "./envelope.js";

export const SNAPSHOT: StoredFormat = { name: "snapshot", signature: "LEXGRADS", version: 3 };

export interface Saved {
  version: number;
  members: number;
  steps: number;
  /** JavaScript functions stand as the potential `{ kind: "functions" }`. */
  options: AnyEnsembleOptions;
  /** By the fields' names. A field of several rows has them one after another. */
  carried: Record<string, PerMember>;
}

export function misfit(): RangeError {
  return damaged(SNAPSHOT, "its numbers do not fit its description");
}

export function checkCounts(counts: readonly number[], isWellFormed: boolean): void {
  if (!isWellFormed || !counts.every((count) => Number.isSafeInteger(count) && count >= 0))
    throw damaged(SNAPSHOT, "its description lacks a field");
}

export class BodyReader {
  private at = 0;

  constructor(private readonly body: Uint8Array) {}

  take(count: number): Float64Array {
    if (!(Number.isInteger(count) && count >= 0 && this.at + 8 * count <= this.body.length)) throw misfit();
    const view = viewOf(this.body);
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++, this.at += 8) values[i] = view.getFloat64(this.at, true);
    return values;
  }

  /** The bytes that are left, which must be `count`. */
  finish(count: number): Uint8Array {
    if (this.at + count !== this.body.length) throw misfit();
    return this.body.subarray(this.at);
  }
}
