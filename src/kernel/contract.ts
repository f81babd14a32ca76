// What the wrapper and the kernel must agree on. Both compile this file, so it keeps to what TypeScript and
// AssemblyScript share: enums, integer constants and no imports.

/** What became of a member. `describeFailure` puts a failure into words. */
export enum Status {
  /** It reached the final time. */
  Ok = 0,
  /** It ended at a crossing, as `crossing.stop` asked. This is not a failure. */
  Stopped = 1,
  /** An input, or V at the start, is NaN or infinite, a mass matrix is singular there, or the motion overflowed. */
  NonFinite = 2,
  /** The step's equation has no solution that could be found to rounding error. */
  NoConvergence = 3,
  /** The step is too long for the local frequency ω: ω·dt ≥ π in a well, or ≥ 8 on a hill. */
  StepTooLarge = 4,
  /** The motion met a pole of V, the edge of its domain or of a table, or a barrier too narrow for the step. */
  Singularity = 5,
  /** With `tolerance`, or from `measurePeriod`: the member needs more than `maxSteps` steps. */
  StepLimit = 6,
  /** From the analyses: the motion has no period, or V does not repeat after `spatialPeriod`. */
  NotPeriodic = 7,
  /** The member is thrown to and fro at a switch, ever faster or with no way to slide along it. */
  Chattering = 8,
}

/** The kind of the true motion. */
export enum OrbitKind {
  /** At rest where the force vanishes. */
  Equilibrium = 0,
  /** Swings between two turning points. */
  Libration = 1,
  /** Goes over every barrier of a periodic potential. */
  Rotation = 2,
  /** Has the energy of a barrier's top, to rounding error, and so approaches it for ever. */
  Separatrix = 3,
  /** Leaves for infinity on at least one side. */
  Unbounded = 4,
  /** The analysis failed; its `status` says why. */
  Undetermined = 5,
}

export enum MethodCode {
  LocallyExact = 0,
  DiscreteGradient = 1,
  ModifiedDiscreteGradient = 2,
  Leapfrog = 3,
  ExplicitPredictor = 4,
  Symmetric = 5,
  Order6 = 6,
  Order8 = 7,
  // The general engine alone has these.
  Series = 8,
  LocallyExactMidpoint = 9,
  ImplicitMidpoint = 10,
}

export enum PotentialCode {
  Pendulum = 0,
  Polynomial = 1,
  /** A second WebAssembly module, reached through the function table. */
  Plugin = 2,
  /** JavaScript functions, reached through imports. */
  Host = 3,
}

/** Bit flags for what a potential may contain. */
export enum Trait {
  Kinks = 1,
  Singularities = 2,
  /** Its plugin says how far a step can be trusted. */
  Limits = 4,
  /** Some of those guard a feature that a fixed step could leap. */
  NarrowFeatures = 8,
  Jumps = 16,
}

/** A plugin's functions, in their order in the table. */
export enum PluginEntry {
  Hoist = 0,
  Value = 1,
  Prepare = 2,
  Secant = 3,
  CurvedSecant = 4,
  Reaches = 5,
}

/** Bit flags for a system of the general engine. */
export enum SystemTrait {
  /** It has an energy H, which nothing changes. */
  Conserved = 1,
  /** H = Σp²/2m + V. */
  Separable = 2,
  /** H or a rate reads the time. */
  Timed = 4,
  /** Anything does. */
  ReadsTime = 8,
  /** H jumps at some switch. */
  Walls = 16,
  /** It has a table or a staircase. */
  Stairs = 32,
}

/** What the plugin's `wall` gives, for a switch with the argument u. */
export enum WallRow {
  /** 1 if H jumps at this switch. */
  IsWall,
  /** du/dt along the motion, and at a fixed x. */
  Rate,
  Drift,
  /** n·M⁻¹n, with n = ∂u/∂x: what an impulse n adds to du/dt. */
  Mobility,
  /** Rounding the state or the formula moves u by about ε times this. */
  ArgumentSize,
  /** n, in a row for each coordinate. Then each term of V that has a switch, on the present branches, and its size. */
  Normal,
}

/** The lists of functions that the search watches along a step. */
export enum List {
  Guards,
  Observers,
  Barriers,
  Count,
}

/** A *node* is a point of a step's path: a row with its share of the step, and then these for each variable that is read. */
export enum NodeRow {
  High,
  Low,
  /** Times the whole step. */
  Slope,
  /** Between two nodes up to here that are w apart, the path is within this times w⁴ of the cubic through them. */
  Error,
  Count,
}

/** What is known of a function over the piece between two nodes. */
export enum BoundRow {
  AtFrom,
  AtTo,
  Lower,
  Upper,
  /** Times the piece's length. NaN where it may be broken, by a pole, a jump or the edge of its domain. */
  LeastRate,
  MostRate,
  Count,
}

/** The tables' numbers begin with these for each table. */
export enum TableRow {
  /** The place among all the numbers of its first piece, and how many pieces it has. */
  Pieces,
  PieceCount,
  /** Its first and last knot, and the pieces to a unit between them. */
  First,
  Last,
  Density,
  /** 0 if it does not repeat. */
  Period,
  Count,
}

/** A piece of a table is a cubic in u − `Origin`, from `From` to `To`. Beyond its ends, a table has a piece on each side. */
export enum PieceRow {
  From,
  To,
  Origin,
  /** The coefficients, from order 0 up. */
  Constant,
  Linear,
  Quadratic,
  Cubic,
  /** Its value at `To`. */
  Last,
  /** How far from the piece u may move, and pass at most one peak, dip, inflection or kink. */
  Radius,
  Count,
}

