// All that the stepping knows of a potential: a few functions over a range of lanes.
import {
  CURVATURE,
  PluginEntry,
  PotentialCode,
  SECANT,
  SLOPE,
  START_FRAME,
  THIRD,
  Trait,
} from "../../src/kernel/contract";
import * as host from "../host";
import { PAIR, read } from "../rows";
import * as pendulum from "./pendulum/functions";
import * as polynomial from "./polynomial";

let potentialCode: PotentialCode = PotentialCode.Pendulum;
/** Rows in the parameter list that belong to a member. */
export let parameterCount: i32 = 1;
let traits: i32 = 0;
let pluginTableIndex: i32 = 0;

export function usePotential(code: PotentialCode, parameters: i32, traitFlags: i32, tableIndex: i32): void {
  potentialCode = code;
  parameterCount = parameters;
  traits = traitFlags;
  pluginTableIndex = tableIndex;
}

export function hasTrait(trait: Trait): bool {
  return (traits & trait) !== 0;
}

/** Whether V′ and V″ at a step's end follow from its secant, as in pendulum/carried-force.ts. */
export function canCarryForce(): bool {
  return potentialCode === PotentialCode.Pendulum;
}

export function knowsThirdDerivative(): bool {
  return potentialCode !== PotentialCode.Host;
}

/** Works out what depends on the parameters alone, so that the steps need not. Call it whenever they change. */
export function hoist(begin: usize, end: usize): void {
  if (potentialCode === PotentialCode.Plugin)
    call_indirect<void>(pluginTableIndex + PluginEntry.Hoist, begin, end);
}

/** V at the state's position, into VALUE. It may overwrite PROBE_FRAME. */
export function value(state: usize, begin: usize, end: usize): void {
  if (potentialCode === PotentialCode.Pendulum) pendulum.value(state, begin, end);
  else if (potentialCode === PotentialCode.Polynomial) polynomial.value(parameterCount, state, begin, end);
  else if (potentialCode === PotentialCode.Host) host.value(state, begin, end);
  else call_indirect<void>(pluginTableIndex + PluginEntry.Value, state, begin, end);
}

/** V′, V″ and V‴ at the state's position, into `frame`. JavaScript functions give 0 for V‴. */
export function prepare(state: usize, frame: usize, begin: usize, end: usize): void {
  if (potentialCode === PotentialCode.Pendulum) pendulum.prepare(state, frame, begin, end);
  else if (potentialCode === PotentialCode.Polynomial)
    polynomial.prepare(parameterCount, state, frame, begin, end);
  else if (potentialCode === PotentialCode.Host) host.prepare(state, frame, begin, end);
  else call_indirect<void>(pluginTableIndex + PluginEntry.Prepare, state, frame, begin, end);
}

function hostSecant(state: usize, guarded: bool, begin: usize, end: usize): void {
  host.secant(state, guarded, begin, end);
  // JavaScript cannot choose the bits of a NaN.
  for (let i = begin; i < end; i += PAIR) {
    const result = v128.load(i, SECANT);
    v128.store(i, v128.or(result, f64x2.ne(result, result)), SECANT);
  }
}

/**
 * SECANT and SLOPE_EXCESS over DISPLACEMENT, from a state prepared into START_FRAME.
 * If `guarded`, a lane whose interval holds a pole or leaves the domain is marked as blocked.
 */
export function secant(state: usize, guarded: bool, begin: usize, end: usize): void {
  if (potentialCode === PotentialCode.Pendulum) pendulum.secant(begin, end);
  else if (potentialCode === PotentialCode.Polynomial) polynomial.secant(parameterCount, state, begin, end);
  else if (potentialCode === PotentialCode.Host) hostSecant(state, guarded, begin, end);
  else call_indirect<void>(pluginTableIndex + PluginEntry.Secant, state, <i32>guarded, begin, end);
}

/** The guarded secant, and END_QUADRATIC and END_CUBIC. Only for a potential without kinks. */
export function curvedSecant(state: usize, begin: usize, end: usize): void {
  if (potentialCode === PotentialCode.Pendulum) pendulum.curvedSecant(begin, end);
  else if (potentialCode === PotentialCode.Polynomial)
    polynomial.curvedSecant(parameterCount, state, begin, end);
  else call_indirect<void>(pluginTableIndex + PluginEntry.CurvedSecant, state, 1, begin, end);
}

/** Two rows of shares of DISPLACEMENT, as src/formula/lower/reaches.ts defines them. Only for a potential with limits. */
export function reaches(state: usize, output: usize, begin: usize, end: usize): void {
  call_indirect<void>(pluginTableIndex + PluginEntry.Reaches, state, output, begin, end);
}

/**
 * How fast, per unit length in `direction`, the force in START_FRAME is growing exponentially; 0 if it is not.
 * The tail of a barrier shows this long before it has any effect, so a search can slow down and not leap the barrier.
 */
export function steepening(lane: usize, direction: f64): f64 {
  const curvature = read(START_FRAME + CURVATURE, lane);
  const ofSlope = (direction * curvature) / read(START_FRAME + SLOPE, lane);
  const ofCurvature = (direction * read(START_FRAME + THIRD, lane)) / curvature;
  const rate = knowsThirdDerivative() ? min(ofSlope, ofCurvature) : ofSlope;
  return rate > 0 && isFinite(rate) ? rate : 0;
}

/** The mark is a SECANT with every bit set: a NaN that arithmetic does not produce. */
export function isBlocked(lane: usize): bool {
  return load<i64>(lane, SECANT) === -1;
}
