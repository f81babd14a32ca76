import { integrateBatch } from "lexgrad";
import type { Scene } from "../scene/scene.js";

/** V across the window. */
export interface Landscape {
  x: Float64Array;
  /** NaN where V is not defined. */
  V: Float64Array;
  /** 2π if V repeats with it. */
  spatialPeriod?: number;
  /** If V repeats: the whole periods that cover the window, after which a member comes in on the other side. */
  wrap?: number;
}

const INTERVALS = 1200;
const TURN = 2 * Math.PI;

/** V is the energy of a member at rest. */
function potentialAt(x0: Float64Array, { formula, params }: Scene): Float64Array {
  const { energy } = integrateBatch({ potential: formula, params, x0, p0: 0, dt: 1, steps: 0 });
  return energy.map((value) => (Number.isFinite(value) ? value : Number.NaN));
}

function repeats(x: Float64Array, V: Float64Array, scene: Scene): boolean {
  const relief = Math.max(...V) - Math.min(...V);
  const agreesAfter = (shift: number): boolean =>
    potentialAt(
      x.map((value) => value + shift),
      scene,
    ).every((value, i) => Math.abs(value - V[i]) < 1e-9 * relief);
  return agreesAfter(TURN) && agreesAfter(-TURN);
}

export function surveyLandscape(scene: Scene): Landscape {
  const width = scene.xMax - scene.xMin;
  const x = Float64Array.from({ length: INTERVALS + 1 }, (_, i) => scene.xMin + (width * i) / INTERVALS);
  const V = potentialAt(x, scene);
  if (!repeats(x, V, scene)) return { x, V };
  return { x, V, spatialPeriod: TURN, wrap: TURN * Math.ceil((width / TURN) * 0.999) };
}

/** Where `x` is drawn, in a window that starts at `xMin`. */
export function wrapped(x: number, xMin: number, wrap: number | undefined): number {
  return wrap ? x - wrap * Math.floor((x - xMin) / wrap) : x;
}
