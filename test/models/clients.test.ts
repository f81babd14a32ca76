// The ways to write a model go into snapshots, and keep their bits there. test/support/remote-jobs.ts sends them to workers.
import { readFileSync } from "node:fs";
import { createEnsemble, integrateBatch, restoreEnsemble } from "lexgrad";
import { expect, test } from "vitest";
import { typeErrorsOf } from "../support/type-errors.ts";
import { expectValues } from "../systems/hard/support.ts";
import { succeeded } from "../systems/support.ts";
import { MODEL, STEPS_SAVED } from "./stored.ts";

const versionOf = (bytes) => Buffer.from(bytes).readUInt32LE(8);

test.each([{}, { tolerance: 1e-10 }])("a restored ensemble has the bits of one call: %j", (more) => {
  const tables = structuredClone(MODEL.tables);
  const first = createEnsemble({ ...MODEL, tables, ...more });
  tables.F.values.fill(99);
  first.advance(STEPS_SAVED);
  const ensemble = restoreEnsemble(first.snapshot());
  ensemble.advance(45 - STEPS_SAVED);
  const { samples } = succeeded(
    integrateBatch({ ...MODEL, ...more, dt: more.tolerance ? undefined : 0.1, tEnd: 9, saveAt: [4.5] }),
  );
  expect([succeeded(ensemble).x, ensemble.p, ensemble.v]).toEqual([samples.x, samples.p, samples.v]);
});

test("a stored model opens whole, and goes on", () => {
  const bytes = readFileSync(new URL("../fixtures/snapshot-v3/model.snapshot", import.meta.url));
  const ensemble = restoreEnsemble(bytes);
  expect(Buffer.from(ensemble.snapshot())).toEqual(bytes);
  ensemble.advance(40 - STEPS_SAVED);
  expectValues(succeeded(ensemble).v.q2, [5.5, 6, 6.5], 1e-12);
});

test.each([{ define: { k: 1 } }, { x0: "1/2" }, { force: "floor(t)" }, { x0: { "q[i = 1..1]": 0 } }])(
  "%j needs version 3",
  (more) => {
    expect(versionOf(createEnsemble({ force: "1", x0: 0, p0: 0, dt: 1, ...more }).snapshot())).toBe(3);
  },
);

test("the types follow the options", () => {
  const consumer = `
    import { integrateBatch, type Table } from "lexgrad";
    const F: Table = { at: [0, 1], values: new Float64Array(2), outside: "hold" };
    const time = { dt: 0.1, steps: 1 };
    const chain = integrateBatch({ ...time, define: { N: 3, r: "q1" }, tables: { F }, force: { "q[i = 1..N]": "F(t)" },
      x0: { "q[i = 1..N]": "i" }, v0: "0", mass: { q1: "k", q2: 1, q3: [2] }, params: { k: "2" } });
    export const lists: Float64Array[] = [chain.x.q2, chain.p.q3, integrateBatch({ ...time, force: "1", x0: "pi", p0: 0 }).x];
    const swing = integrateBatch({ ...time, lagrangian: "v_a^2", x0: { a: "1" }, v0: 0, saveEvery: 1 });
    export const velocities: Float64Array[] = [swing.v.a, swing.samples.v.a];
    // @ts-expect-error
    integrateBatch({ ...time, force: "1", x0: 0, p0: 0, tables: { F: { ...F, outside: "clamp" } } });
    // @ts-expect-error
    swing.x.b;
  `;
  expect(typeErrorsOf(consumer)).toBe("");
});
