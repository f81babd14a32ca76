// Checks V, dV and d2V against each other where a few members start. Nothing is known of the problem's scale or of the
// functions' precision, so offsets of many sizes are tried. A match at any size passes, and a mismatch counts only if it
// is the same at three sizes in a row, which rounding, a kink and a jump are not.
import { type PerMember, valueFor } from "../options/per-member.js";
import type { FunctionPotential } from "./types.js";

/** Relative misfits. Up to MATCH the functions agree; beyond GROSS one of them is wrong, and not just inexact. */
const MATCH = 0.02;
const GROSS = 0.2;
/** A mismatch that changes by less than this share from one size to the next is steady. */
const STEADY = 0.002;
/** A smaller share of a value may be lost in single precision. */
const RESOLVED = 1e-5;
const GAUSS_NODES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

type Probe = (x: number) => number;

/** Over one offset: the slope that f shows, and the mean of what is given as its derivative. */
interface Slopes {
  shown: number;
  given: number;
}

interface Mismatch extends Slopes {
  /** It is far from a match, and f is neither a constant nor a table joined by straight lines. */
  isGross: boolean;
}

function misfitOf({ shown, given }: Slopes): number {
  return Math.abs(shown - given) / Math.max(Math.abs(shown), Math.abs(given));
}

/** A change of f that is small beside `scale` does not matter. Undefined if there is no verdict. */
function compare(f: Probe, derivative: Probe, x: number, scale: number): Mismatch | "match" | undefined {
  const atStart = f(x);
  const runs: Slopes[][] = [[], []];
  const ratioOf = ({ shown, given }: Slopes): number => shown / (given || 1);
  let steady: Slopes[] | undefined;
  const largest = Math.max(Math.abs(x), 1) / 64;
  for (let size = Math.max(Math.abs(x) * 1e-12, 1e-30); size <= largest; size *= 4) {
    for (const [side, run] of runs.entries()) {
      const h = x + (side ? -size : size) - x;
      const shown = (f(x + h) - atStart) / h;
      const given = (derivative(x + h * GAUSS_NODES[0]) + derivative(x + h * GAUSS_NODES[1])) / 2;
      const misfit = misfitOf({ shown, given });
      if (misfit <= MATCH) return "match";
      const ratio = ratioOf({ shown, given });
      if (run.some((one) => !(Math.abs(ratioOf(one) - ratio) <= STEADY * Math.abs(ratio)))) run.length = 0;
      const isTelling = shown !== 0 || Math.abs(given * h) > RESOLVED * (Math.abs(atStart) + scale);
      if (misfit > 0 && isTelling) run.push({ shown, given });
      else run.length = 0;
      if (run.length >= 3) steady = run.slice(-3);
    }
  }
  if (!steady) return undefined;
  const [first, , last] = steady;
  const isStraight =
    last.shown === 0 || Math.abs(last.shown - first.shown) < MATCH * Math.abs(last.given - first.given);
  return { ...first, isGross: misfitOf(first) > GROSS && !isStraight };
}

/** A probe may lie where the run never goes, so what a function throws or returns there is not held against it. */
function probeOf(functions: FunctionPotential, name: keyof FunctionPotential, member: number): Probe {
  return (x) => {
    try {
      const result = functions[name](x, member);
      return Number.isFinite(result) ? result : Number.NaN;
    } catch {
      return Number.NaN;
    }
  };
}

const CHECKS = [
  ["V", "dV", "The motion follows dV, so energy and energyError are not to be trusted"],
  ["dV", "d2V", "Steps and periods lose accuracy, and energyError does not show it"],
] as const;

/** Returns the warnings. Throws if dV is grossly off for one of the members tried, and right for none. */
export function checkAgreement(
  functions: FunctionPotential,
  { x0, p0, mass }: Readonly<Record<string, readonly PerMember[]>>,
  members: number,
): string[] {
  const tried = [...new Set([0, members >> 1, members - 1])].filter(
    (member) => members > 0 && Number.isFinite(valueFor(x0[0], member)),
  );
  return CHECKS.flatMap(([name, derivative, effect]) => {
    const verdicts = tried.map((member) => {
      const [x, p, m] = [x0, p0, mass].map(([row]) => valueFor(row, member));
      const probes = [probeOf(functions, name, member), probeOf(functions, derivative, member)] as const;
      return compare(...probes, x, name === "V" ? (p * p) / (2 * m) : 0);
    });
    const k = verdicts.findIndex((verdict) => typeof verdict === "object");
    if (k < 0) return [];
    const { shown, given, isGross } = verdicts[k] as Mismatch;
    const problem = `potential.${derivative} is not the derivative of ${name}: near x = ${valueFor(x0[0], tried[k])} (member ${tried[k]}) it gives ${+given.toPrecision(4)}, where ${name} has the slope ${+shown.toPrecision(4)}`;
    if (name === "V" && isGross && !verdicts.includes("match"))
      throw new RangeError(`${problem}${shown * given < 0 ? ". If it is the force, negate it" : ""}`);
    return [`${problem}. ${effect}`];
  });
}
