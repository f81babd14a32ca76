// Systems whose terms are rolled into loops: their motions, and their bits.
import { createEnsemble, integrate, integrateBatch, restoreEnsemble } from "lexgrad";
import { integrateParallel } from "lexgrad/parallel";
import { integrateBatch as reference } from "lexgrad/reference";
import { describe, expect, test } from "vitest";
import { checkJob } from "../../../src/options/job.ts";
import { runSlice } from "../../../src/parallel/slice.ts";
import { expectSameBits } from "../../support/remote-jobs.ts";
import {
  crossed,
  errorOf,
  evenly,
  expectClose,
  expectStatus,
  IMPLICIT_METHODS,
  stateOf,
  succeeded,
} from "../../systems/support.ts";

const upTo = (count) => [...Array(count).keys()];
const byIndex = (prefix, count, entry) => Object.fromEntries(upTo(count).map((k) => [prefix + k, entry(k)]));
const sumOver = (count, term) => upTo(count).map(term).join(" + ");
const pairsOf = (count) => upTo(count).flatMap((j) => upTo(j).map((i) => [i, j]));
const wave = (size) => (k) => size.map((one) => one * Math.sin(1 + 0.7 * k));

const pluginOf = (job, needs = { order: 12, restoresEnergy: true }) => checkJob(job).system.pluginFor(needs);

/** Equal moons on a circle around a planet. They turn as one, at the rate that Maxwell found for a ring. */
function ring(moons, mass = 1e-6) {
  const pull = upTo(moons - 1).reduce((sum, k) => sum + 1 / (4 * Math.sin((Math.PI * (k + 1)) / moons)), 0);
  const rate = Math.sqrt(1 + mass * pull);
  const angle = (k, t) => (2 * Math.PI * k) / moons + rate * t;
  const inPlane = (x, y) => ({ ...byIndex("x", moons, x), ...byIndex("y", moons, y) });
  const at = (t) =>
    inPlane(
      (k) => Math.cos(angle(k, t)),
      (k) => Math.sin(angle(k, t)),
    );
  const attractions = pairsOf(moons).map(
    ([i, j]) => `- ${mass ** 2}/sqrt((x${i} - x${j})^2 + (y${i} - y${j})^2)`,
  );
  return {
    at,
    job: {
      potential: `${sumOver(moons, (k) => `-${mass}/hypot(x${k}, y${k})`)} ${attractions.join(" ")}`,
      x0: at(0),
      v0: inPlane(
        (k) => -rate * Math.sin(angle(k, 0)),
        (k) => rate * Math.cos(angle(k, 0)),
      ),
      mass,
    },
  };
}

