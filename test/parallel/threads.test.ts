import { execFile } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { integrateBatch, pendulum } from "lexgrad";
import { integrateParallel } from "lexgrad/parallel";
import { describe, expect, test } from "vitest";
import { ENDLESS, expectSameBits, spread } from "../support/remote-jobs.ts";
import { watchThreads } from "./watching.ts";

describe("a bad call rejects before any thread starts", () => {
  const line = (x) => x;
  test.each([
    [{ workers: 0 }, RangeError, /workers must be a whole number from 1 .*got 0/],
    [{ workers: 1.5 }, RangeError, /workers/],
    [{ workers: "2" }, TypeError, /workers/],
    [{ worker: 2 }, TypeError, /Did you mean "workers"/],
    [{ signal: new AbortController() }, TypeError, /signal must be an AbortSignal/],
    [{ signal: null }, TypeError, /signal must be an AbortSignal/],
    [{ onProgress: true }, TypeError, /onProgress must be a function/],
    [{ dt: 0 }, RangeError, /dt must be/],
    [{ mass: [1, 1, -1] }, RangeError, /mass\[2\]/],
    [{ potential: "cos(x" }, TypeError, /at character/],
    [{ potential: { V: line, dV: line, d2V: line } }, TypeError, /JavaScript functions.*integrateBatch/],
    [{ signal: AbortSignal.abort() }, DOMException, /aborted/],
  ])("%o", async (change, Kind, message) => {
    const threads = watchThreads();
    const error = await integrateParallel({ ...ENDLESS, ...change }).catch((thrown) => thrown);
    await new Promise(setImmediate);
    expect(error).toBeInstanceOf(Kind);
    expect(error.message).toMatch(message);
    expect(threads).toEqual([]);
  });
});

describe("a dead worker", () => {
  test("has its share run again", async () => {
    // The first message says that the thread is ready, and is answered with a slice of many milliseconds.
    const threads = watchThreads(
      (thread, count) => count <= 2 && once(thread, "message").then(() => thread.terminate()),
    );
    const options = {
      potential: pendulum(),
      x0: 0,
      p0: spread(200, 0.1, 3),
      dt: 0.02,
      steps: 5e4,
      crossing: { x: 1 },
    };
    expectSameBits(await integrateParallel({ ...options, workers: 2 }), integrateBatch(options));
    expect(threads.length).toBeGreaterThan(2);
  });

  test("that keeps dying ends the job", async () => {
    const threads = watchThreads((thread) => thread.terminate());
    await expect(integrateParallel(ENDLESS)).rejects.toThrow(/A worker died or failed to start 3 times/);
    expect(threads).toHaveLength(3);
  });
});

test("the process exits by itself after a result and after an abort", async () => {
  const script = `
    import { integrateParallel } from "lexgrad/parallel";
    const options = { potential: "x^2/2", x0: [1, 2, 3], p0: 0, dt: 0.1, workers: 2 };
    console.log((await integrateParallel({ ...options, tEnd: Math.PI })).x[2].toFixed(9));
    await integrateParallel({ ...options, steps: 1e15, signal: AbortSignal.timeout(300) }).catch((e) => console.log(e.name));`;
  const { stdout, stderr } = await promisify(execFile)(
    process.execPath,
    ["--input-type=module", "-e", script],
    { timeout: 60_000 },
  );
  expect({ stdout, stderr }).toEqual({ stdout: "-3.000000000\nTimeoutError\n", stderr: "" });
});
