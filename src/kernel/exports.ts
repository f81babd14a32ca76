// The types of what assembly/index.ts exports. Flags are passed as 0 or 1.
import type { CrossingQuantity, MethodCode, PotentialCode } from "./contract.js";

export interface KernelExports {
  memory: WebAssembly.Memory;
  table: WebAssembly.Table;
  usePotential(code: PotentialCode, parameters: number, traits: number, tableIndex: number): void;
  useMethod(code: MethodCode): void;
  useCrossing(quantity: CrossingQuantity, level: number, direction: number, stop: number): void;
  admit(members: number, isFresh: number): void;
  beginFixedSteps(dt: number, stepsTaken: number): void;
  advance(steps: number): number;
  sampleAfter(h: number, members: number): void;
  beginVariableSteps(
    tolerance: number,
    largestStep: number,
    maxSteps: number,
    samples: number,
    everyStep: number,
  ): void;
  advanceVariably(trials: number): number;
  collect(): void;
  measureEnergy(members: number): void;
  measurePeriods(dt: number, periods: number): void;
  analyzeOrbit(member: number): void;
}

/** What the kernel reports while it steps. `slot` is a member's place in the tile. */
export interface Listener {
  onCrossing?(slot: number, elapsed: number, x: number, p: number): void;
  sampleTime?(index: number): number;
  onSample?(slot: number, index: number, x: number, p: number): void;
  onStep?(elapsed: number, x: number, p: number): void;
}