/** Each takes a list that tells its members apart. Odd and even numbers of terms both occur. */
const SYSTEMS = {
  "a chain with masses and a parameter for each bond": (sizes) => ({
    potential: sumOver(41, (k) => `k${k}*(q${k + 1} - q${k})^2/2 + (q${k + 1} - q${k})^4/4`),
    params: byIndex("k", 41, (k) => (k === 3 ? sizes.map((size) => 1 + size) : 1 + k / 50)),
    x0: byIndex("q", 42, wave(sizes)),
    p0: 0,
    mass: byIndex("q", 42, (k) => 1 + (k % 3)),
  }),
  "charges of both signs in a driven trap": (sizes) => ({
    potential: `${sumOver(8, (k) => `(1 + 0.3*cos(2*t))*x${k}^2 + y${k}^2`)} + ${pairsOf(8)
      .map(([i, j]) => `${(-1) ** (i + j) * 0.02}/sqrt(0.5 + (x${i} - x${j})^2 + (y${i} - y${j})^2)`)
      .join(" + ")}`,
    x0: { ...byIndex("x", 8, (k) => k - 4), ...byIndex("y", 8, wave(sizes)) },
    p0: 0,
  }),
  "a damped lattice of pendulums": (sizes) => ({
    potential: sumOver(30, (k) => `-cos(a${k}) - cos(a${k} - a${(k + 1) % 30})`),
    force: byIndex("a", 30, (k) => `-0.1*v_a${k}${k === 0 ? " + sin(t)" : ""}`),
    x0: byIndex("a", 30, wave(sizes)),
    p0: 0,
  }),
  "spins that share their sines": (sizes) => ({
    hamiltonian: sumOver(
      25,
      (k) => `p_a${k}^2/(2 + cos(a${k})) + sin(a${k})*sin(a${(k + 1) % 25})*exp(-p_a${k}^2)`,
    ),
    x0: byIndex("a", 25, wave(sizes)),
    p0: 0.2,
  }),
  "phases in a mean field": (sizes) => {
    const [cosines, sines] = ["cos", "sin"].map((f) => `(${sumOver(40, (k) => `${f}(a${k})`)})/40`);
    return {
      rates: byIndex("a", 40, (k) => `${k / 40} + ${sines}*cos(a${k}) - ${cosines}*sin(a${k})`),
      x0: byIndex("a", 40, wave(sizes)),
    };
  },
  "Lorenz's atmosphere of 1996": (sizes) => ({
    rates: byIndex("u", 61, (k) => `(u${(k + 1) % 61} - u${(k + 59) % 61})*u${(k + 60) % 61} - u${k} + 2`),
    x0: byIndex("u", 61, wave(sizes)),
  }),
  "beads in Hertz contact": (sizes) => ({
    potential: sumOver(24, (k) => `0.4*max(q${k} - q${k + 1}, 0)^2.5`),
    x0: byIndex("q", 25, (k) => 0.03 * k),
    p0: byIndex("q", 25, (k) => (k % 6 === 0 ? sizes : 0)),
  }),
  "blocks with dry friction": (sizes) => ({
    potential: sumOver(19, (k) => `(q${k + 1} - q${k})^2/2 + (q${k + 1} - q${k})^4`),
    force: byIndex("q", 20, (k) => `-0.05*sign(v_q${k})`),
    x0: byIndex("q", 20, wave(sizes)),
    p0: 0,
  }),
  "a chain whose end meets a buffer": (sizes) => ({
    potential: `${sumOver(35, (k) => `exp(q${k} - q${k + 1})`)} + 3*max(q35 - 0.3, 0)^2`,
    x0: byIndex("q", 36, wave(sizes)),
    p0: 0,
  }),
};

describe.each(Object.keys(SYSTEMS))("%s", (name) => {
  const jobOf = (sizes, stepping) => ({ ...SYSTEMS[name](sizes), tEnd: 1.5, ...stepping });

  test("is rolled", () => {
    expect(pluginOf(jobOf([0.5], { tolerance: 1e-9 })).loops).toBeDefined();
  });

  test("moves as in the reference, which has no loops", () => {
    const truth = succeeded(reference(jobOf([0.5], { tolerance: 1e-11 })));
    const errorWith = (stepping) => errorOf(succeeded(integrateBatch(jobOf([0.5], stepping))), truth);
    expect(errorWith({ tolerance: 1e-11 })).toBeLessThan(1e-8);
    expect(errorWith({ dt: 0.002 })).toBeLessThan(1e-5);
  });

  test.each([{ tolerance: 1e-7 }, { dt: 0.05 }])(
    "has the same bits alone, in a pair and as the odd one, with %o",
    (stepping) => {
      const sizes = [0.3, 0.6, 0.45, 0.2, 0.5];
      const batch = succeeded(integrateBatch(jobOf(sizes, stepping)));
      for (const [member, size] of sizes.entries()) {
        const alone = succeeded(integrateBatch(jobOf([size], stepping)));
        expect([stateOf(alone), alone.energyError?.[0]]).toEqual([
          stateOf(batch, member),
          batch.energyError?.[member],
        ]);
      }
    },
  );
});

