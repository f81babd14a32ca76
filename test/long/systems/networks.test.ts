// Seeded networks of like terms, which are rolled into loops, against the reference, which has none.
import { integrateBatch } from "lexgrad";
import { integrateBatch as reference } from "lexgrad/reference";
import { expect, test } from "vitest";
import { randomFor } from "../../invariance/random.ts";
import { errorOf, stateOf, succeeded } from "../../systems/support.ts";

/** Of the coordinates a, b and c, and a number or parameter k. `mean` is a sum over all coordinates. */
const ENERGIES = [
  ({ a, b, k }) => `${k}*(${a} - ${b})^2`,
  ({ a, b, k }) => `(${a} - ${b} - ${k})^4/8`,
  ({ a, b, k }) => `${k}/sqrt(1 + (${a} - ${b})^2)`,
  ({ a, b, k }) => `exp(${k}*(${a} - ${b}))`,
  ({ a, b }) => `sin(${a})*cos(${b})`,
  ({ a, b, c, k }) => `${k}*cos(${a} - 2*${b} + ${c})`,
  ({ a, b, k }) => `(sqrt(1 + ${a}^2 + ${b}^2) - ${k})^2`,
  ({ a, b, k }) => `max(${a} - ${b} - ${k}, 0)^3`,
  ({ a, b, k }) => `${k}*log(2 + tanh(${a}*${b}))`,
  ({ a, k }) => `${k}*${a}`,
  ({ a, k }) => `sin(${k}*t)*${a}`,
  ({ a, k }) => `(2 + sin(${a}))^${k}`,
  ({ a, b }) => `sin(${a} - ${b} + 3)/(${a} - ${b} + 3)`,
  ({ a, k, mean }) => `${k}*cos(${a} - ${mean})`,
  ({ a, b, k }) => `abs(${a} + ${k}*${b})^3`,
];
const FORCES = [
  ({ a, k }) => `-${k}^2*v_${a}`,
  ({ a, b }) => `v_${b} - v_${a}`,
  ({ a, b, k }) => `${k}*${b}*cos(t) - tanh(v_${a})`,
  ({ k }) => k,
];

function network(seed) {
  const random = randomFor(seed, "network");
  const { pick } = random;
  const names = Array.from({ length: 17 + random.below(12) }, (_, k) => `q${k}`);
  const byName = (entry) => Object.fromEntries(names.map((name) => [name, entry(name)]));
  const params = {};
  function number() {
    if (random.chance(0.3)) return pick(["1", "(-1)", "0.5"]);
    if (random.chance(0.8)) return `(${random.between(-1, 1).toFixed(2)})`;
    const name = `k${random.below(5)}`;
    params[name] ??= random.between(-1, 1);
    return name;
  }
  function write(term, a = pick(names)) {
    const [b, c] = [0, 1].map(() => pick(names.filter((name) => name !== a)));
    const k = number();
    const text = term({ a, b, c, k, mean: `(${names.join(" + ")})/${names.length}` });
    return text.includes(k) ? text : `${text} + 0*${k}`;
  }
  const shapes = Array.from({ length: 1 + random.below(3) }, () => pick(ENERGIES));
  const terms = shapes.flatMap((shape) => Array.from({ length: 25 + random.below(20) }, () => write(shape)));
  const potential = terms.map((term) => `${pick(["+", "-"])} 0.2*(${term})`).join(" ");
  const force = pick(FORCES);
  const pushed = random.chance(0.5) && names.filter(() => random.chance(0.7));
  return {
    potential,
    ...(pushed && { force: Object.fromEntries(pushed.map((name) => [name, write(force, name)])) }),
    params,
    x0: byName(() => random.between(-1, 1)),
    p0: byName(() => random.between(-0.5, 0.5)),
    mass: byName(() => pick([1, 1, 2.5])),
    tEnd: 0.5,
  };
}

test.each([...Array(20).keys()])("the network of seed %d", (seed) => {
  const job = network(seed);
  const truth = succeeded(reference({ ...job, tolerance: 1e-11 }));
  const { q0 } = job.x0;
  for (const [stepping, tolerance] of [
    [{ tolerance: 1e-11 }, 1e-8],
    [{ dt: 0.002 }, 1e-6],
  ]) {
    const alone = succeeded(integrateBatch({ ...job, ...stepping }));
    expect(errorOf(alone, truth)).toBeLessThan(tolerance);
    const batch = succeeded(integrateBatch({ ...job, ...stepping, x0: { ...job.x0, q0: [q0 + 0.1, q0] } }));
    expect(stateOf(batch, 1)).toEqual(stateOf(alone));
  }
});
