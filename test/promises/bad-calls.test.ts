import {
  analyzeOrbits,
  createEnsemble,
  integrateBatch,
  measurePeriod,
  morse,
  pendulum,
  polynomial,
} from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { expect, test, vi } from "vitest";

const { NaN: NOT_A_NUMBER, POSITIVE_INFINITY } = Number;
const bySpan = { steps: undefined, tEnd: 1 };

test.each([
  [{ ...bySpan, tEnd: NOT_A_NUMBER }, RangeError, /tEnd must be a finite number; got NaN/],
  [{ dt: 0 }, RangeError, /dt must be .* other than 0; got 0/],
  [{ dt: "0.1" }, TypeError, /dt must be .*; got "0.1"/],
  [{ dt: undefined }, TypeError, /dt must be .*; got undefined/],
  [{ steps: 2.5 }, RangeError, /steps must be a whole number.*; got 2.5/],
  [{ steps: -1 }, RangeError, /steps .*; got -1/],
  [{ steps: 10n }, TypeError, /steps .*; got 10n/],
  [{ tEnd: 1 }, TypeError, /exactly one of steps and tEnd; got both/],
  [{ steps: undefined }, TypeError, /got neither/],
  [{ ...bySpan, dt: 1e-300 }, RangeError, /at most 2\^53/],
  [{ t0: POSITIVE_INFINITY }, RangeError, /t0/],
  [{ x0: undefined }, TypeError, /x0 must be a number or a list/],
  [{ x0: true }, TypeError, /x0 .*; got true/],
  [{ p0: [1, null] }, TypeError, /p0\[1\] must be a number; got null/],
  [{ p0: new BigInt64Array(1) }, TypeError, /p0\[0\]/],
  [{ x0: [1, 2], p0: [1] }, RangeError, /p0 must be .* a list of 2 like x0; got a list of 1/],
  [{ x0: [1, 2], potential: pendulum({ k: [1, 2, 3] }) }, RangeError, /pendulum k must be .* list of 2/],
  [{ mass: 0 }, RangeError, /mass must be a positive/],
  [{ mass: [1, -1] }, RangeError, /mass\[1\] must be positive; got -1/],
  [{ mass: null }, TypeError, /mass/],
  [{ method: "leapfrogg" }, RangeError, /method must be one of .*Did you mean "leapfrog"/],
  [{ method: "constructor" }, RangeError, /method/],
  [{ tend: 3 }, TypeError, /Unknown option "tend".*Did you mean "tEnd"/],
  [{ save_every: 3 }, TypeError, /Did you mean "saveEvery"/],
  [{ saveEvery: 0 }, RangeError, /saveEvery/],
  [{ saveEvery: 1, saveAt: [0] }, TypeError, /saveEvery and saveAt/],
  [{ saveEvery: 1, steps: 1e12 }, RangeError, /Raise saveEvery/],
  [{ saveAt: [0, 2] }, RangeError, /saveAt\[1\] must be a time from 0 to 1; got 2/],
  [{ saveAt: [0.5, 0.2] }, RangeError, /saveAt\[1\] must be in the order/],
  [{ saveAt: [NOT_A_NUMBER] }, RangeError, /saveAt\[0\]/],
  [{ potential: pendulum }, TypeError, /potential must be a built-in such as pendulum\(\).*; got a function/],
  [{ potential: { V: Math.cos, dV: Math.sin } }, TypeError, /potential.d2V must be a function/],
  [{ potential: { kind: "pendulm", params: {} } }, RangeError, /Did you mean "pendulum"/],
  [{ params: { k: 2 } }, TypeError, /params is for formulas/],
  [
    { potential: "k*x^2", params: { k: 1, kk: 2 } },
    TypeError,
    /params has "kk", which the formula does not use/,
  ],
  [{ potential: "k*x^2", params: { k: true } }, TypeError, /params.k must be/],
  [{ tolerance: 1e-6 }, TypeError, /tolerance needs tEnd/],
  [{ ...bySpan, tolerance: 0 }, RangeError, /tolerance/],
  [{ ...bySpan, tolerance: 1e-6, method: "leapfrog" }, RangeError, /method must be one that keeps energy/],
  [{ ...bySpan, tolerance: 1e-6, saveEvery: 2 }, TypeError, /give saveAt/],
  [{ maxSteps: 5 }, TypeError, /maxSteps needs tolerance/],
  [{ crossing: { x: 0, p: 0 } }, TypeError, /exactly one of x and p/],
  [{ crossing: { x: 0, direction: "upp" } }, RangeError, /Did you mean "up"/],
  [{ crossing: { x: 0, stop: 1 } }, TypeError, /crossing.stop must be true or false/],
  [{ crossing: { x: 0 }, skipPeriods: true }, TypeError, /skipPeriods and crossing/],
  [{ spatialPeriod: -1 }, RangeError, /spatialPeriod/],
])("%o is refused before any work", (change, Kind, message) => {
  const V = vi.fn(() => 0);
  const options = { potential: { V, dV: V, d2V: V }, x0: 0, p0: 1, dt: 0.1, steps: 10, ...change };
  for (const run of [integrateBatch, reference]) {
    expect(() => run(options)).toThrow(Kind);
    expect(() => run(options)).toThrow(message);
  }
  expect(V).not.toHaveBeenCalled();
});

const system = { potential: pendulum(), x0: 0, p0: 1 };

test.each([
  [() => integrateBatch(), /options must be a plain object/],
  [() => pendulum(2), /parameters of pendulum must be a plain object; got 2/],
  [() => morse({ d: 2 }), /Did you mean "D"/],
  [() => polynomial([]), /a list of 1 to 256/],
  [() => polynomial([0, "1"]), /polynomial c1/],
  [() => createEnsemble({ ...system, dt: 0.1, steps: 3 }), /Unknown option "steps"/],
  [() => createEnsemble({ ...system, dt: 0.1 }).advance(-1), /steps must be a whole number/],
  [() => measurePeriod({ ...system, dt: 0.1, periods: 0 }), /periods must be a whole number from 1/],
  [() => analyzeOrbits({ ...system, dt: 0.1 }), /Unknown option "dt"/],
  [
    () => reference({ ...system, tEnd: 1, tolerance: 1e-6, method: "locally-exact" }),
    /tolerance with any method but "series"; import integrateBatch from "lexgrad"/,
  ],
])("the other functions check their arguments too: %#", (call, message) => {
  expect(call).toThrow(message);
});
