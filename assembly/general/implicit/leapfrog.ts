// Störmer–Verlet as kick, drift, kick, for a force that does not depend on the velocities.

import { MotionEntry, ROW } from "../../../src/kernel/contract";
import { add, mul, splat } from "../../math/simd";
import { copyRow, PAIR, ZEROS } from "../../rows";
import { DISPLACEMENT, FAILURE, PROBE, RESULTS } from "../memory";
import { call, momenta, movingEnd, time, variablesEnd, work } from "../system";
import { eulerStep, failUnsound, placeProbe, START_RATES } from "./scheme";

function addRates(steps: usize, share: f64, from: usize, until: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = mul(v128.load(steps + i), splat(share));
    const moves = f64x2.ne(h, splat(0));
    for (let k = from + i; k < min(until, movingEnd); k += ROW)
      v128.store(
        k,
        add(v128.load(k, DISPLACEMENT), v128.and(mul(h, v128.load(k, RESULTS)), moves)),
        DISPLACEMENT,
      );
  }
}

function sampleRates(begin: usize, end: usize): void {
  placeProbe(1, begin, end);
  call(MotionEntry.Rates, PROBE, 0, RESULTS, begin, end);
}

/** The work is that of the forces at both ends, at the velocity of the drift. */
export function leapfrogStep(steps: usize, begin: usize, end: usize): void {
  eulerStep(steps, 0, begin, end);
  for (let k = momenta; k < work; k += ROW) copyRow(START_RATES + k, RESULTS + k, begin, end);
  addRates(steps, 0.5, momenta, work, begin, end);
  sampleRates(begin, end);
  addRates(steps, 1, 0, momenta, begin, end);
  addRates(steps, 0.5, work, time, begin, end);
  addRates(steps, 1, time, variablesEnd, begin, end);
  sampleRates(begin, end);
  addRates(steps, 0.5, momenta, time, begin, end);
  copyRow(ZEROS, FAILURE, begin, end);
  failUnsound(steps, begin, end);
}