test.each([
  [{ tolerance: 1e-12 }, 1e-10],
  [{ dt: 0.1, method: "series" }, 1e-10],
  [{ dt: 0.002, method: "leapfrog" }, 2e-5],
  [{ tolerance: 1e-7, method: "locally-exact" }, 1e-5],
  ...IMPLICIT_METHODS.map((method) => [{ dt: 0.004, method }, 1e-4]),
])("a ring of 15 moons turns as one, with %o", (stepping, tolerance) => {
  const { job, at } = ring(15);
  const { x } = succeeded(integrateBatch({ ...job, tEnd: 2, ...stepping }));
  expectClose(
    Object.values(x).map(([value]) => value),
    Object.values(at(2)),
    tolerance,
  );
});

test.each([{ tolerance: 1e-6 }, { dt: 0.1 }])("the ring keeps its energy, with %o", (stepping) => {
  const { energy, energyError } = succeeded(integrateBatch({ ...ring(15).job, tEnd: 300, ...stepping }));
  expect(Math.abs(energyError[0] / energy[0])).toBeLessThan(1e-14);
});

// The reference's matrices make it slow, and one long step shows an error in the Jacobian as well as many.
test.each([
  "charges of both signs in a driven trap",
  "phases in a mean field",
  "spins that share their sines",
])("a locally exact step is that of the reference: %s", (name) => {
  const job = { ...SYSTEMS[name]([0.5]), dt: 0.2, steps: 1 };
  expect(errorOf(succeeded(integrateBatch(job)), succeeded(reference(job)))).toBeLessThan(1e-12);
});

test("the code does not grow with the terms", () => {
  const [few, many] = [12, 60].map((moons) => pluginOf({ ...ring(moons).job, tEnd: 1, tolerance: 1e-9 }));
  // There are 24 times the terms. Only the masses' inverses are written out.
  expect(many.bytes.length / few.bytes.length).toBeLessThan(1.25);
});

test.each([{ tolerance: 1e-9 }, { dt: 0.01 }])(
  "two of many bodies that collide fail, with %o",
  (stepping) => {
    const attractions = pairsOf(12).map(([i, j]) => `-1/sqrt((x${i} - x${j})^2 + (y${i} - y${j})^2)`);
    const x0 = { ...byIndex("x", 12, (k) => (k === 7 ? [601, 700] : 100 * k)), ...byIndex("y", 12, () => 0) };
    const result = integrateBatch({ potential: attractions.join(" "), x0, p0: 0, tEnd: 2, ...stepping });
    expect(Array.from(result.status, (status) => status > 1)).toEqual([true, false]);
    // Two unit masses fall together from a distance of 1 in the time π/4.
    expect(Math.abs(result.failures.t[0] - Math.PI / 4)).toBeLessThan(0.03);
  },
);

test("a fixed step that would leap a barrier fails, in any one of many terms", () => {
  const potential = sumOver(40, (k) => `5*exp(-1e6*(q${k} - 0.55)^2)`);
  const p0 = byIndex("q", 40, (k) => (k === 27 ? [1, 0.1, 4] : 0.01));
  const result = integrateBatch({ potential, x0: byIndex("q", 40, () => 0), p0, dt: 0.1, steps: 10 });
  expectStatus(result, "Singularity", "Ok", "Ok");
});

test.each(crossed([1024, 4096], [{ tolerance: 1e-12 }, { dt: 0.5 }]))(
  "a mode of a chain of %d, with %o",
  (count, stepping) => {
    const angle = (333 * Math.PI) / (count + 1);
    const name = (k) => (k < 0 || k === count ? 0 : `q${k}`);
    const potential = sumOver(count + 1, (k) => `(${name(k)} - ${name(k - 1)})^2/2`);
    const x0 = byIndex("q", count, (k) => Math.sin(angle * (k + 1)));
    const { x } = succeeded(integrateBatch({ potential, x0, p0: 0, tEnd: 6, ...stepping }));
    const truth = Object.values(x0).map((start) => start * Math.cos(12 * Math.sin(angle / 2)));
    expectClose(
      Object.values(x).map(([value]) => value),
      truth,
      1e-10,
    );
  },
);

