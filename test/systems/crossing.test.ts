import { integrate, integrateBatch } from "lexgrad";
import { describe, expect, test } from "vitest";
import { expectWithin } from "../support/checks.ts";
import {
  crossed,
  evenly,
  expectClose,
  expectStatus,
  KEPLER,
  MOTIONS,
  stateOf,
  succeeded,
} from "./support.ts";

const { cos, sin, PI } = Math;

// All follow x = cos t exactly. The first two run in the scalar engine.
const ENGINES = [
  { dt: 0.25 },
  { tolerance: 1e-12, method: "locally-exact-8" },
  { dt: 0.25, force: "0" },
  { dt: 0.25, method: "locally-exact-midpoint" },
  { tolerance: 1e-12, method: "locally-exact", force: "0" },
  { dt: 0.25, method: "series" },
  { tolerance: 1e-13 },
];

describe.each(crossed(ENGINES, [1, -1]))("with %o, in the direction %d of time", (stepping, sign) => {
  const run = (crossing, more = {}) =>
    integrateBatch({ potential: "x^2/2", x0: 1, p0: 0, tEnd: 10 * sign, ...stepping, crossing, ...more });

  test("a start that rounding has put beside the level does not count", () => {
    for (const cycles of evenly(8, 1, 8)) {
      const t0 = (2 * PI * cycles) / 1.2;
      const result = run({ when: "sin(1.2*t)", stop: true }, { t0, tEnd: t0 + 4 * sign });
      expectStatus(result, "Stopped");
      expectClose(result.crossings.t, [t0 + (sign * PI) / 1.2], 1e-10);
    }
  });

  function expectTimes(crossing, times, more) {
    const { crossings } = succeeded(run(crossing, more));
    expectClose(
      crossings.t,
      times.map((t) => sign * t),
      1e-10,
    );
    expectClose(
      [...crossings.x, ...crossings.p],
      [...times.map(cos), ...times.map((t) => -sign * sin(t))],
      1e-10,
    );
  }

  test("a formula's zeros, of which one at the start does not count", () => {
    expectTimes({ when: "x*v" }, evenly(6, PI / 2, 3 * PI));
  });

  test("direction is that of rising t", () => {
    const [falling, rising] = sign > 0 ? ["down", "up"] : ["up", "down"];
    expectTimes({ when: "x", direction: falling }, [PI / 2, 2.5 * PI]);
    expectTimes({ when: "x", direction: rising }, [1.5 * PI]);
  });

  test("after, for a formula and for a level", () => {
    expectTimes({ when: "p", after: 3.15 * sign }, [2 * PI, 3 * PI]);
    expectTimes({ x: 0, after: 4.71 * sign }, [1.5 * PI, 2.5 * PI]);
  });

  test("zeros on points of the grid count once, the last one too", () => {
    expectTimes({ when: "(t^2 - 1)*(t^2 - 6.25)*(t^2 - 100)" }, [1, 2.5, 10]);
    expectTimes({ when: "sin(2*pi*t)" }, evenly(19, 0.5, 9.5), { tEnd: 9.75 * sign });
  });

  test("two zeros close together", () => {
    const angle = Math.acos(0.9999);
    expectTimes({ when: "x + 0.9999" }, [PI - angle, PI + angle], { tEnd: 4 * sign });
  });

  test("a formula that is faster than the motion", () => {
    expectTimes({ when: "sin(40*t)" }, evenly(127, PI / 40, (127 * PI) / 40));
  });

  test("a jump over zero is no crossing", () => {
    expect(succeeded(run({ when: "sign(x)" })).crossings.t).toHaveLength(0);
  });

  test("a formula with a kink", () => {
    expectTimes(
      { when: "abs(x) - 0.5" },
      [1, 2, 4, 5, 7, 8].map((k) => (k * PI) / 3),
    );
  });

  test("a period for each member", () => {
    const { crossings } = succeeded(run({ when: "cos(w*t)" }, { params: { w: [0.2, 0.1, 0.5] } }));
    expect([...crossings.member]).toEqual([0, 2, 2]);
    expectClose(
      crossings.t,
      [2.5, 1, 3].map((k) => sign * k * PI),
      1e-10,
    );
  });

  test("a stop at the first zero after a time", () => {
    const result = run({ when: "x", after: 2 * sign, stop: true }, { saveAt: [4.7 * sign, 4.72 * sign] });
    expectStatus(result, "Stopped");
    expectClose([...result.crossings.t, ...stateOf(result)], [1.5 * PI * sign, 0, sign], 1e-10);
    expect(Array.from(result.samples.x, Number.isNaN)).toEqual([false, true]);
  });
});

test.each([{ tolerance: 1e-12 }, { dt: 0.002, method: "locally-exact-symmetric" }])(
  "periapses, with %o",
  (stepping) => {
    const job = {
      potential: KEPLER,
      x0: { x: 1.5, y: 0 },
      p0: { x: 0, y: 3 ** -0.5 },
      tEnd: 20,
      ...stepping,
    };
    const { crossings } = succeeded(
      integrateBatch({ ...job, crossing: { when: "x*v_x + y*v_y", direction: "up" } }),
    );
    expectClose([...crossings.t, ...crossings.x.x], [PI, 3 * PI, 5 * PI, -0.5, -0.5, -0.5], 1e-8);
  },
);

test("a Poincaré section lies on its plane and keeps energy, at any tolerance", () => {
  const job = { ...MOTIONS["Henon-Heiles"].job, tEnd: 300, tolerance: 1e-4 };
  const { crossings, energy } = succeeded(
    integrateBatch({ ...job, crossing: { when: "x", direction: "up" } }),
  );
  expect(crossings.t.length).toBeGreaterThan(80);
  for (const [k, member] of crossings.member.entries()) {
    const [x, y, px, py] = stateOf(crossings, k);
    expectWithin(x, 0, 1e-14);
    expect(px).toBeGreaterThan(0);
    expectWithin((px * px + py * py + y * y) / 2 - y ** 3 / 3, energy[member], 1e-15);
  }
});

test("the turns of a block with dry friction, up to its last stop", () => {
  const job = { potential: "x^2/2", force: "-0.3*sign(v)", x0: 2, p0: 0, tEnd: 20, tolerance: 1e-12 };
  const { crossings } = succeeded(integrateBatch({ ...job, crossing: { when: "v" } }));
  expectClose([...crossings.t, ...crossings.x], [PI, 2 * PI, 3 * PI, -1.4, 0.8, -0.2], 1e-10);
});

test("with fixed steps, a formula's poles are no crossings", () => {
  const job = {
    potential: "x^2/2",
    force: "0",
    x0: 1,
    p0: 0,
    dt: 0.1,
    tEnd: 10,
    crossing: { when: "tan(t)" },
  };
  expectClose(succeeded(integrateBatch(job)).crossings.t, [PI, 2 * PI, 3 * PI], 1e-12);
});

test("a stop comes before a pole, and ends the curve of integrate", () => {
  const crossing = { when: "x - 0.5", stop: true };
  const { t, x } = integrate({ potential: "-1/x", x0: 1, p0: 0, tEnd: 9, tolerance: 1e-12, crossing });
  expectClose([t.at(-1), x.at(-1)], [(PI / 4 + 0.5) / Math.SQRT2, 0.5], 1e-11);
});

test.each([{}, { force: "0" }])("a pole is no crossing, with %o", (system) => {
  const job = { potential: "x^2/2", x0: 1, p0: 0, dt: 0.25, tEnd: 5, crossing: { when: "tan(t)" } };
  expectClose(succeeded(integrateBatch({ ...job, ...system })).crossings.t, [PI], 1e-10);
});
