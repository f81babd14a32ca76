// What the option `tables` costs: a cubic table as a potential, and a long linear one as a force.
import { integrateBatch } from "lexgrad";
import { spread, times } from "../models/model.ts";
import { rounded, scientific, table } from "../support/report.ts";
import { bestTimesInTurns } from "../support/timing.ts";
import { completed } from "./completed.ts";

interface Points {
  at: number[];
  values: number[];
}

type Curve = (x: number) => number;

/** The cubic through even points with the given slopes, as a user would write it: a piece is found by a division. */
function cubicFunctions({ at, values }: Points, slopes: number[]): Record<"V" | "dV" | "d2V", Curve> {
  const width = at[1] - at[0];
  const chords = times(at.length - 1, (k) => (values[k + 1] - values[k]) / width);
  const c2 = chords.map((chord, k) => (3 * chord - 2 * slopes[k] - slopes[k + 1]) / width);
  const c3 = chords.map((chord, k) => (slopes[k] + slopes[k + 1] - 2 * chord) / width ** 2);
  const pieceAt = (x: number): number => Math.min(Math.floor((x - at[0]) / width), chords.length - 1);
  return {
    V(x) {
      const k = pieceAt(x);
      const s = x - at[k];
      return values[k] + s * (slopes[k] + s * (c2[k] + s * c3[k]));
    },
    dV(x) {
      const k = pieceAt(x);
      const s = x - at[k];
      return slopes[k] + s * (2 * c2[k] + 3 * s * c3[k]);
    },
    d2V(x) {
      const k = pieceAt(x);
      return 2 * c2[k] + 6 * (x - at[k]) * c3[k];
    },
  };
}

export function cubicTable(): string {
  const [members, steps] = [64, 1000];
  const run = { x0: 0, p0: spread(0.1, 1.9, members), dt: 0.02, steps };
  const cosine = { V: (x: number) => -Math.cos(x), dV: Math.sin, d2V: Math.cos };
  const rows = [101, 1001].map((count) => {
    const at = spread(-Math.PI, Math.PI, count);
    const U = { at, values: at.map(cosine.V) };
    const jobs = [
      { ...run, potential: "U(x)", tables: { U } },
      { ...run, potential: cubicFunctions(U, at.map(cosine.dV)) },
      { ...run, potential: cosine },
      { ...run, potential: "-cos(x)" },
    ];
    const [ms, ofCubic, ofCosine, ofFormula] = bestTimesInTurns(
      jobs.map((job) => () => completed(integrateBatch(job))),
      { rounds: 10 },
    );
    return [
      rounded(count, 4),
      rounded((ms * 1e6) / members / steps),
      ...[ofCubic, ofCosine].map((other) => `${rounded(other / ms, 2)}×`),
      (ms / ofFormula).toFixed(1),
    ];
  });
  return table(
    [
      "Points",
      "ns a step",
      "Speed against a cubic in JavaScript",
      "Speed against `Math.cos` and `Math.sin`",
      'Cost against `"-cos(x)"`',
    ],
    rows,
  );
}

/** The share of critical damping. */
const DAMPING = 0.05;

/** Even noise between ±½, by the generator of Park and Miller. */
function noise(count: number): Points {
  let seed = 1;
  const values = times(count, () => {
    seed = (seed * 16807) % 2147483647;
    return seed / 2147483647 - 0.5;
  });
  return { at: times(count, (k) => k / 100), values };
}

/** From rest. On each piece the motion is a line that follows the force, and a damped swing. */
function exactResponse({ at, values }: Points, w: number): { x: number; peak: number } {
  const [decay, turn] = [DAMPING * w, w * Math.sqrt(1 - DAMPING ** 2)];
  let [x, v, peak] = [0, 0, 0];
  for (let k = 0; k < at.length - 1; k++) {
    const h = at[k + 1] - at[k];
    const slope = (values[k + 1] - values[k]) / h / w ** 2;
    const level = (values[k] - 2 * decay * slope) / w ** 2;
    const a = x - level;
    const b = (v - slope + decay * a) / turn;
    const cos = Math.exp(-decay * h) * Math.cos(turn * h);
    const sin = Math.exp(-decay * h) * Math.sin(turn * h);
    x = level + slope * h + a * cos + b * sin;
    v = slope + (b * turn - decay * a) * cos - (a * turn + decay * b) * sin;
    peak = Math.max(peak, Math.abs(x));
  }
  return { x, peak };
}

export function spectrumTable(): string {
  const w = times(200, (k) => 0.5 * 1.025 ** k);
  const records = [5000, 50_000].map(noise);
  const ends: Float64Array[] = [];
  const ms = bestTimesInTurns(
    records.map((record, k) => () => {
      const result = integrateBatch({
        potential: "w^2*x^2/2",
        force: `F(t) - ${2 * DAMPING}*w*v`,
        params: { w },
        tables: { F: { ...record, interpolation: "linear" } },
        x0: 0,
        v0: 0,
        tolerance: 1e-10,
        tEnd: record.at.at(-1),
      });
      ends[k] = completed(result).x;
    }),
    { rounds: 3, budgetMs: 20_000 },
  );
  const costs = records.map(({ at }, k) => (ms[k] * 1e6) / at.length / w.length);
  const rows = records.map((record, k) => {
    const errors = w.map((own, i) => {
      const { x, peak } = exactResponse(record, own);
      return Math.abs(ends[k][i] - x) / peak;
    });
    return [
      rounded(record.at.length),
      rounded(ms[k] / 1000, 2),
      rounded(costs[k]),
      (costs[k] / costs[0]).toFixed(2),
      scientific(Math.max(...errors)),
    ];
  });
  return table(["Points", "Time, s", "A point and member, ns", "Against the shorter", "Largest error"], rows);
}
