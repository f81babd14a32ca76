// The paper's seven figures, with its symbols.
import type { ScaleOptions } from "@observablehq/plot";
import type { Method } from "lexgrad";
import { pendulumState } from "../../test/support/exact.ts";
import { COLORS, decades, INK, type Style, saveChart, series } from "../support/chart.ts";
import {
  deltaOverStep,
  evenlySpaced,
  GRADIENT,
  LEAPFROG,
  LOCALLY_EXACT,
  MODIFIED,
  MOMENTA,
  OVER_SEPARATRIX,
  periodError,
  type Run,
  trajectory,
  UNDER_SEPARATRIX,
} from "./experiments.ts";

interface PeriodErrorPlot {
  title: string;
  x: ScaleOptions;
  values: number[];
  errorAt: (method: Method, value: number) => number;
  /** Of ten, at the ends of the error's axis. */
  powers: [lowest: number, highest: number];
}

const SCHEMES: (Style & { label: Method })[] = [
  { label: LEAPFROG, color: COLORS.red, symbol: "triangle", hollow: true, width: 0.8 },
  { label: GRADIENT, color: COLORS.green, symbol: "diamond", hollow: true, width: 0.8 },
  { label: MODIFIED, color: COLORS.pink, symbol: "diamond", width: 0.8 },
  { label: LOCALLY_EXACT, color: COLORS.blue, symbol: "square", width: 0.8 },
];

/** An axis marked at multiples of π. */
function angles(label: string, domain: [number, number], multiples: number[]): ScaleOptions {
  const name = (k: number): string =>
    k === 0 ? "0" : `${k < 0 ? "−" : ""}${Math.abs(k) === 1 ? "" : Math.abs(k)}π`;
  const ticks = multiples.map((k) => k * Math.PI);
  return { label, domain: domain.map((k) => k * Math.PI), ticks, tickFormat: (_, i) => name(multiples[i]) };
}

function plotDelta(name: string): void {
  const positions = evenlySpaced(-Math.PI, Math.PI, 121);
  const styles = [
    { dt: 0.02, label: "ε = 0.02", color: COLORS.red, dash: "6 4", width: 2 },
    { dt: 0.1, label: "ε = 0.1", color: COLORS.blue, width: 2 },
  ];
  const marks = styles.map((style) =>
    series(
      deltaOverStep(positions, style.dt).map((ratio, i) => [positions[i], ratio]),
      style,
    ),
  );
  const x = angles("position xₙ", [-1, 1], [-1, 0, 1]);
  const y = { label: "δₙ / ε", domain: [0.999, 1.001], ticks: 5, tickFormat: ".4f" };
  saveChart(name, { styles, panels: [{ title: "The modified step", x, y, marks }], panelHeight: 300 });
}

function plotPeriodErrors(name: string, { title, x, values, errorAt, powers }: PeriodErrorPlot): void {
  const marks = SCHEMES.map((style) =>
    series(
      values.map((value) => [value, Math.abs(errorAt(style.label, value))]),
      style,
    ),
  );
  const y = decades("relative error of the period", ...powers, 2);
  saveChart(name, { styles: SCHEMES, panels: [{ title, x, y, marks }] });
}

function plotAgainstMomentum(name: string, dt: number): void {
  plotPeriodErrors(name, {
    title: `ε = ${dt}`,
    x: { label: "initial momentum p₀", domain: [-0.05, 5.05] },
    values: MOMENTA,
    errorAt: (method, p0) => periodError(method, p0, dt),
    powers: [-14, -2],
  });
}

function plotAgainstStep(name: string, p0: number, lowestPower: number): void {
  plotPeriodErrors(name, {
    title: `p₀ = ${p0}`,
    x: { label: "step ε", domain: [0, 1.52] },
    values: [0.02, ...evenlySpaced(0.05, 1.5, 30)],
    errorAt: (method, dt) => periodError(method, p0, dt),
    powers: [lowestPower, 0],
  });
}

function plotNearSeparatrix(name: string, run: Run, y: ScaleOptions): void {
  const exact = { label: "exact solution", color: INK, width: 1.2 };
  const styles = SCHEMES.map((style) => ({ ...style, width: 0, size: 2.8 }));
  const curve = evenlySpaced(0, run.steps, 6 * run.steps + 1).map((n) => [
    n,
    pendulumState(run.p0, n * run.dt).x,
  ]);
  const points = styles.map((style) =>
    series(
      Array.from(trajectory(style.label, run).x, (x, n) => [n, x]),
      style,
    ),
  );
  const title = `p₀ = ${run.p0}, ε = ${run.dt}`;
  const x = { label: "step number n", domain: [-1, run.steps + 1] };
  const panels = [{ title, x, y, marks: [points, series(curve, exact)] }];
  saveChart(name, { styles: [...styles, exact], legendColumns: 3, panels });
}

export function plotFigures(): void {
  plotDelta("paper-1-delta");
  plotAgainstMomentum("paper-2-momentum", 0.02);
  plotAgainstStep("paper-3-small-swing", 0.02, -14);
  plotAgainstStep("paper-4-resonance", 1.21, -10);
  plotAgainstStep("paper-5-large-swing", 1.8, -10);
  plotNearSeparatrix("paper-6-under-separatrix", UNDER_SEPARATRIX, angles("xₙ", [-1.2, 2.2], [-1, 0, 1, 2]));
  plotNearSeparatrix(
    "paper-7-over-separatrix",
    OVER_SEPARATRIX,
    angles("xₙ", [-0.3, 9.5], [0, 1, 3, 5, 7, 9]),
  );
}
