// Which variables are mechanical. Only the code for the energy and for ẋ = p/m needs to know. An offset here may include a lane's.
import { SystemTrait } from "../../src/kernel/contract";
import { has, rowSize } from "./system";

/** The coordinates come first, so this is also the distance from each to its momentum. */
export let momenta: usize = 0;
export let mechanicalEnd: usize = 0;
/** The integral that books the energy put in; 0 if there is none. */
export let work: usize = 0;
/** The first variable whose error is controlled. Where ẋ = p/m, that of x follows from that of p. */
export let firstControlled: usize = 0;

/** Call it after `useSystem`. `workRow` is −1 for none. */
export function useMechanics(coordinates: i32, workRow: i32): void {
  momenta = coordinates * rowSize;
  mechanicalEnd = 2 * momenta;
  work = max(workRow, 0) * rowSize;
  firstControlled = has(SystemTrait.Separable) ? momenta : 0;
}

export function isCoordinate(k: usize): bool {
  return k < momenta;
}

export function isMomentum(k: usize): bool {
  // Below the momenta, the difference wraps around.
  return k - momenta < momenta;
}
