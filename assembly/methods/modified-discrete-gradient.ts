// Order 2. Equation (4) of the paper: δ from V″ at the equilibrium.
import { DELTA, EQUILIBRIUM_CURVATURE } from "../rows";
import { correct } from "../scheme/corrector";
import { deltaFrom } from "../scheme/delta";
import { predict } from "../scheme/predictor";

export function modifiedDiscreteGradientStep(from: usize, to: usize, begin: usize, end: usize): void {
  deltaFrom(EQUILIBRIUM_CURVATURE, to, DELTA, begin, end);
  predict(from, begin, end);
  correct(from, to, begin, end);
}
