// Finds a well of H along one variable, and how far it reaches, at any scale from 10⁻⁴ to 10⁶.
import type { Scene } from "../scene/scene.js";
import { energyAt, energyOf, statesAlong } from "./states.js";

/** H less its value at the bottom, at each of `DISTANCES` to one side. */
export type Slope = Float64Array;

const DISTANCES = Float64Array.from({ length: 1164 }, (_, i) => 1e-4 * 1.02 ** i);
const PLACES = Float64Array.of(...DISTANCES.map((distance) => -distance).reverse(), 0, ...DISTANCES);
const MAX_CANDIDATES = 8;
const ZOOM = 20;
/** A smaller change of H may be rounding error. */
const NOISE = 1e-9;

function profile(scene: Scene, state: number[], k: number, places: Float64Array): Float64Array {
  return energyOf(scene, statesAlong(state, k, places));
}

/** Closes in on the least H between two places. Undefined at a pole, where each closer look finds a larger drop. */
function bottomBetween(scene: Scene, state: number[], k: number, ends: number[]): number | undefined {
  let [from, to] = ends;
  const drops = [];
  for (let round = 0; round < 4; round++) {
    const step = (to - from) / (2 * ZOOM);
    const places = Float64Array.from({ length: 2 * ZOOM + 1 }, (_, i) => from + i * step);
    const values = profile(scene, state, k, places);
    const least = Math.min(...values);
    // The middle of a flat bottom.
    const place = (places[values.indexOf(least)] + places[values.lastIndexOf(least)]) / 2;
    drops.push(Math.max(...values) - least);
    [from, to] = [place - step, place + step];
  }
  return drops[3] < drops[0] / 100 ? (from + to) / 2 : undefined;
}

/** The local minimum nearest to zero, with the other variables as in `state`. */
export function findBottom(scene: Scene, state: number[], k: number): number | undefined {
  const values = profile(scene, state, k, PLACES);
  const candidates: number[][] = [];
  let lastFall = -1;
  for (let i = 1; i < values.length; i++) {
    if (values[i] === values[i - 1]) continue;
    if (values[i] > values[i - 1] && lastFall >= 0) candidates.push([PLACES[lastFall], PLACES[i]]);
    lastFall = values[i] < values[i - 1] ? i - 1 : -1;
  }
  // Of two that mirror each other, the positive one, since the variable may be a distance.
  const remoteness = ([from, to]: number[]): number => Math.abs(from + to) * (to > 0 ? 1 : 1.1);
  for (const ends of candidates.sort((a, b) => remoteness(a) - remoteness(b)).slice(0, MAX_CANDIDATES)) {
    const bottom = bottomBetween(scene, state, k, ends);
    if (bottom !== undefined) return bottom;
  }
  return undefined;
}

/** The two sides of the well along the k-th variable: below `bottom`, and above it. */
export function slopesFrom(scene: Scene, bottom: number[], k: number): Slope[] {
  const floor = energyAt(scene, bottom);
  return [-1, 1].map((side) => {
    const places = DISTANCES.map((distance) => bottom[k] + side * distance);
    return profile(scene, bottom, k, places).map((value) => value - floor);
  });
}

export function rises(slope: Slope): boolean {
  return (slope.find((rise) => Math.abs(rise) > NOISE) ?? 0) > 0;
}

/** The height of the first barrier or plateau; Infinity for a wall. */
export function rimOf(slope: Slope): number {
  let top = 0;
  for (let i = 1; i < slope.length && (slope[i] >= 0.99 * slope[top] || slope[top] < NOISE); i++)
    if (slope[i] > slope[top]) top = i;
  const isLevel = slope[top] > NOISE && slope[top - 1] > 0.995 * slope[top];
  return isLevel ? slope[top] : Number.POSITIVE_INFINITY;
}

/** How far a member with this energy gets; undefined if it never turns back. */
export function reachOf(slope: Slope, energy: number): number | undefined {
  const end = slope.findIndex((rise) => !(Math.abs(rise) < energy));
  return end < 0 || slope[end] < 0 ? undefined : DISTANCES[end];
}
