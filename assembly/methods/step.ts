// The one stepping function, which every driver calls for every potential.
import { MethodCode, START_FRAME } from "../../src/kernel/contract";
import { prepare } from "../potentials/potential";
import { anyFailed, clearFailures } from "../state";
import { discreteGradientStep } from "./discrete-gradient";
import { explicitPredictorStep } from "./explicit-predictor";
import { leapfrogStep } from "./leapfrog";
import { locallyExactStep } from "./locally-exact";
import { symmetricStep } from "./locally-exact-symmetric";
import { taylorStep } from "./locally-exact-taylor";
import { modifiedDiscreteGradientStep } from "./modified-discrete-gradient";

export let method: MethodCode = MethodCode.LocallyExact;

export function useMethod(code: MethodCode): void {
  method = code;
}

export function methodOrder(): i32 {
  if (method === MethodCode.Order8) return 8;
  if (method === MethodCode.Order6) return 6;
  if (method === MethodCode.Symmetric) return 4;
  return method === MethodCode.LocallyExact || method === MethodCode.ExplicitPredictor ? 3 : 2;
}

/** Like `step`, for a `from` that is already prepared into START_FRAME. */
export function preparedStep(from: usize, to: usize, begin: usize, end: usize): bool {
  clearFailures();
  if (method === MethodCode.LocallyExact) locallyExactStep(from, to, begin, end);
  else if (method === MethodCode.DiscreteGradient) discreteGradientStep(from, to, begin, end);
  else if (method === MethodCode.ModifiedDiscreteGradient) modifiedDiscreteGradientStep(from, to, begin, end);
  else if (method === MethodCode.Leapfrog) leapfrogStep(from, to, begin, end);
  else if (method === MethodCode.ExplicitPredictor) explicitPredictorStep(from, to, begin, end);
  else if (method === MethodCode.Symmetric) symmetricStep(from, to, begin, end);
  else taylorStep(from, to, methodOrder(), begin, end);
  return !anyFailed;
}

/**
 * Writes into `to` the state one step after `from`, which is left as it was. Each lane's step is in `to`'s STEP row.
 * Returns false if some lane may have failed.
 */
export function step(from: usize, to: usize, begin: usize, end: usize): bool {
  prepare(from, START_FRAME, begin, end);
  return preparedStep(from, to, begin, end);
}
