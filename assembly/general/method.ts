// The method in use: one line of the table in methods.ts.
import { SystemTrait } from "../../src/kernel/contract";
import { gridStep } from "./settings";
import { has } from "./system";

/** Where an implicit method takes the Jacobian for its matrix δ. */
export enum Delta {
  /** Nowhere: δ is the step itself. */
  Plain,
  AtStart,
  AtMiddle,
}

/** Fills a move's displacement from its step. */
export type Displace = (move: usize, begin: usize, end: usize) => void;
/** Holds the steps to NEXT against the series, and withdraws those that are not accurate. */
export type Check = (begin: usize, end: usize) => void;

export let displace: Displace = (_move: usize, _begin: usize, _end: usize): void => {};
export let check: Check = (_begin: usize, _end: usize): void => {};
export let delta: Delta = Delta.Plain;
/** The vector in which `displace` leaves how large each variable's motion is. */
export let sizes: usize = 0;
/** Its order; 0 for the series, which has any. */
export let methodOrder: i32 = 0;
/** What a step changes of H is removed again. */
export let restoresEnergy: bool = false;

export function describeMethod(
  order: i32,
  keepsEnergy: bool,
  displacer: Displace,
  checker: Check,
  sizesVector: usize,
  deltaFrom: Delta = Delta.Plain,
): void {
  methodOrder = order;
  restoresEnergy = keepsEnergy && has(SystemTrait.Conserved);
  displace = displacer;
  check = checker;
  sizes = sizesVector;
  delta = deltaFrom;
}

/** Every state within a step is read from the series. */
export function followsSeries(): bool {
  return methodOrder === 0;
}

/** With variable steps the series guides every method: it limits the step, and shows its error. */
export function usesSeries(): bool {
  return followsSeries() || gridStep === 0;
}
