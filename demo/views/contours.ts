// Level curves of H = p²/2 + V(x), which are p = ±√(2(E − V)).
import type uPlot from "uplot";
import { quantiles } from "../quantiles.js";
import type { Landscape } from "../simulation/landscape.js";
import { colour } from "./chart.js";

const LEVELS = 14;
const MAX_SEPARATRICES = 6;

/** From the bottom of V to the highest energy worth showing; undefined if V is nowhere defined. */
export function energyRange({ V, pMax }: Landscape): [number, number] | undefined {
  const plottable = V.filter((value) => Math.abs(value) < 1e15);
  if (plottable.length === 0) return undefined;
  const [lowest, nearLowest, median] = quantiles(plottable, [0, 0.05, 0.5]);
  const top = median + pMax ** 2 / 2;
  // A pole would otherwise draw all the levels into itself.
  return [Math.max(lowest, nearLowest - (top - nearLowest)), top];
}

/** The heights of V's local maxima. A window of one whole period may have its maximum at the edge. */
function barrierTops({ x, V, wrap }: Landscape): number[] {
  const last = V.length - 1;
  const closes = wrap > 0 && Math.abs(x[last] - x[0] - wrap) < x[1] - x[0];
  const tops = V.filter((value, i) => value > V[i === 0 && closes ? last - 1 : i - 1] && value >= V[i + 1]);
  return [...new Set(Array.from(tops, (top) => Number(top.toPrecision(5))))].slice(0, MAX_SEPARATRICES);
}

function traceLevel(chart: uPlot, { x, V, pMax }: Landscape, energy: number): void {
  const { ctx } = chart;
  for (const sign of [1, -1]) {
    const at = (position: number, room: number): [number, number] => [
      chart.valToPos(position, "x", true),
      chart.valToPos(sign * Math.min(Math.sqrt(2 * room), 2 * pMax), "y", true),
    ];
    for (let i = 0; i < x.length; i++) {
      const [before, room] = [energy - V[i - 1], energy - V[i]];
      const turningPoint = x[i - 1] + ((x[i] - x[i - 1]) * before) / (before - room);
      if (room < 0 && before >= 0) ctx.lineTo(...at(turningPoint, 0));
      if (!(room >= 0)) continue;
      if (before < 0) ctx.moveTo(...at(turningPoint, 0));
      else if (Number.isNaN(before)) ctx.moveTo(...at(x[i], room));
      ctx.lineTo(...at(x[i], room));
    }
  }
}

export function drawContours(chart: uPlot, landscape: Landscape): void {
  const range = energyRange(landscape);
  if (!range) return;
  const [bottom, top] = range;
  const { ctx, bbox } = chart;
  function stroke(energies: number[], name: string, dashes: number[]): void {
    ctx.beginPath();
    for (const energy of energies) traceLevel(chart, landscape, energy);
    ctx.strokeStyle = colour(name)();
    ctx.setLineDash(dashes.map((length) => length * devicePixelRatio));
    ctx.stroke();
  }
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.lineWidth = devicePixelRatio;
  // Even in p rather than in energy, at the bottom of the well.
  const levels = Array.from(
    { length: LEVELS },
    (_, k) => bottom + (top - bottom) * ((k + 1) / (LEVELS - 1)) ** 2,
  );
  stroke(levels, "contour", []);
  stroke(barrierTops(landscape), "muted", [5, 4]);
  ctx.restore();
}
