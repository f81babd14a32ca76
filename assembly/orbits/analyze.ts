// The kind, turning points, period and action of one member's true motion.
import { Column, OrbitKind, Status, TILE, Trait, VALUE } from "../../src/kernel/contract";
import { readColumn, writeColumn } from "../columns";
import { ANCHOR, anchorAt, curvature, secantTo, slope } from "../potentials/anchor";
import { hasTrait, hoist, value } from "../potentials/potential";
import { isTrusted } from "../potentials/trust";
import { LANE, PAIR, read } from "../rows";
import {
  beginWalks,
  Ending,
  endKinetic,
  endLow,
  endX,
  energyScale,
  explore,
  peakKinetic,
  peakX,
} from "./explore";
import { integrateNarrowWell, narrowArea, narrowTime } from "./narrow-well";
import { addStretch, area, beginIntegrals, hitBarrier, time, unresolvedTime } from "./quadrature";

/** Below this an energy has underflowed, or lost digits on the way. */
const SMALLEST_ENERGY: f64 = 1e-290;

let slot: usize = 0;

/** `time` and `area` are for unit mass and a whole period. */
function report(kind: OrbitKind, xMin: f64, xMax: f64, time: f64, area: f64): void {
  const rootMass = sqrt(readColumn(Column.Mass, slot));
  writeColumn(Column.Kind, slot, kind);
  writeColumn(Column.XMin, slot, xMin);
  writeColumn(Column.XMax, slot, xMax);
  writeColumn(Column.Period, slot, time * rootMass);
  writeColumn(Column.Action, slot, (area * rootMass) / (2 * Math.PI));
  writeColumn(Column.Status, slot, Status.Ok);
}

function fail(status: Status): void {
  report(OrbitKind.Undetermined, NaN, NaN, NaN, NaN);
  writeColumn(Column.Status, slot, status);
}

function failsWith(ending: Ending): bool {
  if (ending === Ending.Singularity) fail(Status.Singularity);
  else if (ending === Ending.Overflow) fail(Status.NonFinite);
  else if (ending === Ending.Lost) fail(Status.NoConvergence);
  else return false;
  return true;
}

/** Whether V repeats after `turn`, near and far. A tilted washboard does not, whatever the caller says. */
function repeatsAfter(x: f64, turn: f64): bool {
  for (let turns: f64 = 1; abs(turns) < 1e7; turns *= -31) {
    // From points that have no reason to be special.
    anchorAt(x + turn * 0.137 * Math.sin(turns));
    const slack = 4096 * f64.EPSILON * energyScale * (abs(turns) + abs(x) / turn);
    if (!(abs(secantTo(turns * turn) * turns * turn) <= slack)) return false;
  }
  return true;
}

function integralsHold(): bool {
  return !hitBarrier && !(unresolvedTime > 1e-10 * time) && area >= 0;
}

function analyzeRotation(turn: f64): bool {
  beginIntegrals(peakKinetic, true, false);
  addStretch(peakX, 0, peakKinetic, turn / 2);
  addStretch(peakX, 0, peakKinetic, -turn / 2);
  report(OrbitKind.Rotation, -Infinity, Infinity, time, area);
  return integralsHold();
}

/** The right end is that of the last walk. */
function analyzeWell(left: f64, leftLow: f64, leftKinetic: f64, isSeparatrix: bool): bool {
  const right = endX;
  const rightLow = endLow;
  const amplitude = (right - left + (rightLow - leftLow)) / 2;
  const centre = left + amplitude;
  const looksNarrow =
    !isSeparatrix &&
    !hasTrait(Trait.Kinks) &&
    isTrusted(0, left, 2 * amplitude) &&
    integrateNarrowWell(centre, amplitude);
  beginIntegrals(peakKinetic, !isSeparatrix, looksNarrow);
  addStretch(left, leftLow, leftKinetic, peakX - left - leftLow);
  addStretch(right, rightLow, endKinetic, peakX - right - rightLow);
  // The narrow rule would miss a bump between its nodes, so it may only refine the quadrature, within that one's noise.
  const noise = 64 * f64.EPSILON * (abs(centre) / amplitude) * time + 16 * unresolvedTime;
  if (looksNarrow && (hitBarrier ? amplitude < 1e-8 * abs(centre) : abs(narrowTime - time) <= noise)) {
    report(OrbitKind.Libration, left, right, 2 * narrowTime, 2 * narrowArea);
    return true;
  }
  report(
    isSeparatrix ? OrbitKind.Separatrix : OrbitKind.Libration,
    left,
    right,
    isSeparatrix ? Infinity : 2 * time,
    2 * area,
  );
  return integralsHold();
}

