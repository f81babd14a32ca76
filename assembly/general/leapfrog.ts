// Störmer–Verlet as kick, drift, kick, where ẋ = p/m and the force does not depend on the velocities.

import * as plugin from "../generated/entries";
import { add, mul, splat } from "../math/simd";
import { copyRow, PAIR, ZEROS } from "../rows";
import { momenta } from "./mechanics";
import { allocate, DISPLACEMENT, FAILURE, STEP } from "./memory";
import { eulerStep, probeAt, START_RATES } from "./probe";
import { motionEnd, movingEnd, rowSize, time, variablesEnd } from "./system";
import { failUnsound } from "./unsound";

let laterRates: usize = 0;

export function allocateLeapfrog(): void {
  laterRates = allocate(variablesEnd);
}

/** Moves the variables from `first` up to `until` on, for a share of the step. */
function addRates(
  move: usize,
  rates: usize,
  share: f64,
  first: usize,
  until: usize,
  begin: usize,
  end: usize,
): void {
  for (let i = begin; i < end; i += PAIR) {
    const h = mul(v128.load(move + i, STEP), splat(share));
    const moves = f64x2.ne(h, splat(0));
    for (let k = first + i; k < until; k += rowSize)
      v128.store(
        move + k,
        add(v128.load(move + k, DISPLACEMENT), v128.and(mul(h, v128.load(rates + k)), moves)),
        DISPLACEMENT,
      );
  }
}

/** An integral has the mean of its rates at both ends, with the velocity of the drift. */
export function leapfrogStep(move: usize, begin: usize, end: usize): void {
  eulerStep(move, 0, begin, end);
  addRates(move, START_RATES, 0.5, momenta, motionEnd, begin, end);
  plugin.rates(probeAt(move, 1, begin, end), laterRates, begin, end);
  addRates(move, laterRates, 1, 0, momenta, begin, end);
  addRates(move, laterRates, 0.5, motionEnd, time, begin, end);
  addRates(move, laterRates, 1, time, movingEnd, begin, end);
  plugin.rates(probeAt(move, 1, begin, end), laterRates, begin, end);
  addRates(move, laterRates, 0.5, momenta, time, begin, end);
  copyRow(ZEROS, move + FAILURE, begin, end);
  failUnsound(move, begin, end);
}
