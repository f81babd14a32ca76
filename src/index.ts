export { analyzeOrbits, type Orbits } from "./analysis/analyze-orbits.js";
export { measurePeriod, type Periods } from "./analysis/measure-period.js";
export { describeFailure } from "./describe-failure.js";
export { createEnsemble, type Ensemble } from "./ensemble/ensemble.js";
export { restoreEnsemble } from "./ensemble/restore.js";
export { integrate } from "./integrate.js";
export { integrateBatch } from "./integrate-batch.js";
export { type InitOptions, init, type WasmSource } from "./kernel/binary.js";
export { OrbitKind, Status } from "./kernel/contract.js";
export type { PerMember } from "./options/per-member.js";
export type {
  BatchOptions,
  Crossing,
  EnsembleOptions,
  ForAnySystem,
  MechanicsOptions,
  Method,
  PeriodOptions,
  SchemeOptions,
  SystemOptions,
  Table,
} from "./options/types.js";
export {
  duffing,
  harmonic,
  lennardJones,
  morse,
  pendulum,
  polynomial,
  radialKepler,
  toda,
} from "./potentials/built-ins.js";
export type { BuiltInPotential, FunctionPotential, Potential } from "./potentials/types.js";
export type { BatchResult, Crossings, Failures, Samples, Trajectory } from "./results.js";
export { trajectory } from "./trajectory.js";
