// The kernel's exports. src/engine/ gives the order of the calls.
export { columnAddress, parameterAddress, tileSize } from "./addresses";
export { measureEnergy } from "./drivers/energy";
export { advance, beginFixedSteps, sampleAfter } from "./drivers/fixed-step";
export { measurePeriods } from "./drivers/period";
export { advanceVariably, beginVariableSteps } from "./drivers/variable-step";
export { admitMembers, advanceMembers, allocateRows, collectMembers } from "./general/driver";
export { measureMotionEnergy } from "./general/energy/measure";
export { useMechanics } from "./general/mechanics";
export { useGeneralMethod } from "./general/methods";
export { useStepping } from "./general/settings";
export { useKin } from "./general/sizes";
export { useLimitsAndSwitches, useSystem } from "./general/system";
// The vector math, for compiled formulas.
export { arctangent } from "./math/atan";
export { exponential, expSecant } from "./math/exp";
export { logarithm } from "./math/log";
export { power } from "./math/power";
export { sincos } from "./math/sincos";
export { sineRatios } from "./math/sine-ratios";
export { boundPieces, findPiece, readPiece, tableEnds } from "./math/tables";
export { useMethod } from "./methods/step";
export { analyzeOrbit } from "./orbits/analyze";
export { usePotential } from "./potentials/potential";
export { useReports } from "./reports";
export { useCrossingRules } from "./search/crossings";
export { allocateSearch } from "./search/halving";
export { useWatchedVariable, useWatchlist } from "./search/lists";
export { admit, collect, useObservedRun } from "./tile";
