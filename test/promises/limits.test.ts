// Past a limit, the refusal is prompt and gives a remedy.
import { createEnsemble, describeFailure, integrate, integrateBatch, Status } from "lexgrad";
import { integrateParallel } from "lexgrad/parallel";
import { afterEach, describe, expect, test, vi } from "vitest";
import { compileNow } from "../../src/kernel/binary.ts";

afterEach(() => vi.restoreAllMocks());

const LIGHT = { potential: "x^2/2", mass: 1e-27, x0: 1, p0: 0, tolerance: 1e-9 };
const numberAfter = (words, text) => Number(new RegExp(`${words} ([\\de.]*\\d)`).exec(text)[1]);

describe("a member that runs out of steps", () => {
  function expectForecast(result, steps) {
    expect(result.status[0]).toBe(Status.StepLimit);
    const text = describeFailure(result, 0);
    expect(text).toMatch(/units.*stiff/);
    expect(numberAfter("about", text) / steps).toBeCloseTo(1, 0);
  }

  /** The steps to the end, from a run over a share of the span. */
  function stepsFor(job, share) {
    const { status, stepCounts } = integrateBatch({ ...job, tEnd: share });
    expect(status[0]).toBe(Status.Ok);
    return stepCounts[0] / share;
  }

  test.each([
    ["light", LIGHT, 1e-10],
    ["stiff", { potential: "x^2/2", force: "-1e9*v", x0: 1, p0: 1, tolerance: 1e-9 }, 1e-5],
  ])("is told how many it needs, if it is %s", (_, job, share) => {
    expectForecast(integrateBatch({ ...job, tEnd: 1, maxSteps: 2000 }), stepsFor(job, share));
  });

  test("from any start time, on a thread and in an ensemble", async () => {
    const job = { ...LIGHT, mass: 1e-8 };
    const steps = stepsFor(job, 1);
    const late = { ...job, t0: 100, maxSteps: 500 };
    expectForecast(integrateBatch({ ...late, tEnd: 99 }), steps);
    expectForecast(await integrateParallel({ ...late, tEnd: 101, workers: 1 }), steps);
    const ensemble = createEnsemble({ ...late, dt: 1 });
    ensemble.advance(1);
    expectForecast(ensemble, steps);
  });

  test("in a copy of the result, is told only what is sure", () => {
    const copy = structuredClone(integrateBatch({ ...LIGHT, tEnd: 1, maxSteps: 2000 }));
    expect(copy.status[0]).toBe(Status.StepLimit);
    expect(describeFailure(copy, 0)).toMatch(/more than 2000 steps.*units/);
  });
});

describe("integrate with many coordinates", () => {
  const names = Array.from({ length: 128 }, (_, k) => `q${k}`);
  const springs = {
    potential: names.map((name) => `${name}^2/2`).join(" + "),
    x0: Object.fromEntries(names.map((name) => [name, 1])),
    p0: 0,
    tolerance: 1e-6,
  };

  test("refuses a run that is set to pass the limit on points, long before it does", () => {
    const perTime = integrate({ ...springs, tEnd: 2000 }).t.length / 2000;
    let error;
    try {
      integrate({ ...springs, tEnd: 1e7 });
    } catch (thrown) {
      error = thrown;
    }
    expect(error).toBeInstanceOf(RangeError);
    const { message } = error;
    const limit = numberAfter("is", message);
    expect(limit).toBe(Math.floor(2 ** 29 / 257));
    expect(numberAfter("t =", message) * perTime).toBeLessThan(limit / 16);
    expect(numberAfter("about", message) / (1e7 * perTime)).toBeCloseTo(1, 0);
    expect((1e7 * perTime) / numberAfter("saveEvery:", message)).toBeLessThan(limit);
  });

  test("goes on if a crossing may stop it", () => {
    const { t } = integrate({ ...springs, tEnd: 1e9, crossing: { when: "t - 20000", stop: true } });
    expect(t.length * 257).toBeGreaterThan(2 ** 24);
    expect(t.at(-1)).toBeCloseTo(20_000, 6);
  });
});

describe("what an engine does not take", () => {
  const leb128 = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)]);

  /** A module of one function, with these locals and so many `nop`. */
  function moduleOf(locals, operations) {
    const start = [1, ...leb128(locals), 0x7b];
    const size = start.length + operations + 1;
    const code = [1, ...leb128(size), ...start];
    const head = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 10];
    const before = [...head, ...leb128(code.length + operations + 1), ...code];
    const bytes = new Uint8Array(before.length + operations + 1).fill(1);
    bytes.set(before);
    bytes[bytes.length - 1] = 0x0b;
    return bytes;
  }

  test("a function that is too long, or has too many locals", () => {
    expect(compileNow(moduleOf(1, 100))).toBeInstanceOf(WebAssembly.Module);
    expect(() => compileNow(moduleOf(1, 7_700_000))).toThrow(RangeError);
    expect(() => compileNow(moduleOf(1, 7_700_000))).toThrow(/compile to 7\.7 MB.*Use fewer/);
    expect(() => compileNow(moduleOf(60_000, 1))).toThrow(/does not take.*Use fewer/);
  });

  test("a module that Chrome's main thread refuses, which spoils no later call", () => {
    const job = { x0: 1, p0: 0, dt: 0.1, steps: 1 };
    expect(integrateBatch({ ...job, potential: "x^2" }).status[0]).toBe(Status.Ok);
    const refusal =
      "WebAssembly.Compile is disallowed on the main thread, if the buffer size is larger than 8MB.";
    vi.spyOn(WebAssembly, "Module").mockImplementationOnce(
      class {
        constructor() {
          throw new RangeError(refusal);
        }
      },
    );
    expect(() => integrateBatch({ ...job, potential: "x^6" })).toThrow(/formulas compile to.*in a worker/);
    expect(integrateBatch({ ...job, potential: "x^6" }).status[0]).toBe(Status.Ok);
  });
});