/** Returns false if the integrals show that the walks missed something. */
function analyzeMoving(x: f64, kinetic: f64, turn: f64, longestStride: f64): bool {
  beginWalks(x, kinetic);
  const leftEnding = explore(-1, turn, longestStride);
  if (leftEnding === Ending.FullTurn) {
    if (repeatsAfter(x, turn)) return analyzeRotation(turn);
    const holds = analyzeMoving(x, kinetic, Infinity, longestStride);
    // An escape cannot be told from a rotation whose period was given wrongly.
    const isLost = readColumn(Column.Status, slot) === Status.NoConvergence;
    if (isLost || readColumn(Column.Kind, slot) === OrbitKind.Unbounded) fail(Status.NotPeriodic);
    return holds;
  }
  const left = leftEnding === Ending.Escape ? -Infinity : endX;
  const leftLow = endLow;
  const leftKinetic = endKinetic;
  const rightEnding = explore(1, Infinity, longestStride);
  const right = rightEnding === Ending.Escape ? Infinity : endX;
  if (failsWith(leftEnding) || failsWith(rightEnding)) return true;
  const isSeparatrix = leftEnding === Ending.BarrierTop || rightEnding === Ending.BarrierTop;
  if (!isFinite(left) || !isFinite(right)) {
    report(isSeparatrix ? OrbitKind.Separatrix : OrbitKind.Unbounded, left, right, Infinity, Infinity);
  } else if (peakKinetic < SMALLEST_ENERGY && (peakKinetic > 0 || !hasTrait(Trait.Kinks))) {
    fail(Status.NonFinite);
  } else if (peakKinetic === 0) {
    // At rest in the bottom of a kink.
    report(OrbitKind.Equilibrium, x, x, Infinity, 0);
  } else {
    return analyzeWell(left, leftLow, leftKinetic, isSeparatrix);
  }
  return true;
}

/** Every lane of the parameter rows must hold the parameters of the member in slot `member`. */
export function analyzeOrbit(member: i32): void {
  slot = member * LANE;
  const x = readColumn(Column.X, slot);
  const p = readColumn(Column.P, slot);
  const mass = readColumn(Column.Mass, slot);
  const kinetic = (p / (2 * mass)) * p;
  const spatialPeriod = readColumn(Column.SpatialPeriod, slot);
  const turn = spatialPeriod > 0 ? spatialPeriod : Infinity;
  hoist(0, TILE * LANE);
  anchorAt(x);
  value(ANCHOR, 0, PAIR);
  if (
    !isFinite(x) ||
    !isFinite(mass) ||
    !isFinite(kinetic + read(VALUE, 0)) ||
    isNaN(slope()) ||
    (kinetic === 0 && p !== 0 && slope() === 0)
  ) {
    fail(Status.NonFinite);
  } else if (
    kinetic === 0 &&
    (slope() === 0 || abs(slope()) <= f64.EPSILON * min(abs(x * curvature()), f64.MAX_VALUE))
  ) {
    // The period is the limit of small oscillations.
    report(OrbitKind.Equilibrium, x, x, curvature() > 0 ? (2 * Math.PI) / sqrt(curvature()) : Infinity, 0);
  } else if (!analyzeMoving(x, kinetic, turn, Infinity)) {
    const width = min(turn, readColumn(Column.XMax, slot) - readColumn(Column.XMin, slot));
    if (!analyzeMoving(x, kinetic, turn, width / 1024)) fail(Status.NoConvergence);
  }
}