test("many coordinates need no shape in common", () => {
  // Each force is a power of t, spelled in a way of its own.
  const force = byIndex(
    "q",
    140,
    (k) => `t^${1 + (k % 20)}*${"(1 + t)*".repeat(Math.floor(k / 20))}1/(1 + t)^${Math.floor(k / 20)}`,
  );
  const { p } = succeeded(
    integrateBatch({ force, x0: byIndex("q", 140, () => 0), p0: 0, tEnd: 1, tolerance: 1e-12 }),
  );
  expectClose(
    Object.values(p).map(([value]) => value),
    upTo(140).map((k) => 1 / (2 + (k % 20))),
    1e-10,
  );
});

describe.each([{ tolerance: 1e-9 }, { dt: 0.05 }])("a large system in every client, with %o", (stepping) => {
  const systemOf = (sizes) => ({
    ...SYSTEMS["a chain with masses and a parameter for each bond"](sizes),
    ...stepping,
  });
  const sizes = evenly(69, 0.1, 0.6).with(20, Number.NaN);
  const events = { tEnd: 9, saveAt: [0, 0.77], crossing: { when: "v_q5" } };

  test("samples and crossings belong to their members", () => {
    const whole = integrateBatch({ ...systemOf(sizes), ...events });
    expectStatus(whole, ...sizes.map((size) => (Number.isNaN(size) ? "NonFinite" : "Ok")));
    for (const member of [0, 21, 37, 68]) {
      const alone = succeeded(integrateBatch({ ...systemOf([sizes[member]]), ...events }));
      expect(alone.crossings.t.length).toBeGreaterThan(0);
      expect(whole.crossings.t.filter((_, k) => whole.crossings.member[k] === member)).toEqual(
        alone.crossings.t,
      );
      expect(stateOf(whole.samples, sizes.length + member)).toEqual(stateOf(alone.samples, 1));
    }
  });

  test("pauses and workers change no bit", async () => {
    const options = { ...systemOf(sizes.slice(17, 24)), ...events, tEnd: 150 };
    const whole = integrateBatch(options);
    let [outcome, slices] = [{}, 0];
    for (; !outcome.result; slices++)
      outcome = structuredClone(runSlice({ options, run: outcome.run, budgetMs: 0 }));
    expect(slices).toBeGreaterThan(4);
    expectSameBits(outcome.result, whole);
    expectSameBits(await integrateParallel({ ...options, workers: 2 }), whole);
  });

  test("nor do snapshots", () => {
    const job = { dt: 0.05, ...systemOf(sizes.slice(18, 23)) };
    const straight = createEnsemble(job);
    straight.advance(60);
    let paused = createEnsemble(job);
    for (const steps of [0, 1, 22, 37]) {
      paused.advance(steps);
      paused = restoreEnsemble(paused.snapshot());
    }
    expectStatus(straight, "Ok", "Ok", "NonFinite", "Ok", "Ok");
    expect(upTo(5).map((member) => stateOf(paused, member))).toEqual(
      upTo(5).map((member) => stateOf(straight, member)),
    );
  });

  test("a trajectory ends where the batch does", () => {
    const { job, at } = ring(15);
    const { x } = integrate({ ...job, tEnd: 2, ...stepping });
    const ends = Object.values(x).map((list) => list.at(-1));
    expect(ends).toEqual(stateOf(succeeded(integrateBatch({ ...job, tEnd: 2, ...stepping }))).slice(0, 30));
    expectClose(ends, Object.values(at(2)), 1e-3);
  });
});

describe("a branch that no lane takes", () => {
  const job = (x) => ({
    potential: "-log(1 + hypot(x, y))/hypot(x, y)",
    x0: { x, y: 0 },
    p0: { x: 0, y: 0.05 },
    tEnd: 9,
    tolerance: 1e-10,
  });

  test("changes no bit of a member whose neighbour takes it", () => {
    const starts = [3, 0.01, 5, 4, 0.02, 0.03, 1];
    const batch = succeeded(integrateBatch(job(starts)));
    for (const [member, start] of starts.entries())
      expect(stateOf(succeeded(integrateBatch(job([start]))))).toEqual(stateOf(batch, member));
  });
});
