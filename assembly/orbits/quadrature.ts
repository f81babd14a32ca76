// The time ∫dx/v and the area ∫p dx of a stretch of an orbit, by adaptive Clenshaw–Curtis quadrature. The kinetic
// energy comes from the secant, without cancellation. From a turning point, x = s² makes the integrands smooth.
// The rule has nodes at a panel's ends, so a kink cannot hide in its margin.

import { DISPLACEMENT, ROW, SECANT, X } from "../../src/kernel/contract";
import { tablePieces } from "../math/tables";
import { ANCHOR, anchorAt, curvature } from "../potentials/anchor";
import { secant } from "../potentials/potential";
import { isTrusted } from "../potentials/trust";
import { LANE, PAIR, read, write } from "../rows";

const INTERVALS = 32;
const NODES_END: usize = (INTERVALS + 2) * LANE;
const MAX_PANELS = 4096;
/** Where rounding noise is expected, more panels would not help. */
const MAX_NOISY_PANELS = 128;
const MAX_DEPTH = 56;

const NODE = memory.data(ROW, PAIR);
const FINE_WEIGHT = memory.data(ROW, PAIR);
const COARSE_WEIGHT = memory.data(ROW, PAIR);

// Sums since `beginIntegrals`, for unit mass.
export let time: f64 = 0;
export let area: f64 = 0;
/** Error estimates of the panels that could not be refined enough. */
export let unresolvedTime: f64 = 0;
/** A node lay where the member cannot go: the walk missed a barrier. */
export let hitBarrier: bool = false;

let peakKinetic: f64 = 0;
let wantsTime: bool = true;
let anchorKinetic: f64 = 0;
let direction: f64 = 0;
let extent: f64 = 0;
let forceNoise: f64 = 0;
let panels = 0;
let panelLimit = 0;

/** Each knot of a table may take a halving at every depth. */
function mostPanels(): i32 {
  return MAX_PANELS + MAX_DEPTH * tablePieces();
}

function weight(j: i32, intervals: i32): f64 {
  let sum: f64 = 1;
  for (let k = 1; 2 * k <= intervals; k++) {
    const phase: i32 = (2 * k * j) % (2 * intervals);
    sum -= ((2 * k === intervals ? 1.0 : 2.0) * Math.cos((Math.PI * phase) / intervals)) / (4 * k * k - 1);
  }
  return (j % intervals === 0 ? sum / 2 : sum) / intervals;
}

function makeRule(): void {
  for (let j = 0; j <= INTERVALS; j++) {
    const halfSine = Math.sin((Math.PI * j) / (2 * INTERVALS));
    write(NODE, j * LANE, halfSine * halfSine);
    write(FINE_WEIGHT, j * LANE, weight(j, INTERVALS));
    write(COARSE_WEIGHT, j * LANE, j % 2 === 0 ? weight(j / 2, INTERVALS / 2) : 0);
  }
}

/** On a separatrix the time is infinite, and only the area is wanted. */
export function beginIntegrals(largestKinetic: f64, withTime: bool, mayBeNoisy: bool): void {
  if (read(FINE_WEIGHT, 0) === 0) makeRule();
  time = area = unresolvedTime = 0;
  hitBarrier = false;
  peakKinetic = largestKinetic;
  wantsTime = withTime;
  panelLimit = mayBeNoisy ? MAX_NOISY_PANELS : mostPanels();
}

function addPanel(a: f64, b: f64, depth: i32): void {
  const fromRest = anchorKinetic === 0;
  const start = read(ANCHOR + X, 0) + direction * (fromRest ? a * a : a);
  // A low, narrow bump could lie between the nodes.
  if (depth < MAX_DEPTH && !isTrusted(0, start, direction * (fromRest ? (b - a) * (b + a) : b - a))) {
    if (++panels > mostPanels()) hitBarrier = true;
    else addHalves(a, b, depth);
    return;
  }
  for (let lane: usize = 0; lane < NODES_END; lane += LANE) {
    const s = a + (b - a) * read(NODE, lane);
    write(DISPLACEMENT, lane, direction * (fromRest ? s * s : s));
  }
  secant(ANCHOR, false, 0, NODES_END);
  let fineTime: f64 = 0;
  let coarseTime: f64 = 0;
  let fineArea: f64 = 0;
  let coarseArea: f64 = 0;
  let noise: f64 = 0;
  for (let lane: usize = 0; lane <= <usize>(INTERVALS * LANE); lane += LANE) {
    const distance = abs(read(DISPLACEMENT, lane));
    const force = -direction * read(SECANT, lane);
    const kinetic = anchorKinetic + force * distance;
    if (!(kinetic >= -1e-9 * peakKinetic) || (wantsTime && (fromRest ? force : kinetic) <= 0))
      hitBarrier = true;
    // From rest, dx = 2s ds and v = s·√(2·force).
    const root = sqrt(2 * max(fromRest ? force : kinetic, 0));
    const timeRate = fromRest ? 2 / root : 1 / root;
    const areaRate = fromRest ? 2 * distance * root : root;
    fineTime += read(FINE_WEIGHT, lane) * timeRate;
    coarseTime += read(COARSE_WEIGHT, lane) * timeRate;
    fineArea += read(FINE_WEIGHT, lane) * areaRate;
    coarseArea += read(COARSE_WEIGHT, lane) * areaRate;
    const cancellation = fromRest
      ? (peakKinetic / (extent * extent) + forceNoise) / force
      : (peakKinetic + forceNoise * distance) / kinetic;
    noise += read(FINE_WEIGHT, lane) * timeRate * (1 + cancellation);
  }
  if (hitBarrier) return;
  const width = b - a;
  const length = fromRest ? extent * extent : extent;
  const peakSpeed = sqrt(2 * peakKinetic);
  const timeError = abs(fineTime - coarseTime) * width;
  const isAccurate = wantsTime
    ? timeError <= 4 * f64.EPSILON * (length / peakSpeed + noise * width)
    : abs(fineArea - coarseArea) * width <= 4 * f64.EPSILON * length * peakSpeed;
  if (isAccurate || depth === MAX_DEPTH || ++panels > panelLimit) {
    time += fineTime * width;
    area += fineArea * width;
    if (!isAccurate && wantsTime) unresolvedTime += timeError;
    return;
  }
  addHalves(a, b, depth);
}

function addHalves(a: f64, b: f64, depth: i32): void {
  addPanel(a, a + (b - a) / 2, depth + 1);
  addPanel(a + (b - a) / 2, b, depth + 1);
}

/** Adds the stretch of signed length `length` from x + low, where the kinetic energy is `kinetic`. */
export function addStretch(x: f64, low: f64, kinetic: f64, length: f64): void {
  if (length === 0) return;
  anchorAt(x, low, NODES_END);
  anchorKinetic = kinetic;
  direction = copysign(1, length);
  extent = kinetic === 0 ? sqrt(abs(length)) : abs(length);
  forceNoise = isFinite(curvature()) ? abs(x * curvature()) : 0;
  panels = 0;
  addPanel(0, extent, 0);
}
