// Polynomials in the share s of a step, by their coefficients from order 0 up.
import { sum, type Vector } from "./matrix.js";

/** p(s) − p(0) */
export function changeOf(p: Vector, s: number): number {
  let change = 0;
  for (let k = p.length - 1; k > 0; k--) change = (change + p[k]) * s;
  return change;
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

/** Bisects down to rounding error, and returns the end that is past the change. */
export function firstWhere(isPast: (s: number) => boolean, from: number, to: number): number {
  let [before, past] = [from, to];
  while (past - before > Number.EPSILON * Math.max(past, Number.EPSILON)) {
    const middle = (before + past) / 2;
    if (isPast(middle)) past = middle;
    else before = middle;
  }
  return past;
}

/** The zeros of p′ between 0 and 1. By Rolle's theorem there is at most one between two zeros of p″. */
export function turningPoints(p: Vector): number[] {
  const slope = derivativeOf(p);
  if (!(changeBoundOf(slope) > Math.abs(slope[0]))) return [];
  const signAt = (s: number): number => Math.sign(slope[0] + changeOf(slope, s));
  const ends = [0, ...turningPoints(slope), 1];
  return ends
    .slice(1)
    .flatMap((to, k) =>
      signAt(ends[k]) * signAt(to) < 0 ? firstWhere((s) => signAt(s) === signAt(to), ends[k], to) : [],
    );
}
