// How a system is integrated, and how large an error that may make before the motion magnifies it.
import { has } from "./terms.ts";

/** The error of a run with variable steps, in tolerances. It covers some tens of lengths of phase space. */
const TOLERANCES_LOST = 100;
/** The fixed steps below are chosen for this error. */
const FIXED_ACCURACY = 1e-4;

/** For each method but the series: the tolerance and the fixed step at which a run takes a few thousand steps. */
const METHODS = {
  "locally-exact": { tolerance: 1e-7, dt: 0.004, weight: 4 },
  "locally-exact-symmetric": { tolerance: 1e-8, dt: 0.005, weight: 2 },
  "discrete-gradient": { tolerance: 3e-6, dt: 0.002 },
  "locally-exact-midpoint": { tolerance: 3e-6, dt: 0.002 },
  "implicit-midpoint": { tolerance: 3e-6, dt: 0.002 },
  leapfrog: { dt: 0.001 },
  "locally-exact-6": { tolerance: 1e-8, dt: 0.004, isScalar: true, weight: 4 },
  "locally-exact-8": { tolerance: 1e-9, dt: 0.004, isScalar: true, weight: 8 },
  "modified-discrete-gradient": { tolerance: 3e-6, isScalar: true, weight: 2 },
};

export const takesAnySystem = ({ method }) => !METHODS[method]?.isScalar;

/** The narrowest feature whose effect the steps can still get right to a few digits. */
export const FINEST = { series: 1e-3, variable: 0.03, fixed: 0.2 };

export const drawStyle = (form) => (form.chance(0.7) ? "series" : form.pick(["variable", "fixed"]));

function suits(method, style, system) {
  const { tolerance, dt, isScalar } = METHODS[method];
  if (!(style === "fixed" ? dt : tolerance)) return false;
  // An error relative to a hump's tail, down to underflow, would take a method of order 2 millions of steps.
  if (tolerance > 1e-6 && system.terms.some(({ hump }) => hump && hump !== "flat-topped")) return false;
  if (method === "leapfrog") return !has(system, "damping");
  if (!isScalar) return true;
  // These methods time a jump only to within a fixed step.
  return (
    system.masses.length === 1 && !has(system, "forced") && !(style === "fixed" && has(system, "jumping"))
  );
}

export function drawStepping(style, system, form) {
  // The tolerance sets the order of the series, which is compiled in.
  const tolerances = [1e-8, 1e-9, 1e-10, 1e-11, 1e-12];
  if (style === "series") return { method: "series", tolerance: form.pick(tolerances), maxSteps: 20_000 };
  if (style === "fixed" && !has(system, "rough") && form.chance(0.3)) return { method: "series", dt: 0.02 };
  const suited = Object.keys(METHODS).filter((method) => suits(method, style, system));
  const method = form.pick(suited.flatMap((one) => Array(METHODS[one].weight ?? 1).fill(one)));
  const { tolerance, dt } = METHODS[method];
  return style === "fixed" ? { method, dt } : { method, tolerance, maxSteps: 1e6 };
}

export const accuracyOf = ({ tolerance }) => (tolerance ? TOLERANCES_LOST * tolerance : FIXED_ACCURACY);

/** Short steps at a tight tolerance: the best guess at the true motion. */
export const CAREFUL = { method: "series", tolerance: 1e-13, dt: 0.05, maxSteps: 20_000 };
