// The eigenvalues λ of one member's Jacobian, where its step is long. They show in how fast repeated products grow.
import { ROW, Status, SystemTrait } from "../../../src/kernel/contract";
import * as plugin from "../../generated/entries";
import { PAIR, pairOf, read, write } from "../../rows";
import { allocate, FAILURE, SHORTER_STEP } from "../memory";
import { Delta, delta } from "../method";
import { has, motionEnd, rowAt, rowSize, variablesEnd } from "../system";

/** A power of two, so that square roots give the mean growth. A factor 10 between the units then costs it 7%. */
const MEASURED_ROUNDS = 32;
/** On a hill the step's equation loses a factor cosh²(hλ/2) of its accuracy, as in the scalar engine. */
const HILL_PHASE: f64 = 8;
/** Strong damping costs work in proportion to h·|λ|. */
const DAMPED_PHASE: f64 = 1024;

let vector: usize = 0;
let earlier: usize = 0;
let product: usize = 0;
let unscaled: usize = 0;

export function allocateSpectrum(): void {
  vector = allocate(variablesEnd);
  earlier = allocate(variablesEnd);
  product = allocate(variablesEnd);
  unscaled = allocate(variablesEnd);
}

/** A vector with no reason to miss an eigenvector. */
function restart(lane: usize): void {
  for (let k: usize = 0; k < variablesEnd; k += rowSize) {
    const angle = <f64>(rowAt(k) * ROW);
    write(vector + k, lane, k < motionEnd ? Math.sin(angle * angle + 1) : 0);
    write(earlier + k, lane, 0);
  }
}

/** to = factor·A·from */
function multiply(lane: usize, from: usize, to: usize, factor: f64): void {
  plugin.linearRates(from, unscaled, pairOf(lane), pairOf(lane) + PAIR);
  for (let k: usize = 0; k < variablesEnd; k += rowSize)
    write(to + k, lane, k < motionEnd ? factor * read(unscaled + k, lane) : 0);
}

/** Scales both vectors, so that the newer has the length 1. Returns the `root`-th root of the length that it had. */
function normalize(lane: usize, root: i32): f64 {
  let length = f64.MIN_NORMAL_VALUE;
  for (let k: usize = 0; k < motionEnd; k += rowSize) length += abs(read(vector + k, lane));
  for (let k: usize = 0; k < motionEnd; k += rowSize) {
    write(vector + k, lane, read(vector + k, lane) / length);
    write(earlier + k, lane, read(earlier + k, lane) / length);
  }
  for (let n = root; n > 1; n /= 2) length = sqrt(length);
  return length;
}

/** The largest h·|λ|, by the power method. The first half of the rounds lets the units and the start be forgotten. */
function spectralRadius(lane: usize, h: f64): f64 {
  let growth: f64 = 1;
  restart(lane);
  for (let round = -MEASURED_ROUNDS; round < MEASURED_ROUNDS; round++) {
    multiply(lane, vector, vector, h);
    const share = normalize(lane, MEASURED_ROUNDS);
    if (round >= 0) growth *= share;
  }
  return growth;
}

/**
 * The largest h·|Im λ|. In imaginary time only oscillations grow: the recurrence z₊ = (2 − s²A²)z − z₋ stays bounded for
 * a real λ, and for λ = iω grows by a factor g with √g − 1/√g = sω.
 */
function largestAngle(lane: usize, h: f64, radius: f64): f64 {
  const share = 0.5 / radius;
  let rounds = MEASURED_ROUNDS;
  while (rounds < 8 * radius) rounds *= 2;
  let root: f64 = 1;
  restart(lane);
  for (let round = -rounds; round < rounds; round++) {
    multiply(lane, vector, product, share * h);
    multiply(lane, product, product, share * h);
    for (let k: usize = 0; k < motionEnd; k += rowSize) {
      const z = read(vector + k, lane);
      write(vector + k, lane, 2 * z - read(product + k, lane) - read(earlier + k, lane));
      write(earlier + k, lane, z);
    }
    const part = normalize(lane, 2 * rounds);
    if (round >= 0) root *= part;
  }
  return (root - 1 / root) / share;
}

/** The largest h·|λ|; or NaN, with the lane of `move` failed, if the step is too large. δ has its pole at hλ = iπ. */
export function largestPhase(move: usize, lane: usize, h: f64): f64 {
  const radius = spectralRadius(lane, h);
  const hasPole = delta !== Delta.Plain;
  const isTooLarge =
    !(radius < (hasPole && has(SystemTrait.Conserved) ? HILL_PHASE : DAMPED_PHASE)) ||
    (hasPole && radius >= 0.9 * Math.PI && largestAngle(lane, h, radius) >= Math.PI);
  if (!isTooLarge) return radius;
  write(move + FAILURE, lane, isFinite(radius) ? Status.StepTooLarge : Status.NonFinite);
  write(move + SHORTER_STEP, lane, abs(h) / radius);
  return NaN;
}
