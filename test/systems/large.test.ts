// Formulas so large that their series are loops, and many coordinates.
import { integrateBatch } from "lexgrad";
import { expect, test } from "vitest";
import { pendulumState } from "../support/exact.ts";
import { expectClose, stateOf, succeeded } from "./support.ts";

const namesOf = (count) => Array.from({ length: count }, (_, k) => `q${k}`);
const byName = (names, entry) => Object.fromEntries(names.map((name, k) => [name, entry(k)]));
const springsBetweenWalls = (names) =>
  [...names, "0"].map((name, k) => `(${name} - ${names[k - 1] ?? 0})^2/2`).join(" + ");

test.each([
  [64, { tolerance: 1e-13 }],
  [128, { tolerance: 1e-13 }],
  [64, { dt: 1.2 }],
  [64, { dt: 1.2, method: "locally-exact-midpoint" }],
])("a mode of a chain of %d springs, with %o", (count, stepping) => {
  const names = namesOf(count);
  const potential = springsBetweenWalls(names);
  const wave = (40 * Math.PI) / (count + 1);
  const x0 = byName(names, (k) => Math.sin(wave * (k + 1)));
  const { x } = succeeded(integrateBatch({ potential, x0, p0: 0, tEnd: 12, ...stepping }));
  expect(Object.keys(x)).toEqual(names);
  const truth = Object.values(x0).map((start) => start * Math.cos(24 * Math.sin(wave / 2)));
  expectClose(
    Object.values(x).map(([value]) => value),
    truth,
    1e-11,
  );
});

test("a chain of 96 springs is driven in one mode, at the default method", () => {
  const names = namesOf(96);
  const potential = springsBetweenWalls(names);
  const wave = (40 * Math.PI) / 97;
  const shape = names.map((_, k) => Math.sin(wave * (k + 1)));
  const force = byName(names, (k) => `${shape[k]}*t`);
  const { x } = succeeded(
    integrateBatch({ potential, force, x0: byName(names, () => 0), p0: 0, dt: 0.5, tEnd: 5 }),
  );
  const omega = 2 * Math.sin(wave / 2);
  const amplitude = (5 - Math.sin(5 * omega) / omega) / omega ** 2;
  expectClose(
    Object.values(x).map(([value]) => value),
    shape.map((share) => share * amplitude),
    1e-11,
  );
});

test("a push runs down a chain at rest", () => {
  // With a free end that starts displaced, q₀ = J₀(2t) + J₂(2t) = J₁(2t)/t until the echo returns.
  const names = namesOf(64);
  const potential = names
    .slice(1)
    .map((name, k) => `(${name} - ${names[k]})^2/2`)
    .join(" + ");
  const result = succeeded(
    integrateBatch({ potential, x0: byName(names, (k) => +(k === 0)), p0: 0, tEnd: 5, tolerance: 1e-12 }),
  );
  expectClose(result.x.q0, [0.04347274616886144 / 5], 1e-11);
  expect(result.stepCounts[0]).toBeLessThan(200);
});

test.each([
  [{ tolerance: 1e-13 }, 1e-10],
  [{ tolerance: 1e-6 }, 1e-4],
  [{ dt: 0.02, method: "locally-exact-symmetric" }, 1e-6],
])("64 pendulums as one system, in a batch and alone, with %o", (stepping, tolerance) => {
  const names = namesOf(64);
  const job = {
    potential: names.map((name) => `-cos(${name})`).join(" "),
    x0: byName(names, () => 0),
    tEnd: 8,
    ...stepping,
  };
  const speeds = (k) => [0.1 + k / 40, 2.9 - k / 100, 1];
  const result = succeeded(integrateBatch({ ...job, p0: byName(names, speeds) }));
  for (const member of [0, 1, 2])
    expectClose(
      stateOf(result, member).slice(0, 64),
      names.map((_, k) => pendulumState(speeds(k)[member], 8).x),
      tolerance,
    );
  expect(stateOf(integrateBatch({ ...job, p0: byName(names, (k) => speeds(k)[1]) }))).toEqual(
    stateOf(result, 1),
  );
});

test("a long sum of every kind of function", () => {
  // With H = f(p) and a force of 1, x is the change of f.
  const kinds = [
    ["sin(#)", Math.sin],
    ["exp(-#)", (u) => Math.exp(-u)],
    ["log(#)", Math.log],
    ["(#)^1.3", (u) => u ** 1.3],
    ["1/(#)", (u) => 1 / u],
    ["atan(#)*tanh(#)", (u) => Math.atan(u) * Math.tanh(u)],
    ["abs(# - 2)^3", (u) => Math.abs(u - 2) ** 3],
  ];
  const terms = Array.from({ length: 70 }, (_, k) => [...kinds[k % kinds.length], 1 + k / 64]);
  const hamiltonian = terms.map(([text, , c]) => text.replaceAll("#", `(${c}*p + 0.5)`)).join(" + ");
  const f = (p) => terms.reduce((total, [, term, c]) => total + term(c * p + 0.5), 0);
  const { x } = succeeded(
    integrateBatch({ hamiltonian, force: "1", x0: 0, p0: [0, 0.3, 1], tEnd: 2, tolerance: 1e-13 }),
  );
  expectClose(
    x,
    [0, 0.3, 1].map((p) => f(p + 2) - f(p)),
    1e-10,
  );
});

test("a drive of 100 harmonics", () => {
  const harmonics = Array.from({ length: 100 }, (_, k) => k + 1);
  const force = harmonics.map((n) => `cos(${n}*t)`).join(" + ");
  const { p } = succeeded(integrateBatch({ force, x0: 0, p0: 0, tEnd: 7, tolerance: 1e-12 }));
  expectClose(p, [harmonics.reduce((total, n) => total + Math.sin(7 * n) / n, 0)], 1e-10);
});

test("a long sum of squares", () => {
  // x = t, so the momentum of y is the integral of the sum.
  const waves = Array.from({ length: 150 }, (_, k) => 1 + k / 50);
  const force = { y: waves.map((w) => `sin(${w}*x)^2`).join(" + ") };
  const { p } = succeeded(
    integrateBatch({ force, x0: { x: 0, y: 0 }, v0: { x: 1, y: 0 }, tEnd: 3, tolerance: 1e-13 }),
  );
  expectClose(p.y, [waves.reduce((total, w) => total + 1.5 - Math.sin(6 * w) / (4 * w), 0)], 1e-10);
});
