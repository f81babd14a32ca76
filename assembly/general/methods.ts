// The general engine's table of methods. The plugin knows which mean of the rates an implicit one solves for.
import { MethodCode } from "../../src/kernel/contract";
import { SOLVED_SIZES, solveImplicitStep } from "./implicit/scheme";
import { leapfrogStep } from "./leapfrog";
import { Delta, describeMethod } from "./method";
import { checkByDefects, checkByGaps } from "./series/check";
import { followSeries } from "./series/defect";
import { SERIES_SIZES } from "./series/step-size";

/** Call it after `useSystem`. */
export function useGeneralMethod(code: MethodCode, order: i32, keepsEnergy: bool): void {
  switch (code) {
    case MethodCode.Series:
      describeMethod(order, keepsEnergy, followSeries, checkByDefects, SERIES_SIZES);
      break;
    case MethodCode.LocallyExact:
    case MethodCode.LocallyExactMidpoint:
      describeMethod(order, keepsEnergy, solveImplicitStep, checkByGaps, SOLVED_SIZES, Delta.AtStart);
      break;
    case MethodCode.Symmetric:
      describeMethod(order, keepsEnergy, solveImplicitStep, checkByGaps, SOLVED_SIZES, Delta.AtMiddle);
      break;
    case MethodCode.DiscreteGradient:
    case MethodCode.ImplicitMidpoint:
      describeMethod(order, keepsEnergy, solveImplicitStep, checkByGaps, SOLVED_SIZES, Delta.Plain);
      break;
    case MethodCode.Leapfrog:
      describeMethod(order, keepsEnergy, leapfrogStep, checkByGaps, 0);
      break;
  }
}
