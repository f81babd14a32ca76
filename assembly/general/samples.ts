// States that are wanted between a step's ends: samples, an ensemble's frame, and the points of a curve.

import { Status } from "../../src/kernel/contract";
import * as host from "../host";
import { lanesEnd } from "../lanes";
import { mul, splat } from "../math/simd";
import { frameTime, wantsSamples } from "../reports";
import { LANE, PAIR, read, write } from "../rows";
import { elapsedAfter, elapsedOf, timeUntil } from "./clock";
import { endMember, isRunning, pauseMember, showState } from "./members";
import {
  CURRENT,
  DUE,
  ELAPSED,
  ELAPSED_LOW,
  NEXT,
  NEXT_SAMPLE,
  REST,
  SHORTER_STEP,
  SIDE,
  SIDE_STEPS,
  STEPS,
} from "./memory";
import { followsSeries } from "./method";
import { failureOf, reach, sideStep } from "./reach";
import { order } from "./series/coefficients";
import { largestStep } from "./settings";

/** A curve has at least this many points. */
const CURVE_POINTS: f64 = 256;

export function findDue(lane: usize): void {
  write(DUE, lane, wantsSamples ? host.sampleTime(read(NEXT_SAMPLE, lane)) : frameTime);
}

function report(state: usize, lane: usize): void {
  if (state) host.onSample(showState(state, lane), read(NEXT_SAMPLE, lane));
  write(NEXT_SAMPLE, lane, read(NEXT_SAMPLE, lane) + 1);
  findDue(lane);
}

/** Serves what is due at the member's own time. */
export function reportPresent(lane: usize): void {
  while (
    isRunning(lane) &&
    (read(DUE, lane) - read(ELAPSED, lane) - read(ELAPSED_LOW, lane)) * copysign(1, largestStep) <= 0
  ) {
    if (wantsSamples) report(CURRENT, lane);
    else pauseMember(lane, CURRENT);
  }
}

/** Serves what is due before the end of the step. A member that pauses does not take it. */
export function reportWithinSteps(begin: usize, end: usize): void {
  const direction = splat(copysign(1, largestStep));
  for (let first = begin, last = end; ; ) {
    const from = first;
    const to = last;
    first = end;
    last = begin;
    for (let i = from; i < to; i += PAIR) {
      const h = v128.load(i, STEPS);
      const due = v128.load(i, DUE);
      const isWithin = v128.and(
        f64x2.lt(mul(due, direction), mul(elapsedAfter(h, i), direction)),
        f64x2.ne(h, splat(0)),
      );
      v128.store(i, v128.and(timeUntil(due, i), isWithin), SIDE_STEPS);
      if (!v128.any_true(f64x2.ne(v128.load(i, SIDE_STEPS), splat(0)))) continue;
      first = min(first, i);
      last = i + PAIR;
    }
    if (first >= last) return;
    reach(SIDE, first, last);
    for (let lane = first; lane < last; lane += LANE) {
      if (read(SIDE_STEPS, lane) === 0) continue;
      const status = failureOf(SIDE, lane);
      if (!isRunning(lane)) write(DUE, lane, NaN);
      else if (wantsSamples) report(status === Status.Ok ? SIDE : 0, lane);
      else if (status === Status.Ok) pauseMember(lane, SIDE);
      else endMember(lane, status, read(SIDE + SHORTER_STEP, lane));
      if (lane < lanesEnd && !isRunning(lane)) write(STEPS, lane, 0);
    }
  }
}

/** For a lone member: its step in pieces, short enough to be joined by straight lines. */
export function reportCurve(): void {
  const h = read(STEPS, 0);
  if (h === 0) return;
  const pieces = followsSeries() ? max(<f64>order, ceil((CURVE_POINTS * h) / read(REST, 0))) : 1;
  for (let k: f64 = 1; k < pieces; k++) {
    sideStep(0, (h * k) / pieces);
    host.onStep(showState(SIDE, 0), elapsedOf(0) + (h * k) / pieces);
  }
  host.onStep(showState(NEXT, 0), f64x2.extract_lane(elapsedAfter(splat(h), 0), 0));
}
