// Tests that start many threads, or wait for their reports.

import { integrateBatch } from "lexgrad";
import { integrateParallel } from "lexgrad/parallel";
import { describe, expect, test } from "vitest";
import { watchThreads } from "../../parallel/watching.ts";
import { ENDLESS, expectSameBits, JOBS, spread } from "../../support/remote-jobs.ts";

/** Runs until the job has reported `count` times, then aborts it. */
async function firstReports(options, count) {
  const stop = new AbortController();
  const reason = new Error("Seen enough");
  const fractions = [];
  const onProgress = (fraction) => fractions.push(fraction) === count && stop.abort(reason);
  await expect(integrateParallel({ ...options, signal: stop.signal, onProgress })).rejects.toBe(reason);
  return fractions;
}

describe("the bits of one integrateBatch call", () => {
  test.each(Object.entries(JOBS))("with 1, 2 and 5 workers: %s", async (_, options) => {
    const before = structuredClone(options);
    const expected = integrateBatch(options);
    for (const workers of [1, 2, 5])
      expectSameBits(await integrateParallel({ ...options, workers }), expected);
    expectSameBits(options, before);
  });

  test("though the caller changes the inputs meanwhile", async () => {
    const options = structuredClone({ ...JOBS.crossings, saveAt: [1, 2] });
    const expected = integrateBatch(options);
    const running = integrateParallel({ ...options, workers: 1 });
    options.p0.fill(0);
    options.saveAt[0] = 0;
    options.crossing.p = 1;
    options.potential.params.k = 2;
    expectSameBits(await running, expected);
  });

  test("with inherited options", async () => {
    const options = Object.create({ ...JOBS.crossings, crossing: Object.create({ x: 1 }) });
    expectSameBits(await integrateParallel(options), integrateBatch(options));
  });
});

describe("progress and abort", () => {
  test.each([
    ["fixed steps", ENDLESS],
    ["variable steps", { ...ENDLESS, steps: undefined, tEnd: 1e12, tolerance: 1e-9, maxSteps: 1e15 }],
    ["samples too large to pause often", { ...ENDLESS, saveEvery: 2e8 }],
  ])("answer for one member that would take years: %s", async (_, options) => {
    const threads = watchThreads();
    const fractions = await firstReports(options, 4);
    expect(fractions).toEqual([...new Set(fractions)].sort((a, b) => a - b));
    expect(fractions[0]).toBeGreaterThan(0);
    expect(fractions[3]).toBeLessThan(1e-3);
    await expect.poll(() => threads.map(({ threadId }) => threadId), { timeout: 60_000 }).toEqual([-1]);
  });

  test.each([JOBS.crossings, JOBS["no members"]])("only the last report is 1 (%#)", async (options) => {
    const fractions = [];
    await integrateParallel({ ...options, onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.indexOf(1)).toBe(fractions.length - 1);
    expect(fractions.at(-1)).toBe(1);
  });

  test("an error in onProgress ends the job", async () => {
    const onProgress = () => {
      throw new SyntaxError("From the callback");
    };
    await expect(integrateParallel({ ...ENDLESS, onProgress })).rejects.toThrow("From the callback");
  });

  test("five members occupy five workers", async () => {
    const threads = watchThreads();
    await firstReports({ ...ENDLESS, p0: spread(5, 1, 2), workers: 5 }, 1);
    expect(threads).toHaveLength(5);
  });
});
