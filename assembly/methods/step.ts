// The one stepping function, which every driver calls for every potential.
import { MethodCode, START_FRAME } from "../../src/kernel/contract";
import { prepare } from "../potentials/potential";
import { clearFailures } from "../state";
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

/** Whether a step ends with the secant of the very move that it made, from which a potential may carry its force on. */
export function leavesSecant(): bool {
  return method === MethodCode.LocallyExact;
}

/** Whether a step leaves the state that it reaches prepared in START_FRAME. */
export function leavesPrepared(): bool {
  return method === MethodCode.Leapfrog;
}

/** Like `step`, for a `from` that is already prepared into START_FRAME. */
export function preparedStep(from: usize, to: usize, begin: usize, end: usize): void {
  clearFailures();
  if (method === MethodCode.LocallyExact) locallyExactStep(from, to, begin, end);
  else if (method === MethodCode.DiscreteGradient) discreteGradientStep(from, to, begin, end);
  else if (method === MethodCode.ModifiedDiscreteGradient) modifiedDiscreteGradientStep(from, to, begin, end);
  else if (method === MethodCode.Leapfrog) leapfrogStep(from, to, begin, end);
  else if (method === MethodCode.ExplicitPredictor) explicitPredictorStep(from, to, begin, end);
  else if (method === MethodCode.Symmetric) symmetricStep(from, to, begin, end);
  else taylorStep(from, to, method === MethodCode.Order6 ? 6 : 8, begin, end);
}

/**
 * Writes into `to` the state one step after `from`, which is left as it was. Each lane's step is in `to`'s STEP row.
 * Afterwards `anyFailed` says whether some lane may have failed.
 */
export function step(from: usize, to: usize, begin: usize, end: usize): void {
  prepare(from, START_FRAME, begin, end);
  preparedStep(from, to, begin, end);
}
