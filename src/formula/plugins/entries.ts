// The functions of a System's plugin, in their order in the table, with the addresses that each reads and writes. Each works
// on the lanes from `begin` to `end`, which are its last two arguments. `npm run generate` writes the kernel's calls.
//
// A *vector* has a row for each variable, and a *state* is a vector of high parts and then one of low parts. The *frame* is
// what `prepare` has worked out at the start of the step.

export const ENTRIES = {
  /** H as it was written, and its change over the displacement. H is NaN if a parameter is not finite; with no H it is 0. */
  energy: { reads: ["state", "displacement"], writes: ["value", "change"] },
  rates: { reads: ["state"], writes: ["rates"] },
  /** The size of the terms in each rate. Its rounding error is about ε times that. */
  noise: { reads: ["state"], writes: ["sizes"] },
  /** Fills the frame. `scale` is the unit of time of the series, and `radii` say how far each limit's argument may move. */
  prepare: { reads: ["state", "scale"], writes: ["inverseScale", "radii"] },

  /** Fills a block of series for each pair of lanes. Needs the frame. */
  expand: { reads: ["state", "scale"], writes: ["series"] },
  /** Each variable's change over the steps, and the step times its slope there. Needs the frame. */
  sumMotion: { reads: ["series", "steps"], writes: ["change", "tangent"] },
  /** The same for the one integral whose series is at `series`. */
  sumIntegral: { reads: ["series", "steps"], writes: ["change", "tangent"] },
  /**
   * Where energy is restored: the change of H, and ∇H at the end. For the series: the rates at the end, but 1/m in place of
   * ẋ = p/m. Needs the frame.
   */
  stepEnd: { reads: ["state", "displacement"], writes: ["change", "slopes", "rates"] },

  /** What an implicit method solves for. Needs the frame. */
  meanRates: { reads: ["state", "displacement"], writes: ["means"] },
  /** Keeps the Jacobian A at a state, for the next three. */
  linearize: { reads: ["state"], writes: [] },
  linearRates: { reads: ["vector"], writes: ["product"] },
  /** The sum of the first terms hᵏAᵏ⁻¹·drive/k!, and the last of them. */
  respond: { reads: ["steps", "drive"], writes: ["response", "lastTerm"] },
  /** The same where ẋ = p/m, for a drive whose coordinates count as 0. */
  respondToForces: { reads: ["steps", "drive"], writes: ["response", "lastTerm"] },
  /** A mask: the step holds a pole, or leaves the domain. Needs the frame. */
  blocked: { reads: ["state", "displacement"], writes: ["mask"] },

  /** Two shares of the displacement, as lower/reaches.ts defines them, for the barriers. Needs the frame. */
  reaches: { reads: ["state", "displacement"], writes: ["shares"] },
  /** By barrier: the kinetic energy that a member has to climb it with. */
  kinetic: { reads: ["state"], writes: ["value"] },

  guards: { reads: ["state"], writes: ["values"] },
  /** The rows of lower/stairs.ts. */
  renumber: { reads: ["state"], writes: ["branches", "isOutside"] },
  /** What must be added to each variable to keep a member exactly on the switches that hold it. */
  hold: { reads: ["state"], writes: ["corrections"] },
  /** The rows of `WallRow`, for the switch whose number is in the row `index`. */
  wall: { reads: ["state", "index"], writes: ["rows"] },
} as const;

/** Those of a watchlist. The guards' follow the entries above, and then the barriers'. An observer has a plugin of its own. */
export const WATCH_ENTRIES = {
  valuesAt: { reads: ["node"], writes: ["values"] },
  /** Of the terms in each function. */
  sizesAt: { reads: ["node"], writes: ["sizes"] },
  enclose: { reads: ["from", "to"], writes: ["bounds"] },
  encloseBox: { reads: ["node"], writes: ["sides"] },
} as const;

export type EntryName = keyof typeof ENTRIES;
