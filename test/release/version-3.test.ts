// Version 3 adds the branches of breaks. Each fixture holds a run from t0 = 2 with p0 = [0, 1], saved at t = 2.5, when
// asin(sin t) is on its falling side. Those of version 2 are from the second release, which knew no such switch.
import { readFileSync } from "node:fs";
import { createEnsemble, restoreEnsemble } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectClose, succeeded } from "../systems/support.ts";

const { PI } = Math;
const bytesOf = (version, name) =>
  readFileSync(new URL(`../fixtures/snapshot-v${version}/${name}.snapshot`, import.meta.url));
const versionOf = (bytes) => Buffer.from(bytes).readUInt32LE(8);

/** Of π − t up to the turn at 3π/2, and of t − 2π from there to t = 6. */
const IMPULSE = ((PI - 2) ** 2 - (PI / 2) ** 2) / 2 + ((2 * PI - 6) ** 2 - (PI / 2) ** 2) / 2;

describe.each([
  ["break", IMPULSE],
  ["break-and-gate", IMPULSE + 3.8],
])("%s", (name, impulse) => {
  test.each([2, 3])("of version %d goes on through the turn", (version) => {
    const bytes = bytesOf(version, name);
    expect(versionOf(bytes)).toBe(version);
    const ensemble = restoreEnsemble(restoreEnsemble(bytes).snapshot());
    ensemble.advance(35);
    expectClose(succeeded(ensemble).p, [impulse, impulse + 1], 1e-11);
  });

  test("of version 3 opens whole", () => {
    expect(Buffer.from(restoreEnsemble(bytesOf(3, name)).snapshot())).toEqual(bytesOf(3, name));
  });
});

test("a system with no breaks keeps version 2, which the second release reads", () => {
  const ensemble = createEnsemble({ potential: "abs(x)", force: "-v", x0: 1, p0: 0, dt: 0.1 });
  expect(versionOf(ensemble.snapshot())).toBe(2);
});
