// Polynomials in the share s of a step, by their coefficients from order 0 up.
import { sum, type Vector } from "./matrix.js";

/** p(s) − p(0) */
export function changeOf(p: Vector, s: number): number {
  let change = 0;
  for (let k = p.length - 1; k > 0; k--) change = (change + p[k]) * s;
  return change;
}

export function valueAt(p: Vector, s: number): number {
  return (p[0] ?? 0) + changeOf(p, s);
}

export function derivativeOf(p: Vector): Vector {
  return p.slice(1).map((c, k) => (k + 1) * c);
}

/** What a truncated series may lack. It takes two terms, because every other one may vanish by symmetry. */
export function lastTermsOf(p: Vector): number {
  return sum(p.slice(-2).map(Math.abs));
}

/** A bound on |p(s) − p(0)| for |s| ≤ 1, also for complex s. */
export function changeBoundOf(p: Vector): number {
  return sum(p.slice(1).map(Math.abs));
}
