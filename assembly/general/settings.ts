// How the general engine steps.

export let startTime: f64 = 0;
/** The fixed step; 0 with variable steps. */
export let gridStep: f64 = 0;
/** Signed. */
export let largestStep: f64 = 0;
export let tolerance: f64 = 0;
export let maxSteps: f64 = 0;
/** See events/falls.ts. */
export let halvesPieces: bool = false;

export function useStepping(
  t0: f64,
  dt: f64,
  isVariable: bool,
  error: f64,
  stepLimit: f64,
  halves: bool,
): void {
  halvesPieces = halves;
  startTime = t0;
  largestStep = dt;
  gridStep = isVariable ? 0 : dt;
  tolerance = error;
  maxSteps = stepLimit;
}
