// The general engine's rows. Those whose number depends on the system are given out when it is known.
import { ROW, VECTOR, VECTORS, Vector } from "../../src/kernel/contract";
import { PAIR } from "../rows";
import { watchers } from "./system";

/** The rows that go with a member when it moves to another lane, besides its state. */
enum Own {
  Elapsed,
  ElapsedLow,
  GridSteps,
  WholeSteps,
  Rest,
  Scale,
  StepCount,
  NextSample,
  Due,
  LastSwitch,
  Crawls,
  Outcome,
  SafeStep,
  StartEnergy,
  Count,
}
export const OWN_SIZE = Own.Count * ROW;
export const OWN = memory.data(OWN_SIZE, PAIR);
export const ELAPSED = OWN + Own.Elapsed * ROW;
export const ELAPSED_LOW = OWN + Own.ElapsedLow * ROW;
/** The fixed steps taken. After WHOLE_STEPS of them, one of REST is left. With variable steps that is the whole span. */
export const GRID_STEPS = OWN + Own.GridSteps * ROW;
export const WHOLE_STEPS = OWN + Own.WholeSteps * ROW;
export const REST = OWN + Own.Rest * ROW;
/** The unit of time of the series, signed. It is about the last step, so that no coefficient overflows. */
export const SCALE = OWN + Own.Scale * ROW;
export const STEP_COUNT = OWN + Own.StepCount * ROW;
/** The next sample's number, and its time. */
export const NEXT_SAMPLE = OWN + Own.NextSample * ROW;
export const DUE = OWN + Own.Due * ROW;
/** See events/switches.ts. */
export const LAST_SWITCH = OWN + Own.LastSwitch * ROW;
export const CRAWLS = OWN + Own.Crawls * ROW;
/** See members.ts. */
export const OUTCOME = OWN + Own.Outcome * ROW;
export const SAFE_STEP = OWN + Own.SafeStep * ROW;
/** See passage.ts. */
export const START_ENERGY = OWN + Own.StartEnergy * ROW;

/** The step being taken; 0 for a member that must try again. */
export const STEPS = memory.data(ROW, PAIR);
export const NEXT_SCALE = memory.data(ROW, PAIR);
/** Steps off the trajectory, which change no member. */
export const SIDE_STEPS = memory.data(ROW, PAIR);
/** The guard that ends the step, plus 1, and negative if the member never moved away from it. 0 for none. */
export const FALLEN = memory.data(ROW, PAIR);
/** The `Status` of the last `reach`, and with StepTooLarge a step that would do. */
export const FAILURE = memory.data(ROW, PAIR);
export const SHORTER_STEP = memory.data(ROW, PAIR);

// States: at the step's start, at its end, after a side step, and where a method samples the rates.
export const CURRENT = VECTORS + Vector.Current * VECTOR;
export const NEXT = VECTORS + Vector.Next * VECTOR;
export const SIDE = VECTORS + Vector.Side * VECTOR;
export const PROBE = VECTORS + Vector.Probe * VECTOR;
/** From a state's high parts to its low ones. */
export const LOW = VECTOR;

export const DISPLACEMENT = VECTORS + Vector.Displacement * VECTOR;
/** By how much a step is off. */
export const MISSES = DISPLACEMENT + VECTOR;
/** How large each variable's motion is over a step. Errors are relative to it, so that units do not matter. */
export const SIZES = VECTORS + Vector.Sizes * VECTOR;
/** What a plugin's function gives: up to two vectors. */
export const RESULTS = VECTORS + Vector.Results * VECTOR;

/** The watchers' values at the end of the step, and after a side step. With no series their rates follow, and then their pace. */
export let endValues: usize = 0;
export let sideValues: usize = 0;

export let memoryEnd: usize = 0;

export function allocate(bytes: usize): usize {
  memoryEnd += bytes;
  return memoryEnd - bytes;
}

export function allocateShared(from: usize): void {
  memoryEnd = from;
  endValues = allocate((2 * watchers + 1) * ROW);
  sideValues = allocate((2 * watchers + 1) * ROW);
}
