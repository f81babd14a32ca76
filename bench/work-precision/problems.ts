// Each problem as lexgrad takes it, as the peers take it, and with its true final states.
import { readFileSync } from "node:fs";
import { morse, pendulum, radialKepler } from "lexgrad";
import { keplerState, morseState, type State } from "../../test/support/exact.ts";
import { pairsOf } from "./states.ts";
import type { Problem, Solution } from "./types.ts";

/** A problem, less what follows from the rest. */
type Statement = Omit<Problem, "members" | "start">;

interface PendulumCase extends State {
  p0: number;
}

interface StoredCase extends Solution {
  job: Problem["system"];
}

interface StoredCases {
  duffing: StoredCase & { job: { params: { w: number[] } } };
  henonHeiles: StoredCase;
  doublePendulum: StoredCase;
}

const casesOf = <Cases>(path: string): Cases =>
  JSON.parse(readFileSync(new URL(path, import.meta.url), "utf8")).cases;
const cases = casesOf<PendulumCase[]>("../../test/fixtures/pendulum-exact.json");
const trueStates = casesOf<StoredCases>("../../test/fixtures/benchmarks.json");

function pendulums(title: string, exact: PendulumCase[]): Statement {
  return {
    title,
    system: { potential: pendulum(), x0: 0, p0: exact.map(({ p0 }) => p0), tEnd: 1000 },
    force: (x) => -Math.sin(x),
    exact,
    fewestSteps: 700,
  };
}

function morseOscillators(): Statement {
  const [D, tEnd] = [5, 100];
  const p0 = Array.from({ length: 64 }, (_, i) => 0.3 + (2.5 * i) / 63);
  return {
    title: "Morse, 64 members",
    system: { potential: morse({ D }), x0: 0, p0, tEnd },
    force: (x) => {
      const decay = Math.exp(-x);
      return 2 * D * decay * (decay - 1);
    },
    exact: p0.map((p) => morseState({ D }, 0, p, tEnd)),
    fewestSteps: 250,
  };
}

function keplerOrbit(): Statement {
  const [eccentricity, tEnd] = [0.99, 20];
  const momentumSquared = (1 - eccentricity) * (1 + eccentricity);
  const potential = radialKepler({ L: Math.sqrt(momentumSquared) });
  return {
    title: "Radial Kepler, 1 member",
    system: { potential, x0: 1 - eccentricity, p0: [0], tEnd },
    force: (x) => (momentumSquared - x) / (x * x * x),
    exact: [keplerState(eccentricity, tEnd)],
    fewestSteps: 10_000,
  };
}

function stored(title: string, { job, x, p }: StoredCase): Statement {
  return { title, system: job, exact: pairsOf(x, p), fewestSteps: job.tEnd };
}

function drivenDuffing(): Statement {
  const { w } = trueStates.duffing.job.params;
  return {
    ...stored("Driven Duffing, 32 members", trueStates.duffing),
    rates(out, y, i, t, member) {
      const x = y[i];
      out[i] = y[i + 1];
      out[i + 1] = 0.3 * Math.cos(w[member] * t) - 0.1 * y[i + 1] - x - x * x * x;
    },
  };
}

function henonHeiles(): Statement {
  return {
    ...stored("Hénon–Heiles, 32 members", trueStates.henonHeiles),
    rates(out, y, i) {
      const a = y[i];
      const b = y[i + 2];
      out[i] = y[i + 1];
      out[i + 1] = -a - 2 * a * b;
      out[i + 2] = y[i + 3];
      out[i + 3] = b * b - b - a * a;
    },
    kick(x, p, i, h) {
      const a = x[i];
      const b = x[i + 1];
      p[i] -= h * (a + 2 * a * b);
      p[i + 1] += h * (b * b - b - a * a);
    },
  };
}

function planeKepler(): Statement {
  const tEnd = 50;
  const eccentricities = Array.from({ length: 32 }, (_, i) => 0.05 + (0.85 * i) / 31);
  const exact = eccentricities.flatMap((e) => {
    // With a semi-major axis of 1, r = 1 − e cos E and r ṙ = e sin E, for the eccentric anomaly E.
    const { x: r, p: radialSpeed } = keplerState(e, tEnd);
    const [cos, sin, minorAxis] = [(1 - r) / e, (r * radialSpeed) / e, Math.sqrt(1 - e * e)];
    return [
      { x: cos - e, p: -sin / r },
      { x: minorAxis * sin, p: (minorAxis * cos) / r },
    ];
  });
  const inverseCube = (a: number, b: number): number => {
    const squared = a * a + b * b;
    return 1 / (squared * Math.sqrt(squared));
  };
  return {
    title: "Kepler in the plane, 32 members",
    system: {
      potential: "-1/sqrt(x^2 + y^2)",
      x0: { x: eccentricities.map((e) => 1 - e), y: 0 },
      p0: { x: 0, y: eccentricities.map((e) => Math.sqrt((1 + e) / (1 - e))) },
      tEnd,
    },
    exact,
    fewestSteps: 1000,
    rates(out, y, i) {
      const pull = inverseCube(y[i], y[i + 2]);
      out[i] = y[i + 1];
      out[i + 1] = -pull * y[i];
      out[i + 2] = y[i + 3];
      out[i + 3] = -pull * y[i + 2];
    },
    kick(x, p, i, h) {
      const pull = h * inverseCube(x[i], x[i + 1]);
      p[i] -= pull * x[i];
      p[i + 1] -= pull * x[i + 1];
    },
  };
}

function doublePendulum(): Statement {
  return {
    ...stored("Double pendulum, 32 members", trueStates.doublePendulum),
    fewestSteps: 80,
    rates(out, y, i) {
      const sin = Math.sin(y[i] - y[i + 2]);
      const cos = Math.cos(y[i] - y[i + 2]);
      const inverse = 1 / (1 + sin * sin);
      const upper = (y[i + 1] - cos * y[i + 3]) * inverse;
      const lower = (2 * y[i + 3] - cos * y[i + 1]) * inverse;
      const coupling = upper * lower * sin;
      out[i] = upper;
      out[i + 1] = -coupling - 2 * Math.sin(y[i]);
      out[i + 2] = lower;
      out[i + 3] = coupling - Math.sin(y[i + 2]);
    },
  };
}

function withStart(problem: Statement): Problem {
  const { system, exact } = problem;
  const members = exact.length / (typeof system.x0 === "number" ? 1 : Object.keys(system.x0).length);
  return { ...problem, members, start: pairsOf(system.x0, system.p0, members) };
}

export const PROBLEMS: Record<string, Problem> = {
  pendulum: withStart(pendulums("Pendulum, 64 members", cases)),
  morse: withStart(morseOscillators()),
  lonePendulum: withStart(pendulums("Pendulum, 1 member", cases.slice(-1))),
  radialKepler: withStart(keplerOrbit()),
  duffing: withStart(drivenDuffing()),
  henonHeiles: withStart(henonHeiles()),
  planeKepler: withStart(planeKepler()),
  doublePendulum: withStart(doublePendulum()),
};
