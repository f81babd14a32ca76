// Order 2. Equation (2) of the paper: δ = h.
import { DELTA, PAIR, STEP } from "../rows";
import { AFTER_PREDICTOR, correct } from "../scheme/corrector";
import { predict } from "../scheme/predictor";

export function discreteGradientStep(from: usize, to: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) v128.store(i, v128.load(to + i, STEP), DELTA);
  predict(from, begin, end);
  correct(from, to, AFTER_PREDICTOR, begin, end);
}
