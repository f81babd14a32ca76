// The types of what assembly/index.ts exports. Flags are passed as 0 or 1.
import type { Column, List, MethodCode, PotentialCode } from "./contract.js";

export interface KernelExports {
  memory: WebAssembly.Memory;
  table: WebAssembly.Table;
  columnAddress(column: Column): number;
  usePotential(code: PotentialCode, parameters: number, traits: number, tableIndex: number): void;
  useMethod(code: MethodCode): void;
  useWatchlist(list: List, plugin: number, entry: number, functions: number, variables: number): void;
  useWatchedVariable(list: List, place: number, row: number): void;
  allocateSearch(from: number): number;
  useObservedRun(t0: number, parameterRows: number): void;
  useCrossingRules(direction: number, after: number, stop: number): void;
  useReports(frame: number, samples: number, curve: number): void;
  admit(members: number, isFresh: number): void;
  beginFixedSteps(dt: number, stepsTaken: number): void;
  advance(steps: number): number;
  sampleAfter(h: number, members: number): void;
  beginVariableSteps(order: number, tolerance: number, largestStep: number, maxSteps: number): void;
  advanceVariably(trials: number): number;
  collect(): void;
  measureEnergy(members: number): void;
  measurePeriods(dt: number, periods: number): void;
  analyzeOrbit(member: number): void;

  useSystem(
    tableIndex: number,
    motion: number,
    integrals: number,
    traits: number,
    parameterRows: number,
    lanes: number,
  ): void;
  useMechanics(coordinates: number, workRow: number): void;
  useKin(variable: number, first: number): void;
  useLimitsAndSwitches(
    limits: number,
    passable: number,
    switches: number,
    frictions: number,
    firstBranchRow: number,
  ): void;
  useGeneralMethod(code: MethodCode, order: number, keepsEnergy: number): void;
  useStepping(
    t0: number,
    dt: number,
    isVariable: number,
    tolerance: number,
    maxSteps: number,
    halvesPieces: number,
  ): void;
  allocateRows(
    from: number,
    order: number,
    seriesCount: number,
    pairs: number,
    responseTerms: number,
    wallTerms: number,
  ): number;
  admitMembers(members: number, isFresh: number): void;
  advanceMembers(turns: number): number;
  collectMembers(): void;
  measureMotionEnergy(members: number, frame: number): void;
}

/** What the kernel reports while it steps. `slot` is a member's place in the tile, and its state is in the sample columns. */
export interface Listener {
  onCrossing?(slot: number, elapsed: number): void;
  sampleTime?(index: number): number;
  /** For `count` members from `slot` on. */
  onSample?(slot: number, index: number, count: number): void;
  onStep?(slot: number, elapsed: number): void;
}
