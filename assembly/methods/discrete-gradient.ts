// Order 2. Equation (2) of the paper: δ = h.
import { DELTA, PAIR, STEP } from "../rows";
import { correct } from "../scheme/corrector";
import { predict } from "../scheme/predictor";

export function discreteGradientStep(from: usize, to: usize, begin: usize, end: usize): void {
  for (let i = begin; i < end; i += PAIR) v128.store(i, v128.load(to + i, STEP), DELTA);
  predict(from, begin, end);
  correct(from, to, begin, end);
}
