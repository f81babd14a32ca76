import { readFileSync } from "node:fs";
import {
  createEnsemble,
  integrateBatch,
  morse,
  pendulum,
  polynomial,
  restoreEnsemble,
  Status,
} from "lexgrad";
import { describe, expect, test } from "vitest";
import { resealed } from "../support/resealed.ts";

const FIELDS = ["t", "x", "p", "status", "energy", "energyError", "failures"];
const fieldsOf = (result) => Object.fromEntries(FIELDS.map((name) => [name, result[name]]));
const ramp = (count, from, to) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / count);

function snapshotAfter(options, steps) {
  const ensemble = createEnsemble(options);
  ensemble.advance(steps);
  return ensemble.snapshot();
}

describe("a restored ensemble has the bits of one integrateBatch call", () => {
  test.each([
    ["a built-in", { potential: pendulum({ k: ramp(131, 1, 2) }), x0: 0, p0: ramp(131, 0, 3) }],
    ["a carried force", { potential: pendulum(), x0: 0, p0: ramp(131, 0, 3), dt: 0.02 }],
    ["a preset and a mass", { potential: morse({ a: [1, 2] }), x0: 0, p0: 0.7, mass: [2, 3], t0: -4 }],
    [
      "a polynomial",
      { potential: polynomial([0, 0, [1, 2], 0, 1]), x0: 1, p0: 0, method: "locally-exact-8" },
    ],
    [
      "a formula, backward",
      { potential: "ω*x^4 + b*x", params: { ω: [1, 2], b: 0.1 }, x0: 1, p0: 0, dt: -0.03 },
    ],
    [
      "an equilibrium",
      { potential: "-cos(x)", x0: 6, p0: 1, method: "modified-discrete-gradient", equilibrium: 6.2 },
    ],
    ["NaN, infinity and -0", { potential: pendulum(), x0: [1, Number.NaN, -0, -1 / 0], p0: [0, 0, -0, 0] }],
    ["a NaN for all members", { potential: "k*x^2", params: { k: Number.NaN }, x0: [1, 2], p0: 0 }],
    ["failures before and after", { potential: "-1/x", x0: [2, 0.3, 50, 1.5], p0: 0 }],
    ["no members", { potential: pendulum(), x0: [], p0: 0 }],
  ])("with %s", (_, given) => {
    const options = { dt: 0.05, ...given };
    const first = restoreEnsemble(snapshotAfter(options, 17));
    first.advance(30);
    const second = restoreEnsemble(first.snapshot());
    second.advance(53);
    expect(fieldsOf(second)).toEqual(fieldsOf(integrateBatch({ ...options, steps: 100 })));
    expect(second.snapshot()).toEqual(snapshotAfter(options, 100));
  });

  test("with JavaScript functions, given again", () => {
    const potential = { V: (x) => x ** 4 / 4, dV: (x) => x ** 3, d2V: (x) => 3 * x * x };
    const options = { potential, x0: [1, 2], p0: 0, dt: 0.05 };
    const bytes = snapshotAfter(options, 10);
    const restored = restoreEnsemble(bytes, { potential });
    restored.advance(10);
    expect(fieldsOf(restored)).toEqual(fieldsOf(integrateBatch({ ...options, steps: 20 })));
    expect(() => restoreEnsemble(bytes)).toThrow("restoreEnsemble(bytes, { potential })");
    expect(() => restoreEnsemble(bytes, { potential: pendulum() })).toThrow(TypeError);
    expect(() => restoreEnsemble(bytes, { potental: potential })).toThrow('Did you mean "potential"');
    const ofFormula = snapshotAfter({ ...options, potential: "x^2" }, 1);
    expect(() => restoreEnsemble(ofFormula, { potential })).toThrow("holds its own");
  });
});

test("version 1 goes on as the oscillator's closed form says", () => {
  // V = kx²/2 with k = 1, 4, 9, mass 2, from x = 1, 0.5, NaN at rest at t = 1; saved after 25 steps of 0.1.
  const ensemble = restoreEnsemble(readFileSync(new URL("../fixtures/snapshot-v1.bin", import.meta.url)));
  expect(ensemble.t).toBe(3.5);
  ensemble.advance(75);
  for (const [i, [k, x0]] of [
    [1, 1],
    [4, 0.5],
  ].entries()) {
    const omega = Math.sqrt(k / 2);
    expect(ensemble.x[i]).toBeCloseTo(x0 * Math.cos(10 * omega), 13);
    expect(ensemble.p[i]).toBeCloseTo(-2 * omega * x0 * Math.sin(10 * omega), 13);
  }
  expect([...ensemble.status]).toEqual([Status.Ok, Status.Ok, Status.NonFinite]);
  expect([...ensemble.failures.index, ...ensemble.failures.t]).toEqual([2, 1]);
});

describe("the bytes", () => {
  const options = { potential: pendulum(), x0: [1, 2], p0: 0, dt: 0.1 };
  const bytes = snapshotAfter(options, 5);

  test("may be an ArrayBuffer or an unaligned view, and are copied", () => {
    const { x } = integrateBatch({ ...options, steps: 5 });
    const unaligned = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
    const restored = restoreEnsemble(unaligned);
    unaligned.fill(9);
    expect(restored.x).toEqual(x);
    expect(restoreEnsemble(bytes.buffer).x).toEqual(x);
  });

  test("end with zlib's CRC-32", () => {
    expect(resealed(bytes, () => {})).toEqual(Buffer.from(bytes));
  });

  test("are refused when cut anywhere", () => {
    for (let length = 0; length < bytes.length; length++)
      expect(() => restoreEnsemble(bytes.subarray(0, length))).toThrow("cut short");
  });

  test("are refused when any bit is flipped", () => {
    for (let bit = 0; bit < 8 * bytes.length; bit++) {
      const flipped = bytes.slice();
      flipped[bit >> 3] ^= 1 << (bit & 7);
      expect(() => restoreEnsemble(flipped)).toThrow(/damaged|cut short|not a lexgrad snapshot/);
    }
  });

  test.each([
    ["newer", resealed(bytes, (copy) => copy.writeUInt32LE(4, 8)), /newer lexgrad.*version 4/],
    ["longer", Buffer.concat([bytes, Buffer.from("\n")]), /damaged.*should have/],
    [
      "miscounted",
      resealed(bytes, (copy) => copy.write('"members":3', copy.indexOf('"members"'))),
      /do not fit/,
    ],
    ["of another kind", Buffer.from("x0,p0\n1,2\n"), /not a lexgrad snapshot/],
    ["text", "LEXGRADS", /bytes must be a Uint8Array/],
  ])("are refused when %s", (_, given, message) => {
    expect(() => restoreEnsemble(given)).toThrow(message);
  });
});
