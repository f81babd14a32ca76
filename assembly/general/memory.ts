// The general engine's rows. Those whose number depends on the system are given out when it is known.
import { Column, ROW, VECTOR, VECTOR_COUNT, VECTORS } from "../../src/kernel/contract";
import { PAIR } from "../rows";
import { guards } from "./system";

/** The columns from this one up to StartX have a row here while their member runs, and move with it from lane to lane. */
export const FIRST_IN_LANES = Column.Elapsed;
/** So do these, which are worked out afresh when a member is taken in. */
enum Derived {
  Due,
  Outcome,
  StartEnergy,
  Count,
}
export const OWN_SIZE = (Column.StartX - FIRST_IN_LANES + Derived.Count) * ROW;
export const OWN = memory.data(OWN_SIZE, PAIR);
/** Plus a column's number times ROW, it is that column's row. */
export const IN_LANES = OWN - FIRST_IN_LANES * ROW;
const DERIVED = IN_LANES + Column.StartX * ROW;

export const ELAPSED = IN_LANES + Column.Elapsed * ROW;
export const ELAPSED_LOW = IN_LANES + Column.ElapsedLow * ROW;
/** The fixed steps taken. After WHOLE_STEPS of them, one of REST is left. With variable steps that is the whole span. */
export const GRID_STEPS = IN_LANES + Column.GridSteps * ROW;
export const WHOLE_STEPS = IN_LANES + Column.WholeSteps * ROW;
export const REST = IN_LANES + Column.Rest * ROW;
/** The unit of time of the series, signed. It is about the last step, so that no coefficient overflows. */
export const SCALE = IN_LANES + Column.NextStep * ROW;
export const STEP_COUNT = IN_LANES + Column.StepCount * ROW;
/** The next sample's number, and its time. */
export const NEXT_SAMPLE = IN_LANES + Column.NextSample * ROW;
export const DUE = DERIVED + Derived.Due * ROW;
/** See events/switches.ts. */
export const LAST_SWITCH = IN_LANES + Column.LastSwitch * ROW;
export const CRAWLS = IN_LANES + Column.Crawls * ROW;
/** See members.ts. */
export const OUTCOME = DERIVED + Derived.Outcome * ROW;
export const SAFE_STEP = IN_LANES + Column.SafeStep * ROW;
/** See energy/passage.ts. */
export const START_ENERGY = DERIVED + Derived.StartEnergy * ROW;

/** From a state's high parts to its low ones. */
export const LOW = VECTOR;

// A *move* is a step from the present state, with all that it gave. It begins with the state that it reaches, and these
// are the offsets of the rest.
export const DISPLACEMENT = 2 * VECTOR;
/** By how much each variable is off. */
export const MISSES = 3 * VECTOR;
/** ∇H at the end, where energy is restored. */
export const SLOPES = 4 * VECTOR;
/** The time that it takes, which may be 0. */
export const STEP = 5 * VECTOR;
/** Its `Status`, and with StepTooLarge a step that would do. */
export const FAILURE = STEP + ROW;
export const SHORTER_STEP = STEP + 2 * ROW;
/** The largest square of a miss, relative to its variable's size. */
export const SQUARED_ERROR = STEP + 3 * ROW;
/** The change of H before it was restored, and the square of that correction relative to the motion's size. */
export const ENERGY_CHANGE = STEP + 4 * ROW;
export const SQUARED_CORRECTION = STEP + 5 * ROW;
/**
 * ENERGY_CHANGE knows what the series' defect did to first order only. The rest, as a share of the motion's energy, is the
 * mean square of the relative misses, each weighted by its coordinate's size times its momentum's.
 */
export const UNSEEN_CHANGE = STEP + 6 * ROW;

/**
 * The vectors, of which a state takes two and a move six. Each has one use, and the file that gives it a name is the only
 * one to write it. Fixed addresses spare the loops much work.
 */
export enum Vector {
  Current = 0,
  Next = 2,
  Side = 8,
  Probe = 14,
  Start = 16,
  Way = 18,
  SeriesSizes,
  EndRates,
  LaterSlopes,
  Noise,
  LaterNoise,
  FirstKin,
  KinSizes,
  StartRates,
  SolvedSizes,
  Drive,
  ExtraDrive,
  Product,
  Response,
  Term,
  Count,
}

/** The present state. */
export const CURRENT = VECTORS + Vector.Current * VECTOR;
/** The move that is to be taken, and one off the trajectory, which changes no member. */
export const NEXT = VECTORS + Vector.Next * VECTOR;
export const SIDE = VECTORS + Vector.Side * VECTOR;
/** The step being taken; 0 for a member that must try again. */
export const STEPS = NEXT + STEP;
export const SIDE_STEPS = SIDE + STEP;

export const NEXT_SCALE = memory.data(ROW, PAIR);
/** The guard that ends the step, plus 1, and negative if the member never moved away from it. 0 for none. */
export const FALLEN = memory.data(ROW, PAIR);

/** The guards' values, wherever they were last asked for. */
export let sideValues: usize = 0;
/** For an output of the plugin that is not wanted. It is never read. */
export let unread: usize = 0;

export let memoryEnd: usize = 0;

export function allocate(bytes: usize): usize {
  memoryEnd += bytes;
  return memoryEnd - bytes;
}

export function allocateShared(from: usize): void {
  if (Vector.Count > VECTOR_COUNT) ERROR("The vectors need more room: raise VECTOR_COUNT");
  memoryEnd = from;
  sideValues = allocate(guards * ROW);
  unread = allocate(VECTOR);
}