/** What is known of a table over an interval. The first four hold wherever it has a value. */
export enum TableBound {
  Lower,
  Upper,
  LeastSlope,
  MostSlope,
  /** 0 if it is continuous, NaN if it may have no value, and else above 0. */
  Jumps,
  Count,
}

/** Members that are stepped together. Memory is rows of one float64 for each of them. */
export const TILE = 64;
export const ROW = TILE * 8;
/** The bytes of two lanes, which one instruction works on. */
export const PAIR = 16;

/**
 * Rows through which a tile's members enter and leave the kernel. src/options/layout.ts says which of them a job uses.
 * The numbers that are written out are those of docs/raw-binary.md. For the general engine, each column of x begins a
 * vector, with a row for every variable.
 */
export enum Column {
  X = 0,
  P = 1,
  Mass = 2,
  Status = 3,
  XLow = 4,
  PLow = 5,
  /** 1 once the member has finished, stopped or failed. */
  Retired = 6,
  /** V′ and V″, where the potential carries them from step to step. */
  Slope,
  Curvature,
  Elapsed = 9,
  ElapsedLow,
  SafeStep,
  NextStep,
  StepCount,
  NextSample,
  Equilibrium = 15,
  /** Fixed steps: how many whole ones to take. */
  WholeSteps = 16,
  /** The time to cover after the whole steps: a shorter last step, or the span of the variable steps. */
  Rest,
  /** What the general engine remembers of the last switches that a member met. */
  LastSwitch,
  Crawls,
  /** From here up to StartX, a column needs no other declaration: the general engine carries it, and snapshots keep it. */
  GridSteps,
  StartX,
  StartP,
  Energy,
  EnergyError,
  /** The state that the caller gets: rounded, and NaN after a failure. */
  EndX,
  EndP,
  /** The state that goes with a sample or a crossing. */
  SampleX,
  SampleP,
  Period,
  Action,
  XMin,
  XMax,
  Kind,
  SpatialPeriod,
  /** The general engine's side of each switch. */
  Branches,
  /** Filled by the wrapper, from a second run. */
  Error,
  /** Not a column: how many there are. */
  Count,
}

/** The kernel's tables and its own rows lie below this address, or the build fails. */
export const STATIC_END = 256 * 1024;
/** The vector constants that the build gathers. */
export const CONSTANT_POOL = STATIC_END;
/** A 32-bit address for each `Column`. */
export const COLUMN_PLACES = CONSTANT_POOL + 8 * ROW;

/** A pair that is written and never read. */
export const SINK = COLUMN_PLACES + ROW - PAIR;
/** 32-bit words for a plugin of loops: the address of its own memory, and 1 while a single member is running. */
export const LOOP_MEMORY = SINK - 4;
export const IS_LONE = SINK - 8;
/** Two more: the address of the tables' numbers, and how many pieces they have in all. */
export const TABLES = SINK - 12;
export const TABLE_PIECES = SINK - 16;

/** The secant's argument d. */
export const DISPLACEMENT = SINK + PAIR;
/** Its results: G(d) = (V(x + d) − V(x))/d, and the slope's excess over it, V′(x + d) − G(d) = d·∂G/∂d. */
export const SECANT = DISPLACEMENT + ROW;
export const SLOPE_EXCESS = SECANT + ROW;
/** V″/2 and V‴/6 at x + d, if they are asked for. */
export const END_QUADRATIC = SLOPE_EXCESS + ROW;
export const END_CUBIC = END_QUADRATIC + ROW;
/** The result of a potential's `value`. */
export const VALUE = END_CUBIC + ROW;

/** Offsets within a state. x and p are each the sum of a high and a low part. */
export const X = 0;
export const X_LOW = ROW;
export const P = 2 * ROW;
export const P_LOW = 3 * ROW;

export const MAX_COORDINATES = 4096;
export const MAX_INTEGRALS = 8;
/** With the time. */
export const MAX_VARIABLES = 2 * MAX_COORDINATES + MAX_INTEGRALS + 1;

/**
 * A vector of the general engine has a row for each variable and for the time. It has room for so many rows of a whole
 * tile, or for MAX_VARIABLES rows of one pair. The number is odd, so that the vectors' first rows do not compete for one
 * place in the cache.
 */
export const VECTOR_ROWS = 265;
/** Room for those of assembly/general/memory.ts. */
export const VECTOR_COUNT = 36;
export const VECTOR = VECTOR_ROWS * ROW;
export const VECTORS = VALUE + ROW;

/** Three open-ended lists of rows, interleaved so that each has fixed addresses however long it grows. */
export const PARAMETERS = VECTORS + VECTOR_COUNT * VECTOR;
/** What `prepare` knows at the start of a step, and at any other point. */
export const START_FRAME = PARAMETERS + ROW;
export const PROBE_FRAME = PARAMETERS + 2 * ROW;
/** With a line of the cache to spare. Else a pair's values in a long frame would compete for a few places there. */
export const LIST_STRIDE = 3 * ROW + 64;

/** Offsets within a frame: V′, V″, V‴. Later rows are the potential's own. */
export const SLOPE = 0;
export const CURVATURE = LIST_STRIDE;
export const THIRD = 2 * LIST_STRIDE;
export const FRAME_HEADER = 3;
